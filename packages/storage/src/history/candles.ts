import { DAY, formatDouble, HOUR, MINUTE, type Millis, type Trade } from "@hl-replica/protocol";

/** Every length counts from the Unix epoch, so a week begins on a Thursday and a month has 30 days. */
export const INTERVALS = {
  "1m": MINUTE,
  "3m": 3 * MINUTE,
  "5m": 5 * MINUTE,
  "15m": 15 * MINUTE,
  "30m": 30 * MINUTE,
  "1h": HOUR,
  "2h": 2 * HOUR,
  "4h": 4 * HOUR,
  "8h": 8 * HOUR,
  "12h": 12 * HOUR,
  "1d": DAY,
  "3d": 3 * DAY,
  "1w": 7 * DAY,
  "1M": 30 * DAY,
} satisfies Record<string, Millis>;

export interface Candle {
  readonly t: Millis;
  readonly T: Millis;
  readonly s: string;
  readonly i: string;
  readonly o: string;
  readonly c: string;
  readonly h: string;
  readonly l: string;
  readonly v: string;
  readonly n: number;
}

/** What a double holds for certain. Rounding each sum to it keeps decimal sums exact. */
const TRUE_DIGITS = 15;

export function addSizes(sum: number, size: number): number {
  return Number((sum + size).toPrecision(TRUE_DIGITS));
}

/** Trades of one coin and one time, in order, as a candle without an interval. */
export function summarize([first, ...rest]: readonly [Trade, ...Trade[]]): Candle {
  const single = ({ coin, time, px, sz }: Trade): Candle => {
    return { t: time, T: time, s: coin, i: "", o: px, c: px, h: px, l: px, v: sz, n: 1 };
  };
  return rest.map(single).reduce(joinCandles, single(first));
}

export function joinCandles(earlier: Candle, later: Candle): Candle {
  return {
    ...earlier,
    c: later.c,
    h: Number(later.h) > Number(earlier.h) ? later.h : earlier.h,
    l: Number(later.l) < Number(earlier.l) ? later.l : earlier.l,
    v: formatDouble(addSizes(Number(earlier.v), Number(later.v))),
    n: earlier.n + later.n,
  };
}
