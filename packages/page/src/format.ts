// Numbers and times as text. Prices and sizes keep the node's digits; only totals are rounded.

const MONEY = new Intl.NumberFormat("en-US", {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
  signDisplay: "negative",
});
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumFractionDigits: 2 });
const SIGNIFICANT = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 7 });
const UNITS = [
  ["d", 86_400_000],
  ["h", 3_600_000],
  ["min", 60_000],
] as const;

export const NONE = "–";

export function decimal(amount: string | number | bigint | null | undefined): string {
  if (amount === null || amount === undefined) return NONE;
  const [whole = "", fraction = ""] = String(amount).split(".");
  const digits = fraction.replace(/0+$/, "");
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (digits && `.${digits}`);
}

/** The most decimal places that any of the amounts needs. */
export function placesOf(amounts: readonly string[]): number {
  const places = amounts.map((amount) => decimal(amount).split(".")[1]?.length ?? 0);
  return Math.max(0, ...places);
}

/** Filled up with zeros, so that a column's points line up. */
export function padded(amount: string, places: number): string {
  const [whole, fraction = ""] = decimal(amount).split(".");
  return places > 0 ? `${whole}.${fraction.padEnd(places, "0")}` : decimal(amount);
}

/** An integer of the smallest unit, such as a JSON-RPC quantity of wei. */
export function units(quantity: string, decimals: number): string {
  const digits = String(BigInt(quantity)).padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  return decimal(`${digits.slice(0, point)}.${digits.slice(point)}`);
}

export const money = (amount: string | number): string => MONEY.format(Number(amount));

export const compact = (amount: string | number): string => COMPACT.format(Number(amount));

/** For what the node computes to more digits than any order can have. */
export const significant = (amount: string | number): string => SIGNIFICANT.format(Number(amount));

export const percent = (fraction: number, places = 2): string =>
  `${(100 * fraction).toFixed(places)}%`;

export function duration(ms: number): string {
  const [name, size] = UNITS.find(([, length]) => ms >= length) ?? ["s", 1000];
  return `${padded((ms / size).toFixed(1), 1)} ${name}`;
}

/** In UTC, as `2026-03-01 12:00:00.000`. A devnet's clock can be moved past what a date holds. */
export function dateTime(ms: number): string {
  return new Date(ms).toJSON()?.replace("T", " ").replace("Z", "") ?? String(ms);
}

export const shortHex = (hex: string): string => `${hex.slice(0, 6)}…${hex.slice(-4)}`;

export const counted = (count: number, noun: string): string =>
  `${decimal(count)} ${noun}${count === 1 ? "" : "s"}`;
