import { DAY, field, InputError, parseShape } from "@hl-replica/protocol";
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
      evm: field.decimal.optional(),
    })
    .describe("Credits `usd` to the user's perp account. `tokens` and `evm` are not supported"),
  z
    .strictObject({ type: z.literal("setOracle"), coin: z.string(), px: field.decimal })
    .describe("Moves the coin's oracle and mark price to `px`, and holds them there"),
  z
    .strictObject({ type: z.literal("advanceTime"), ms: field.uint.max(MAX_ADVANCE) })
    .describe("Moves chain time on by up to 366 days, and runs all that falls due on the way"),
  z
    .strictObject({ type: z.literal("mine"), big: z.boolean().optional() })
    .describe("Makes a block now. `big` is not supported"),
  z
    .strictObject({ type: z.literal("delist"), coin: z.string() })
    .describe("Cancels a perp's orders and settles its positions"),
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
