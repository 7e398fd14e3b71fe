import { z } from "zod";
import { normalizeDecimal } from "../amounts/decimal.ts";
import { type Hex, lowerCase } from "../ids/hex.ts";

const MAX_DECIMAL_CHARS = 64;

function hex(pattern: RegExp, expected: string): z.ZodType<Hex, Hex> {
  return z.custom<Hex>((value) => typeof value === "string" && pattern.test(value), {
    error: `expected ${expected}`,
  });
}

/** An address in the case that the user wrote, for where a signature covers the text. */
export const addressText = hex(/^0x[0-9a-fA-F]{40}$/, "an address: 0x and 40 hex digits");
export const address = addressText.transform(lowerCase);
export const hash = hex(/^0x[0-9a-fA-F]{64}$/, "0x and 64 hex digits").transform(lowerCase);
export const quantity = hex(/^0x[0-9a-fA-F]{1,64}$/, "0x and at most 64 hex digits");
export const bytes = hex(/^0x(?:[0-9a-fA-F]{2})*$/, "0x and pairs of hex digits");
export const bytes16 = hex(/^0x[0-9a-fA-F]{32}$/, "0x and 32 hex digits").transform(lowerCase);

const hasHexPrefix = (text: string): text is Hex => text.startsWith("0x");

/** Mainnet reads a cloid without its prefix too, and then hashes it with one. */
export const cloid = z
  .string()
  .regex(/^(?:0x)?[0-9a-fA-F]{32}$/, "expected a cloid: 0x and 32 hex digits")
  .transform((text) => lowerCase(hasHexPrefix(text) ? text : `0x${text}`));

export const uint = z.int().nonnegative();

export const signature = z.object({ r: quantity, s: quantity, v: uint.max(255) });

function decimalString(pattern: RegExp): z.ZodString {
  const error = 'expected a decimal number in a string, such as "12.5"';
  return z.string({ error }).max(MAX_DECIMAL_CHARS).regex(pattern, error);
}

/** A decimal as the user wrote it, for where a signature covers the text. */
export const decimalText = decimalString(/^\d+(?:\.\d+)?$/);
export const decimal = decimalText.transform(normalizeDecimal);
export const signedDecimal = decimalString(/^-?\d+(?:\.\d+)?$/);

/** A field that may be null or missing, and is then left out. */
export function omissible<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodOptional<z.ZodType<NonNullable<z.output<Schema>> | undefined>> {
  return schema
    .nullable()
    .transform((value) => value ?? undefined)
    .optional();
}

/** A flag that is written, and signed, only when it is true. */
export const flag = omissible(z.boolean().transform((value) => value || undefined));

export const chain = z.enum(["Mainnet", "Testnet"]);
export type Chain = z.output<typeof chain>;
