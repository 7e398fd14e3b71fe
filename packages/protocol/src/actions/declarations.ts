// Each action that the engine executes is declared here, once. The order of a schema's fields is
// the order in which the server serialises them, and therefore the order that signatures cover.
import { z } from "zod";
import {
  address,
  addressText,
  chain,
  cloid,
  decimal,
  decimalText,
  flag,
  omissible,
  quantity,
  uint,
} from "../input/fields.ts";
import { builder, grouping, modifyWire, orderWire } from "./order-wire.ts";

const MAX_NAME_CHARS = 64;

const userSigned = { signatureChainId: quantity, hyperliquidChain: chain };

const percent = z.string().regex(/^\d{1,9}(?:\.\d{1,18})?%$/, 'expected a text such as "1.5%"');
const referralCode = z.string().max(MAX_NAME_CHARS);
const coinPrices = z.array(z.tuple([z.string(), decimal]));

const USER_ACTIONS = [
  z
    .object({
      type: z.literal("order"),
      orders: z.array(orderWire),
      grouping,
      builder: omissible(builder),
    })
    .describe("Places orders"),
  z
    .object({
      type: z.literal("cancel"),
      cancels: z.array(z.object({ a: uint, o: uint })),
      f: flag,
    })
    .describe("Cancels orders by oid"),
  z
    .object({
      type: z.literal("cancelByCloid"),
      cancels: z.array(z.object({ asset: uint, cloid })),
      f: flag,
    })
    .describe("Cancels orders by cloid"),
  z
    .object({ type: z.literal("modify"), ...modifyWire.shape, a: flag })
    .describe("Replaces an order. With `a`, the new one is placed whatever it is"),
  z
    .object({ type: z.literal("batchModify"), modifies: z.array(modifyWire), a: flag })
    .describe("Replaces several orders"),
  z
    .object({
      type: z.literal("trailingStop"),
      asset: uint,
      isBuy: z.boolean(),
      sz: decimal,
      reduceOnly: z.boolean(),
      retracement: z.union([z.object({ pct: percent }), z.object({ px: decimal })]),
      activationPx: decimal.nullable().default(null),
    })
    .describe("Places a stop that follows the best mark at a distance"),
  z
    .object({
      type: z.literal("twapOrder"),
      twap: z.object({
        a: uint,
        b: z.boolean(),
        s: decimal,
        r: z.boolean(),
        m: uint,
        t: z.boolean(),
      }),
      details: omissible(
        z.object({
          t: z.object({ p: decimal, a: z.boolean() }).nullable().default(null),
          s: decimal.nullable().default(null),
        }),
      ),
    })
    .describe("Trades a size in slices, one every 30 seconds"),
  z.object({ type: z.literal("twapCancel"), a: uint, t: uint }).describe("Ends a TWAP"),
  z
    .object({ type: z.literal("scheduleCancel"), time: omissible(uint) })
    .describe("Sets or clears the time at which all of the user's orders are cancelled"),
  z.object({ type: z.literal("noop") }).describe("Uses up a nonce"),
  z
    .object({
      type: z.literal("updateLeverage"),
      asset: uint,
      isCross: z.boolean(),
      leverage: uint,
    })
    .describe("Sets the leverage and margin mode of one asset"),
  z
    .object({
      type: z.literal("updateIsolatedMargin"),
      asset: uint,
      isBuy: z.boolean(),
      ntli: z.int(),
    })
    .describe("Moves micro-USD into or out of an isolated position"),
  z
    .object({ type: z.literal("topUpIsolatedOnlyMargin"), asset: uint, leverage: decimal })
    .describe("Adds margin to a strict isolated position until it has the given leverage"),
  z
    .object({ type: z.literal("liquidate"), user: address, asset: omissible(uint) })
    .describe("Liquidates a user's cross margin, or the isolated position in `asset`"),
  z
    .object({ type: z.literal("registerReferrer"), code: referralCode })
    .describe("Creates the user's referral code"),
  z
    .object({ type: z.literal("setReferrer"), code: referralCode })
    .describe("Joins a referral code"),
  z
    .object({
      type: z.literal("approveBuilderFee"),
      ...userSigned,
      maxFeeRate: percent,
      builder: address,
      nonce: uint,
    })
    .describe("Sets the highest fee that a builder may charge the user"),
  z
    .object({
      type: z.literal("usdSend"),
      ...userSigned,
      destination: addressText,
      amount: decimalText,
      time: uint,
    })
    .describe("Sends perp USDC to another user"),
  z
    .object({
      type: z.literal("approveAgent"),
      ...userSigned,
      agentAddress: address,
      agentName: omissible(z.string().max(MAX_NAME_CHARS)),
      nonce: uint,
    })
    .describe("Lets an API wallet sign L1 actions for the user"),
] as const;

const VALIDATOR_ACTIONS = [
  z
    .object({
      type: z.literal("SetGlobalAction"),
      pxs: z.array(z.tuple([decimal.nullable(), decimal.nullable()])),
      externalPerpPxs: coinPrices,
      usdtUsdcPx: decimal.nullable(),
      nativePx: decimal.nullable(),
    })
    .describe("Submits the oracle and mark price of each asset"),
  z
    .object({
      type: z.literal("validatorL1UpdateReferenceOracle"),
      oraclePxs: coinPrices,
      externalPerpPxs: coinPrices,
    })
    .describe("One validator's spot and external perp prices"),
  z
    .object({ type: z.literal("DevnetDelistAction"), asset: uint })
    .describe("Settles and closes a market; this project's own action, behind `/dev` `delist`"),
  z
    .object({ type: z.literal("DevnetAdvanceTimeAction"), ms: uint })
    .describe("Lets chain time run ahead; this project's own action, behind `/dev` `advanceTime`"),
  z
    .object({ type: z.literal("DevnetFundAction"), user: address, usd: decimal })
    .describe("Credits perp USDC; this project's own action, behind `/dev` `fund`"),
] as const;

export const ACTION_SCHEMAS = [...USER_ACTIONS, ...VALIDATOR_ACTIONS] as const;

export type Action = z.output<(typeof ACTION_SCHEMAS)[number]>;
export type ActionType = Action["type"];
export type ActionOf<Type extends ActionType> = Extract<Action, { type: Type }>;

const VALIDATOR_TYPES: ReadonlySet<string> = new Set(
  VALIDATOR_ACTIONS.map((schema) => schema.shape.type.value),
);

export function isValidatorAction(type: string): boolean {
  return VALIDATOR_TYPES.has(type);
}
