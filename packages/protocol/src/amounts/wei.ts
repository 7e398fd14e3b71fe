// Token amounts. Balances reach 2^64, so these are bigints.
import { formatDouble } from "./decimal.ts";
import { pow10 } from "./units.ts";

/** An amount of a token, in units of 10^-weiDecimals. */
export type Wei = bigint;

export const MAX_WEI: Wei = 0xffff_ffff_ffff_ffffn;

export function widePow10(exponent: number): bigint {
  return BigInt(`1${"0".repeat(exponent)}`);
}

/** Null if the text has more decimals than the token. Never rounds. */
export function parseWei(text: string, decimals: number): Wei | null {
  const [whole = "", fraction = ""] = text.split(".");
  if (/[1-9]/.test(fraction.slice(decimals))) return null;
  return BigInt(whole + fraction.slice(0, decimals).padEnd(decimals, "0"));
}

/** Through a double, as mainnet prints. */
export function formatWei(wei: Wei, decimals: number): string {
  return formatDouble(Number(wei) / pow10(decimals));
}

/** Rounds down where the exponent is negative. */
export function timesPow10(amount: bigint, exponent: number): bigint {
  return exponent < 0 ? amount / widePow10(-exponent) : amount * widePow10(exponent);
}

export function least(first: bigint, ...others: bigint[]): bigint {
  let found = first;
  for (const other of others) if (other < found) found = other;
  return found;
}

export function notNegative(amount: bigint): bigint {
  return amount < 0n ? 0n : amount;
}

export function sumWei<Item>(items: Iterable<Item>, amountOf: (item: Item) => bigint): bigint {
  let sum = 0n;
  for (const item of items) sum += amountOf(item);
  return sum;
}
