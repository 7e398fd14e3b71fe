import type { Listing } from "@hl-replica/engine";
import { type Fill, type OrderView, parseUnits, roundUnits } from "@hl-replica/protocol";

/** No market has more. */
const MAX_DECIMALS = 8;
/** What a double holds for certain. Digits past these are the noise of mainnet's printing. */
const TRUE_DIGITS = 15;

type Amounts = Pick<OrderView, "coin" | "limitPx" | "sz" | "origSz">;

/** Output files do not state a market's decimals, so they are taken from the amounts in them. */
export class Scales {
  readonly #byCoin = new Map<string, { pxDecimals: number; szDecimals: number }>();

  observe({ coin, limitPx, sz, origSz }: Amounts): void {
    const scale = this.#byCoin.get(coin) ?? { pxDecimals: 0, szDecimals: 0 };
    scale.pxDecimals = Math.max(scale.pxDecimals, decimalsIn(limitPx));
    scale.szDecimals = Math.max(scale.szDecimals, decimalsIn(sz), decimalsIn(origSz));
    this.#byCoin.set(coin, scale);
  }

  /** A TWAP slice has no status, and can be finer than every order that has one. */
  observeTrade({ coin, px, sz }: Fill): void {
    this.observe({ coin, limitPx: px, sz, origSz: sz });
  }

  listing(coin: string): Listing {
    return { coin, pxDecimals: 0, szDecimals: 0, ...this.#byCoin.get(coin) };
  }
}

export function unitsOf(text: string, decimals: number): number {
  const exact = parseUnits(text, decimals);
  return typeof exact === "number" ? exact : Number(roundUnits(text, decimals));
}

function decimalsIn(text: string): number {
  const denoised = text.length > TRUE_DIGITS ? Number(text).toPrecision(TRUE_DIGITS) : text;
  const fraction = /\.(\d*[1-9])0*$/.exec(denoised)?.[1] ?? "";
  return Math.min(fraction.length, MAX_DECIMALS);
}
