import { DAY, field, governanceAction, InputError, parseShape } from "@hl-replica/protocol";
import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { HttpError } from "./http-error.ts";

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
      "Credits `usd` to the perp account, `tokens` to spot, and `volume` to the lifetime volume. `evm` is not supported",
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
    .describe("Makes a block now. `big` is not supported"),
  z
    .strictObject({ type: z.literal("delist"), coin: z.string() })
    .describe("Cancels a perp's orders and settles its positions"),
  z
    .strictObject({ type: z.literal("deposit"), user: field.address, usd: field.decimal })
    .describe("Deposits USDC over the bridge, by the validator's vote"),
  z
    .strictObject({ type: z.literal("vote"), action: governanceAction })
    .describe("Has the validator send a governance action"),
] as const;

const devRequest = z.discriminatedUnion("type", DEV_SCHEMAS);
export type DevRequest = z.output<typeof devRequest>;

const PLANNED_TYPES = new Set(["snapshot", "revert"]);

export function readDevRequest(body: unknown): DevRequest {
  const { type } = parseShape(z.object({ type: z.string() }), body);
  if (PLANNED_TYPES.has(type)) throw new InputError("unsupported", `${type} is not supported`);
  return parseShape(devRequest, body);
}

const LOOPBACK_NAMES = new Set(["localhost", "127.0.0.1", "[::1]"]);

/** Keeps web pages out: another site shows in `Origin`, and a rebound DNS name in `Host`. */
export function refuseForeignCaller({ headers, socket }: FastifyRequest): void {
  const { host = "", origin } = headers;
  const name = host.replace(/:\d+$/, "").toLowerCase();
  const ownAddress = socket.localAddress?.replace(/^::ffff:/, "");
  if (!LOOPBACK_NAMES.has(name) && name !== ownAddress && name !== `[${ownAddress}]`) {
    throw new HttpError(403, "/dev answers only to localhost or to the node's own IP address.");
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new HttpError(403, "/dev does not answer pages of another origin.");
  }
}
