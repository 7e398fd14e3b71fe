import { DAY, field, governanceAction, parseShape } from "@hl-replica/protocol";
import { z } from "zod";
import type { Backend } from "./backend.ts";
import { MAX_EXPLANATIONS } from "./explanations.ts";
import { faultRequest } from "./faults/declare.ts";
import type { Service } from "./service.ts";

const MAX_ADVANCE = 366 * DAY;

/** These act on the chain. */
const CHAIN_SCHEMAS = [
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
    .strictObject({ type: z.literal("releaseOracle"), coin: z.string() })
    .describe("Lets the bots move a price that `setOracle` holds, from where it stands"),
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

export const DEV_SCHEMAS = [
  ...CHAIN_SCHEMAS,
  z
    .strictObject({ type: z.literal("explanations") })
    .describe(
      `Lists the causes of the last ${MAX_EXPLANATIONS} [refusals](debugging.md#explanations) that mainnet's wording leaves open, newest first`,
    ),
  faultRequest.describe(
    "Sets a [fault](debugging.md#faults) of the `kind` `latency`, `loseReply`, `rateLimit` or `dropSockets`",
  ),
  z.strictObject({ type: z.literal("clearFaults") }).describe("Ends all faults"),
] as const;

const devRequest = z.discriminatedUnion("type", DEV_SCHEMAS);
export type DevType = z.output<typeof devRequest>["type"];
export type DevRequest = z.output<(typeof CHAIN_SCHEMAS)[number]>;

const chainRequest = z.discriminatedUnion("type", CHAIN_SCHEMAS);

export function readDevRequest(body: unknown): DevRequest {
  return parseShape(chainRequest, body);
}

export async function answerDev(
  { backend, faults }: Service,
  control: NonNullable<Backend["control"]>,
  body: unknown,
): Promise<object> {
  const request = parseShape(devRequest, body);
  switch (request.type) {
    case "explanations":
      return { explanations: backend.explanations?.list() ?? [] };
    case "fault": {
      const { kind, route, ms, count } = request;
      if (kind === "dropSockets") {
        return { faults: faults.list(), dropped: faults.dropSockets(request) };
      }
      faults.arm({ kind, route, ms, count });
      return { faults: faults.list() };
    }
    case "clearFaults":
      faults.clear();
      return { faults: faults.list() };
    default:
      return control(request);
  }
}
