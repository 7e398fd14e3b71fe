import { MINUTE } from "@hl-replica/protocol";
import { z } from "zod";

export const MAX_FAULT_MS = MINUTE;

export const faultRoute = z.enum(["/info", "/exchange", "/explorer", "/evm", "/ws"]);
export type FaultRoute = z.output<typeof faultRoute>;

/** Those that a server may send. */
const closeCode = z.union(
  [z.int().min(1000).max(1003), z.int().min(1007).max(1014), z.int().min(3000).max(4999)],
  "expected a close code: 1000 to 1003, 1007 to 1014, or 3000 to 4999",
);

export const faultRequest = z
  .strictObject({
    type: z.literal("fault"),
    kind: z.enum(["latency", "loseReply", "rateLimit", "dropSockets"]),
    route: faultRoute.optional(),
    count: z.int().positive().optional(),
    ms: z.int().min(0).max(MAX_FAULT_MS).optional(),
    code: closeCode.optional(),
  })
  .superRefine(({ kind, route, ms, code }, context) => {
    const refuse = (key: string, message: string): void =>
      context.addIssue({ code: "custom", path: [key], message });
    const isTimed = kind === "latency" || kind === "loseReply";
    if (kind === "latency" && ms === undefined) refuse("ms", "latency needs it");
    if (!isTimed && ms !== undefined) refuse("ms", "only latency and loseReply take it");
    if (kind !== "dropSockets" && code !== undefined) refuse("code", "only dropSockets takes it");
    if (kind === "dropSockets" && route !== undefined && route !== "/ws" && route !== "/evm") {
      refuse("route", "only /ws and /evm have sockets");
    }
  });

export type FaultRequest = z.output<typeof faultRequest>;
