// What version 4 adds: positions, orders and books. Units are checked when the state is made.
import { field } from "@hl-replica/protocol";
import { z } from "zod";
import { freeName, signedUsd, usd } from "./amounts.ts";

export const MAX_LEVEL_ORDERS = 10_000;
export const MAX_BOOK_ORDERS = 1_000_000;

/** In 1973. As seconds it would lie three thousand years ahead. */
const FIRST_MILLIS = 1e11;

export const mode = z.enum([
  "default",
  "disabled",
  "dexAbstraction",
  "unifiedAccount",
  "portfolioMargin",
]);

export const position = z.strictObject({
  coin: freeName,
  szi: field.signedDecimal.default("0"),
  /** What the size was bought or sold for. Without it, its value at the mark. */
  entryNtl: usd.optional(),
  leverage: field.uint.min(1).optional(),
  /** It makes the position isolated, and does not come out of the account's `usd`. */
  isolatedUsd: signedUsd.optional(),
  marginTableId: field.uint.min(1).optional(),
  cumFunding: z
    .strictObject({ allTime: signedUsd, sinceOpen: signedUsd, sinceChange: signedUsd })
    .optional(),
});

const trail = z.strictObject({
  /** A price distance, or a share such as "1.5%". */
  retracement: z.string().regex(/^\d{1,20}(?:\.\d{1,20})?%?$/, 'expected "25" or "1.5%"'),
  activationPx: field.decimal.optional(),
  bestPx: field.decimal.optional(),
});

const trigger = z.strictObject({
  triggerPx: field.decimal,
  tpsl: z.enum(["tp", "sl"]),
  isMarket: z.boolean(),
  /** The order then rests. */
  hasFired: z.boolean().optional(),
  trail: trail.optional(),
});

export const order = z.strictObject({
  user: field.address,
  coin: freeName,
  side: z.enum(["B", "A"]),
  limitPx: field.decimal,
  sz: field.decimal,
  oid: field.uint,
  timestamp: field.uint
    .max(8e15)
    .refine((time) => time === 0 || time >= FIRST_MILLIS, "expected milliseconds, not seconds")
    .default(0),
  origSz: field.decimal.optional(),
  tif: z.enum(["Gtc", "Alo"]).optional(),
  reduceOnly: z.boolean().optional(),
  cloid: field.cloid.optional(),
  trigger: trigger.optional(),
  isPositionTpsl: z.boolean().optional(),
  /** The oid of an order above, for whose fill this trigger waits. */
  parent: field.uint.optional(),
});

const levels = z.array(
  z.strictObject({
    px: field.decimal,
    sz: field.decimal,
    n: field.uint.min(1).max(MAX_LEVEL_ORDERS).default(1),
  }),
);

export const book = z.strictObject({ coin: freeName, levels: z.tuple([levels, levels]) });
