import { InputError, isRecord } from "@hl-replica/protocol";
import type { FastifyBaseLogger } from "fastify";

export const MAX_BODY_BYTES = 1024 * 1024;
const MAX_LOGGED_CAUSE_CHARS = 300;

/** Ends a request with this status and body. */
export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly status: number;
  readonly body: string | null;

  /** `cause` goes to the log, for where the answer has to be mainnet's and says less. */
  constructor(status: number, body: string | null, cause: string = body ?? "") {
    super(cause);
    this.status = status;
    this.body = body;
  }
}

export function undeserializable(cause: string): HttpError {
  return new HttpError(422, "Failed to deserialize the JSON body into the target type", cause);
}

export function notSupported(feature: string): HttpError {
  return new HttpError(501, `Not supported by hl-replica: ${feature}.`);
}

export function needsState(what: string, isEvmOnly = false): HttpError {
  const read = isEvmOnly ? "EVM blocks that this" : "fills, statuses and diffs that a";
  return notSupported(`${what} needs more than the ${read} mirror reads`);
}

/** The answer to a request that failed. It logs the cause. */
export function refusalFor(error: unknown, route: string, log: FastifyBaseLogger): HttpError {
  const refusal = clientFault(error, route === "/dev");
  if (!refusal) {
    log.error({ err: error, route }, "request failed");
    return new HttpError(500, "Internal error. The node's log has the cause.");
  }
  const cause = refusal.message.slice(0, MAX_LOGGED_CAUSE_CHARS);
  log.warn({ route, status: refusal.status, cause }, "request refused");
  return refusal;
}

/** Null if the error is the node's own fault. */
export function clientFault(error: unknown, isDev: boolean): HttpError | null {
  if (error instanceof HttpError) return error;
  if (error instanceof InputError) {
    if (error.code === "unreadable") return null;
    if (error.code === "unavailable") return new HttpError(503, error.message);
    if (!isDev) return undeserializable(error.message);
    return new HttpError(error.code === "unsupported" ? 501 : 400, error.message);
  }
  const status = isRecord(error) ? error.statusCode : undefined;
  if (status === 413) return new HttpError(413, `The body is over ${MAX_BODY_BYTES} bytes long.`);
  if (status === 415) {
    return new HttpError(415, "Expected request with `Content-Type: application/json`");
  }
  const isClientFault = typeof status === "number" && status < 500 && error instanceof Error;
  return isClientFault ? new HttpError(status, error.message) : null;
}
