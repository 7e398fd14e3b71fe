import { InputError } from "@hl-replica/protocol";
import type { FastifyBaseLogger } from "fastify";
import { HttpError } from "../http-error.ts";

export const CODE = {
  parse: -32700,
  request: -32600,
  method: -32601,
  params: -32602,
  internal: -32603,
  server: -32000,
  halted: -32003,
  limit: -32005,
  reverted: 3,
} as const;

/** Ends one JSON-RPC request. Its HTTP status is 200 all the same. */
export class RpcError extends Error {
  override readonly name = "RpcError";
  readonly code: number;
  readonly data: unknown;

  constructor(code: number, message: string, data?: unknown) {
    super(message);
    this.code = code;
    this.data = data;
  }
}

/** A mirror cannot answer, but whom it forwards to can. */
export class NeedsState extends Error {
  override readonly name = "NeedsState";
}

export function errorObject(error: unknown, log: FastifyBaseLogger): object {
  if (error instanceof RpcError)
    return { code: error.code, message: error.message, data: error.data };
  if (error instanceof HttpError && error.status === 429) {
    return { code: CODE.limit, message: "rate limited" };
  }
  if (error instanceof HttpError) return { code: CODE.server, message: error.body ?? "refused" };
  if (error instanceof InputError && error.code !== "unreadable") {
    return { code: CODE.server, message: error.message };
  }
  log.error({ err: error, route: "/evm" }, "request failed");
  return { code: CODE.internal, message: "Internal error. The node's log has the cause." };
}
