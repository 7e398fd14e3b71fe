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
import { builder, grouping, orderWire } from "./order-wire.ts";

const MAX_NAME_CHARS = 64;

const userSigned = { signatureChainId: quantity, hyperliquidChain: chain };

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
  z.object({ type: z.literal("noop") }).describe("Uses up a nonce"),
  z
    .object({
      type: z.literal("updateLeverage"),
      asset: uint,
      isCross: z.boolean(),
      leverage: uint,
    })
    .describe("Sets the leverage of one asset"),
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
      externalPerpPxs: z.array(z.tuple([z.string(), decimal])),
      usdtUsdcPx: decimal.nullable(),
      nativePx: decimal.nullable(),
    })
    .describe("Submits the oracle and mark price of each asset"),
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
