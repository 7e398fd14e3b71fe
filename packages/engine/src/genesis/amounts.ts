// The amounts of a genesis: their schemas, and their conversion once a schema has passed them.
import {
  field,
  InputError,
  MAX_WEI,
  type Micros,
  normalizeDecimal,
  parseUnits,
  parseWei,
  USD_DECIMALS,
  type Wei,
} from "@hl-replica/protocol";
import { z } from "zod";
import { invariant } from "../invariant.ts";
import { ENTRY_LIMIT } from "../perps/margin/exposure.ts";
import { HYPE_DECIMALS } from "../staking/staking.ts";

export const name = z
  .string()
  .regex(/^[\w@/.-]{1,32}$/, "expected 1 to 32 letters, digits or _ @ / . -");

/** For what deployers name. Testnet has a token whose name ends in a space. */
export const freeName = z
  .string()
  .regex(/^\P{Cc}{1,64}$/u, "expected 1 to 64 printable characters");

const USD_RANGE = "expected at most 6 decimals and at most 4000000000";

export const usd = field.decimal.refine(
  (text) => isWithin(parseUnits(text, USD_DECIMALS), 0, ENTRY_LIMIT),
  USD_RANGE,
);

export const signedUsd = field.signedDecimal
  .transform(normalizeSigned)
  .refine((text) => usd.safeParse(unsigned(text)).success, USD_RANGE);

export const positiveUsd = usd.refine((text) => text !== "0", "expected more than 0");

export const hype = field.decimal.refine(
  (text) => fitsToken(text, HYPE_DECIMALS),
  "expected at most 8 decimals and at most 184000000000",
);

export function ratio(max: number): z.ZodType<string, string> {
  return field.decimal.refine((text) => Number(text) <= max, `expected at most ${max}`);
}

export function isWithin(units: number | string, min: number, max: number): boolean {
  return typeof units === "number" && units >= min && units <= max;
}

export function fitsToken(text: string, weiDecimals: number): boolean {
  const wei = /^[\d.]+$/.test(text) ? parseWei(text, weiDecimals) : null;
  return wei !== null && wei <= MAX_WEI;
}

export function units(text: string, decimals: number): number {
  const value = parseUnits(text, decimals);
  invariant(typeof value === "number", "the genesis schema has checked every amount");
  return value;
}

export function micros(text: string): Micros {
  return signOf(text) * units(unsigned(text), USD_DECIMALS);
}

/** For an amount whose decimals depend on a market, which the schema does not know. */
export function exactUnits(key: string, text: string, decimals: number): number {
  const value = parseUnits(unsigned(text), decimals);
  if (typeof value === "number") return signOf(text) * value + 0;
  const cause = value === "tooLarge" ? "is too large" : `has more than ${decimals} decimals`;
  throw new InputError("badShape", `${key}: ${text} ${cause}`);
}

function normalizeSigned(text: string): string {
  const size = normalizeDecimal(unsigned(text));
  return signOf(text) < 0 && size !== "0" ? `-${size}` : size;
}

function unsigned(text: string): string {
  return text.replace("-", "");
}

function signOf(text: string): number {
  return text.startsWith("-") ? -1 : 1;
}

export function wei(text: string, weiDecimals: number): Wei {
  const value = parseWei(text, weiDecimals);
  invariant(value !== null, "the genesis schema has checked every amount");
  return value;
}
