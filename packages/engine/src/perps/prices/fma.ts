// JavaScript has no fused multiply-add. This is Boldo and Melquiond's emulation: split the product
// and the sum into exact parts, and round the small ones to odd so that no rounding is doubled.

/** 2^27 + 1, which splits a double into two halves whose products are exact. */
const SPLITTER = 134_217_729;

const bits = new DataView(new ArrayBuffer(8));

/** `a * b + c` with one rounding, for operands far from overflow and underflow. */
export function fma(a: number, b: number, c: number): number {
  const product = a * b;
  const sum = c + product;
  return sum + addToOdd(sumError(c, product), productError(a, b));
}

function productError(a: number, b: number): number {
  const aHigh = highHalf(a);
  const bHigh = highHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - a * b + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

function highHalf(value: number): number {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}

function sumError(a: number, b: number): number {
  const sum = a + b;
  const bPart = sum - a;
  return a - (sum - bPart) + (b - bPart);
}

/** The sum if it is exact, or else whichever neighbouring double has an odd last bit. */
function addToOdd(a: number, b: number): number {
  const sum = a + b;
  const error = sumError(a, b);
  bits.setFloat64(0, sum);
  if (error === 0 || bits.getUint8(7) % 2 === 1) return sum;
  bits.setBigUint64(0, bits.getBigUint64(0) + (error > 0 === sum > 0 ? 1n : -1n));
  return bits.getFloat64(0);
}
