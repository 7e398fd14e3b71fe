// Every amount is a safe integer. The optional tag lets plain arithmetic through, and still
// stops a value of one unit from being passed where another is expected.
type Unit<Name extends string> = number & { readonly __unit?: Name };

/** A size, in units of 10^-szDecimals. */
export type Lots = Unit<"lots">;
/**
 * A price. A perp's is in units of 10^-(6 - szDecimals), so that lots times price is micros. A spot
 * pair's has two decimals more, which makes that product wei of the quote token.
 */
export type Px = Unit<"px">;
/** USD, in millionths. */
export type Micros = Unit<"micros">;
/** A time since the Unix epoch, or a duration, in milliseconds. */
export type Millis = Unit<"millis">;

export const USD_DECIMALS = 6;
export const MICROS_PER_USD: Micros = 1_000_000;

export const SECOND: Millis = 1000;
export const MINUTE: Millis = 60 * SECOND;
export const HOUR: Millis = 60 * MINUTE;
export const DAY: Millis = 24 * HOUR;

/** How one market's decimals map to integers. */
export interface Scale {
  readonly szDecimals: number;
  readonly pxDecimals: number;
}

export function perpScale(szDecimals: number): Scale {
  return { szDecimals, pxDecimals: USD_DECIMALS - szDecimals };
}

const SIGNIFICANT_FIGURES_LIMIT = 100_000;

/** The step between valid prices at `px`: five significant figures, or any whole price. */
export function tickAt(px: Px, scale: Scale): Px {
  const whole = pow10(scale.pxDecimals);
  let tick = 1;
  while (tick < whole && px >= tick * SIGNIFICANT_FIGURES_LIMIT) tick *= 10;
  return tick;
}

/** The nearest valid price at or below `px`, or at or above it. */
export function roundToTick(px: Px, scale: Scale, way: "down" | "up"): Px {
  const tick = tickAt(px, scale);
  return Math.max(1, (way === "up" ? Math.ceil(px / tick) : Math.floor(px / tick)) * tick);
}

const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** Exact on every runtime, which `10 ** n` is not. */
export function pow10(exponent: number): number {
  const power = POWERS_OF_TEN[exponent];
  if (power === undefined) throw new RangeError(`10^${exponent} is not an exact double.`);
  return power;
}
