import { z } from "zod";
import { address, cloid, decimal, omissible, uint } from "../input/fields.ts";

const limit = z.object({ tif: z.enum(["Alo", "Ioc", "Gtc", "FrontendMarket"]) });
const trigger = z.object({ isMarket: z.boolean(), triggerPx: decimal, tpsl: z.enum(["tp", "sl"]) });

export const orderWire = z.object({
  a: uint,
  b: z.boolean(),
  p: decimal,
  s: decimal,
  r: z.boolean(),
  t: z.union([z.object({ limit }), z.object({ trigger })]),
  c: omissible(cloid),
});
export type OrderWire = z.output<typeof orderWire>;

/** The order to replace, by oid or cloid, and the order to put in its place. */
export const modifyWire = z.object({ oid: z.union([uint, cloid]), order: orderWire });
export type ModifyWire = z.output<typeof modifyWire>;

export const grouping = z.union([
  z.enum(["na", "normalTpsl", "positionTpsl"]),
  z.object({ p: uint }),
]);

/** A builder and its fee, in tenths of a basis point. */
export const builder = z.object({ b: address, f: uint });
export type Builder = z.output<typeof builder>;
