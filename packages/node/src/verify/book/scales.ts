import type { Listing } from "@hl-replica/engine";
import { type OrderView, parseUnits, roundUnits } from "@hl-replica/protocol";

/** No market has more. */
const MAX_DECIMALS = 8;
/** What a double holds for certain. Digits past these are the noise of mainnet's printing. */
const TRUE_DIGITS = 15;

/** Output files do not state a market's decimals, so they are taken from the amounts in them. */
export class Scales {
  readonly #byCoin = new Map<string, { pxDecimals: number; szDecimals: number }>();

  observe({ coin, limitPx, sz, origSz }: OrderView): void {
    const scale = this.#byCoin.get(coin) ?? { pxDecimals: 0, szDecimals: 0 };
    scale.pxDecimals = Math.max(scale.pxDecimals, decimalsIn(limitPx));
    scale.szDecimals = Math.max(scale.szDecimals, decimalsIn(sz), decimalsIn(origSz));
    this.#byCoin.set(coin, scale);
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
