import { type Micros, pow10, USD_DECIMALS } from "./units.ts";

const DOT = 46;
const ZERO = 48;
const PRINTED_DECIMALS = 10;
const REPRINTED_DECIMALS = 8;

export type DecimalFault = "tooPrecise" | "tooLarge";

/** Reads digits with an optional fraction as units of 10^-decimals. Never rounds. */
export function parseUnits(text: string, decimals: number): number | DecimalFault {
  let units = 0;
  let missingDecimals = decimals;
  let inFraction = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === DOT) {
      inFraction = true;
    } else if (inFraction && missingDecimals === 0) {
      if (code !== ZERO) return "tooPrecise";
    } else {
      units = units * 10 + (code - ZERO);
      if (inFraction) missingDecimals--;
    }
  }
  units *= pow10(missingDecimals);
  return units <= Number.MAX_SAFE_INTEGER ? units : "tooLarge";
}

/** In thousandths of a percent, which are tenths of a basis point. */
export const HUNDRED_PERCENT = 100_000;

/** Reads a text such as "1.5%" in that unit. Null if it is finer, or over 100%. */
export function readPercent(text: string): number | null {
  const units = parseUnits(text.slice(0, -1), 3);
  return typeof units === "number" && units <= HUNDRED_PERCENT ? units : null;
}

/** Reads a signed decimal as the nearest count of 10^-decimals; a tie goes to the even one. */
export function roundUnits(text: string, decimals: number): bigint {
  const negative = text.startsWith("-");
  const [whole = "", fraction = ""] = (negative ? text.slice(1) : text).split(".");
  let units = BigInt(whole + fraction.slice(0, decimals).padEnd(decimals, "0"));
  const dropped = fraction.slice(decimals).replace(/0+$/, "");
  if (dropped > "5" || (dropped === "5" && units % 2n === 1n)) units++;
  return negative ? -units : units;
}

/** Mainnet's printing: ten decimals of a double, without trailing zeros, but at least "x.0". */
export function formatDouble(value: number): string {
  const text = value.toFixed(PRINTED_DECIMALS);
  let end = text.length;
  while (text.charCodeAt(end - 1) === ZERO) end--;
  if (text.charCodeAt(end - 1) === DOT) end++;
  return text.slice(0, end);
}

// From 2^19 up, a double's rounding error shows in the tenth decimal. Below 10^-6, JavaScript's
// shortest form has an exponent. In between, the two forms agree and the shortest is cheaper.
const SHORTEST_FROM = 0.000001;
const SHORTEST_BELOW = 524_288;

// Joining groups of three digits is several times as quick as printing a double.
const group = (print: (digits: string) => string): readonly string[] =>
  Array.from({ length: 1000 }, (_, value) => print(String(value).padStart(3, "0")));
const trimmed = (digits: string): string => digits.replace(/0+$/, "");
const LEADING = group((digits) => String(Number(digits)));
const INNER = group((digits) => digits);
const AFTER_DOT = group((digits) => `.${digits}`);
const LAST_AFTER_DOT = group((digits) => `.${trimmed(digits) || "0"}`);
const LAST = group(trimmed);

/** Prints units of 10^-decimals as mainnet does, binary noise of large values included. */
export function formatUnits(units: number, decimals: number): string {
  const scale = pow10(decimals);
  const value = units / scale;
  const size = Math.abs(value);
  if (size < SHORTEST_BELOW && decimals <= USD_DECIMALS && Number.isInteger(units)) {
    const whole = size | 0;
    const millionths = ((Math.abs(units) - whole * scale) * pow10(USD_DECIMALS - decimals)) | 0;
    const text = wholeText(whole) + fractionText(millionths);
    return units < 0 ? `-${text}` : text;
  }
  if (Number.isInteger(value)) return `${value}.0`;
  const isShortest = size >= SHORTEST_FROM && size < SHORTEST_BELOW && decimals <= PRINTED_DECIMALS;
  return isShortest ? String(value) : formatDouble(value);
}

/** `formatUnits` for units that `parseUnits` gave for this text. Mostly that is the text itself. */
export function reprint(text: string, units: number, decimals: number): string {
  const scale = pow10(decimals);
  const hasSpareZero = text.charCodeAt(0) === ZERO && text.charCodeAt(1) !== DOT;
  const isPlain = units < SHORTEST_BELOW * scale && decimals <= REPRINTED_DECIMALS && !hasSpareZero;
  if (isPlain && text.charCodeAt(0) !== DOT) {
    const hasFraction = !Number.isInteger(units / scale);
    if (hasFraction && text.charCodeAt(text.length - 1) !== ZERO) return text;
  }
  return formatUnits(units, decimals);
}

function wholeText(whole: number): string {
  if (whole < 1000) return LEADING[whole] ?? "";
  return (LEADING[(whole / 1000) | 0] ?? "") + (INNER[whole % 1000] ?? "");
}

function fractionText(millionths: number): string {
  const first = (millionths / 1000) | 0;
  const second = millionths % 1000;
  if (second === 0) return LAST_AFTER_DOT[first] ?? "";
  return (AFTER_DOT[first] ?? "") + (LAST[second] ?? "");
}

export function formatUsd(amount: Micros): string {
  return formatUnits(amount, USD_DECIMALS);
}

/** Prints a count that is not negative exactly, as actions and error texts do: "2211", "0.5". */
export function formatExact(units: number | bigint, decimals: number): string {
  const digits = String(units).padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  return normalizeDecimal(`${digits.slice(0, point)}.${digits.slice(point)}`);
}

/** Drops leading and trailing zeros, which is the form that the server hashes. */
export function normalizeDecimal(text: string): string {
  let start = 0;
  let end = text.length;
  if (text.includes(".")) {
    while (text.charCodeAt(end - 1) === ZERO) end--;
    if (text.charCodeAt(end - 1) === DOT) end--;
  }
  while (start + 1 < end && text[start] === "0" && text[start + 1] !== ".") start++;
  return text.slice(start, end);
}
