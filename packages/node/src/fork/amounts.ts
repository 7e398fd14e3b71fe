// Answers print amounts through doubles, so large ones end in noise. A genesis takes exact ones.
import { formatExact, roundUnits, USD_DECIMALS } from "@hl-replica/protocol";

/** The most that an amount of dollars in a genesis can be. */
const MAX_USD = 4_000_000_000;

export function unitsOf(text: string, decimals: number): number {
  return Number(roundUnits(text, decimals));
}

export function microsOf(text: string): number {
  return unitsOf(text, USD_DECIMALS);
}

export function textOf(units: number | bigint, decimals: number): string {
  const whole = BigInt(units);
  return whole < 0n ? `-${formatExact(-whole, decimals)}` : formatExact(whole, decimals);
}

export function usdText(micros: number): string {
  return textOf(micros, USD_DECIMALS);
}

export function rounded(text: string, decimals: number): string {
  return textOf(roundUnits(text, decimals), decimals);
}

/** For a limit, which no account of ours can reach if it is higher. */
export function limitText(text: string): string {
  return Number(text) > MAX_USD ? String(MAX_USD) : rounded(text, USD_DECIMALS);
}

/** Null if there is none, or if it rounds to zero or is beyond what the engine holds. */
export function priceText(text: string | null | undefined, pxDecimals: number): string | null {
  const px = unitsOf(text ?? "0", pxDecimals);
  return px >= 1 && px <= 1e14 ? formatExact(px, pxDecimals) : null;
}
