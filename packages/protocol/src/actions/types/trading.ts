import { z } from "zod";
import { address, cloid, decimal, flag, omissible, uint } from "../../input/fields.ts";
import { builder, grouping, modifyWire, orderWire } from "../order-wire.ts";
import { type ActionFacts, ASSUMED, declare, orNull, percent } from "./declare.ts";

const observed: ActionFacts = { basis: "observed", onBehalfOf: "either" };
const documented: ActionFacts = { basis: "documented", onBehalfOf: "either" };
const assumed: ActionFacts = { basis: "assumed", onBehalfOf: "either" };

export const TRADING_ACTIONS = [
  declare("order", "Places orders", observed, {
    orders: z.array(orderWire),
    grouping,
    builder: omissible(builder),
  }),
  declare("cancel", "Cancels orders by oid", observed, {
    cancels: z.array(z.object({ a: uint, o: uint })),
    f: flag,
  }),
  declare("cancelByCloid", "Cancels orders by cloid", observed, {
    cancels: z.array(z.object({ asset: uint, cloid })),
    f: flag,
  }),
  declare(
    "modify",
    "Replaces an order. With `a`, the new one is placed whatever it is",
    documented,
    { ...modifyWire.shape, a: flag },
  ),
  declare("batchModify", "Replaces several orders", documented, {
    modifies: z.array(modifyWire),
    a: flag,
  }),
  declare("trailingStop", "Places a stop that follows the best mark at a distance", assumed, {
    asset: uint,
    isBuy: z.boolean(),
    sz: decimal,
    reduceOnly: z.boolean(),
    retracement: z.union([z.object({ pct: percent }), z.object({ px: decimal })]),
    activationPx: orNull(decimal),
  }),
  declare("twapOrder", "Trades a size in slices, one every 30 seconds", documented, {
    twap: z.object({
      a: uint,
      b: z.boolean(),
      s: decimal,
      r: z.boolean(),
      m: uint,
      t: z.boolean(),
    }),
    details: omissible(
      z.object({ t: orNull(z.object({ p: decimal, a: z.boolean() })), s: orNull(decimal) }),
    ),
  }),
  declare("twapCancel", "Ends a TWAP", documented, { a: uint, t: uint }),
  declare(
    "scheduleCancel",
    "Sets or clears the time at which all of the user's orders are cancelled",
    documented,
    { time: omissible(uint) },
  ),
  declare("noop", "Uses up a nonce", observed, {}),
  declare("updateLeverage", "Sets the leverage and margin mode of one asset", documented, {
    asset: uint,
    isCross: z.boolean(),
    leverage: uint,
  }),
  declare(
    "updateIsolatedMargin",
    "Moves micro-USD into or out of an isolated position",
    documented,
    { asset: uint, isBuy: z.boolean(), ntli: z.int() },
  ),
  declare(
    "topUpIsolatedOnlyMargin",
    "Adds margin to a strict isolated position until it has the given leverage",
    documented,
    { asset: uint, leverage: decimal },
  ),
  declare(
    "liquidate",
    "Liquidates a user's cross margin, or the isolated position in `asset`",
    ASSUMED,
    { user: address, asset: omissible(uint) },
  ),
] as const;
