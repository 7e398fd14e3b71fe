import { DAY, field, governanceAction, parseShape } from "@hl-replica/protocol";
import { z } from "zod";

const MAX_ADVANCE = 366 * DAY;

export const DEV_SCHEMAS = [
  z
    .strictObject({
      type: z.literal("fund"),
      user: field.address,
      usd: field.decimal.optional(),
      tokens: z.record(z.string(), field.decimal).optional(),
      volume: field.decimal.optional(),
      evm: field.decimal.optional(),
    })
    .describe(
      "Credits `usd` to the perp account, `tokens` to spot, `evm` as HYPE on HyperEVM, and `volume` to the lifetime volume",
    ),
  z
    .strictObject({ type: z.literal("setOracle"), coin: z.string(), px: field.decimal })
    .describe(
      "Moves a perp's oracle and mark to `px`, and holds them there. `HYPE` also sets the price that lending and fees use",
    ),
  z
    .strictObject({ type: z.literal("advanceTime"), ms: field.uint.max(MAX_ADVANCE) })
    .describe("Moves chain time on by up to 366 days, and runs all that falls due on the way"),
  z
    .strictObject({ type: z.literal("mine"), big: z.boolean().optional() })
    .describe("Makes a block now, with a small EVM block or, with `big`, a big one"),
  z
    .strictObject({ type: z.literal("delist"), coin: z.string() })
    .describe("Cancels a perp's orders and settles its positions"),
  z
    .strictObject({ type: z.literal("deposit"), user: field.address, usd: field.decimal })
    .describe("Deposits USDC over the bridge, by the validator's vote"),
  z
    .strictObject({ type: z.literal("vote"), action: governanceAction })
    .describe("Has the validator send a governance action"),
  z
    .strictObject({ type: z.literal("snapshot") })
    .describe("Saves the whole chain, and answers with its `id`. It lasts until the node stops"),
  z
    .strictObject({ type: z.literal("revert"), id: field.uint })
    .describe(
      "Takes state, history and files back to that snapshot, and forgets later snapshots. The `id` can be used again",
    ),
] as const;

const devRequest = z.discriminatedUnion("type", DEV_SCHEMAS);
export type DevRequest = z.output<typeof devRequest>;

export function readDevRequest(body: unknown): DevRequest {
  return parseShape(devRequest, body);
}
