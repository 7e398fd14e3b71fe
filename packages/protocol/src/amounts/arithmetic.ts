/** The floor of `a / b` for safe integers and a positive `b`. */
export function floorDiv(a: number, b: number): number {
  // Below 2^53 a quotient that is not whole lies too far from one to round onto it.
  return Math.floor(a / b) + 0;
}

/** The floor of `a * b / c` for a positive `c`, exact even where `a * b` is not a safe integer. */
export function mulDiv(a: number, b: number, c: number): number {
  const product = a * b;
  if (Math.abs(product) <= Number.MAX_SAFE_INTEGER) return floorDiv(product, c);
  return Number(floorDivWide(BigInt(a) * BigInt(b), BigInt(c)));
}

/** Like `mulDiv`, but cut toward zero, so that paying and receiving round alike. */
export function mulDivTrunc(a: number, b: number, c: number): number {
  const size = mulDiv(Math.abs(a), Math.abs(b), c);
  return a < 0 !== b < 0 ? 0 - size : size;
}

function floorDivWide(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  return quotient * b > a ? quotient - 1n : quotient;
}
