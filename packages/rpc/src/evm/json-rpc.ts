// JSON-RPC 2.0: one request, or a batch.
import { setImmediate as nextTurn } from "node:timers/promises";
import { isRecord, stringifyJson } from "@hl-replica/protocol";
import type { FastifyBaseLogger } from "fastify";
import { z } from "zod";
import type { Caller, Method } from "./declare.ts";
import { CHAIN_METHODS } from "./methods/chain.ts";
import { DEV_METHODS } from "./methods/dev.ts";
import { STATE_METHODS } from "./methods/state.ts";
import { WATCHING_METHODS } from "./methods/watching.ts";
import { CODE, errorObject, NeedsState, RpcError } from "./rpc-error.ts";

const MAX_BATCH = 1000;
const MAX_BATCH_CHARS = 64 * 1024 * 1024;

export const EVM_METHODS = {
  chain: new Map(Object.entries({ ...CHAIN_METHODS, ...WATCHING_METHODS })),
  state: new Map(Object.entries(STATE_METHODS)),
  dev: new Map(Object.entries(DEV_METHODS)),
};

const request = z.object({
  id: z.union([z.string(), z.number(), z.bigint(), z.null()]).optional(),
  method: z.string(),
  params: z.array(z.unknown()).nullish(),
});
type Request = z.output<typeof request>;

/** Null if only notifications came, which get no answer. A batch runs in its order. */
export async function answerJsonRpc(
  caller: Caller,
  body: unknown,
  log: FastifyBaseLogger,
): Promise<string | null> {
  if (!Array.isArray(body)) return answerOne(body, (one) => dispatch(caller, one), log);
  if (body.length === 0 || body.length > MAX_BATCH) {
    const cause = `Invalid request: a batch has 1 to ${MAX_BATCH} requests`;
    return failure(new RpcError(CODE.request, cause), log);
  }
  const answers: string[] = [];
  let chars = 0;
  const run = (one: Request): unknown => {
    if (chars <= MAX_BATCH_CHARS) return dispatch(caller, one);
    throw new RpcError(CODE.limit, `the batch's answers are over ${MAX_BATCH_CHARS} bytes long`);
  };
  for (const item of body) {
    const answer = await answerOne(item, run, log);
    if (answer !== null) answers.push(answer);
    chars += answer?.length ?? 0;
    // Most methods never wait, so a batch of them would hold up blocks.
    await nextTurn();
  }
  return answers.length > 0 ? `[${answers.join()}]` : null;
}

/** For a message that has no id to answer. */
export function failure(error: unknown, log: FastifyBaseLogger): string {
  return stringifyJson({ jsonrpc: "2.0", id: null, error: errorObject(error, log) });
}

async function answerOne(
  body: unknown,
  run: (one: Request) => unknown,
  log: FastifyBaseLogger,
): Promise<string | null> {
  const { data: one } = request.safeParse(body);
  if (!one) {
    const id = isRecord(body) ? (request.shape.id.safeParse(body.id).data ?? null) : null;
    const message = "Invalid request: expected a method, and params in a list";
    return stringifyJson({ jsonrpc: "2.0", id, error: { code: CODE.request, message } });
  }
  let outcome: object;
  try {
    outcome = { result: (await run(one)) ?? null };
  } catch (error) {
    outcome = { error: errorObject(error, log) };
  }
  return one.id === undefined ? null : stringifyJson({ jsonrpc: "2.0", id: one.id, ...outcome });
}

async function dispatch(caller: Caller, { method: name, params }: Request): Promise<unknown> {
  await caller.limits.evmRequests.take(caller.ip, 1);
  try {
    return await methodFor(caller, name).answer(caller, params ?? []);
  } catch (error) {
    if (!(error instanceof NeedsState)) throw error;
    return forward(caller, name, params ?? []);
  }
}

function methodFor(caller: Caller, name: string): Method {
  const found = EVM_METHODS.chain.get(name) ?? EVM_METHODS.state.get(name);
  if (found) return found;
  const dev = caller.backend.control && EVM_METHODS.dev.get(name.replace(/^hardhat_/, "anvil_"));
  if (!dev) throw new RpcError(CODE.method, "Method not found");
  caller.checkIsOwn(name);
  return dev;
}

const forwarded = z.object({
  result: z.unknown().optional(),
  error: z.object({ code: z.int(), message: z.string(), data: z.unknown().optional() }).optional(),
});

async function forward({ upstream }: Caller, method: string, params: unknown[]): Promise<unknown> {
  if (!upstream) {
    const cause = `${method} needs more than the blocks that a mirror reads`;
    throw new RpcError(CODE.method, `Not supported by hl-replica: ${cause}`);
  }
  const answer = await upstream.forward("/evm", { jsonrpc: "2.0", id: 1, method, params });
  const { result, error } = forwarded.safeParse(answer).data ?? {};
  if (error) throw new RpcError(error.code, error.message, error.data);
  if (result !== undefined) return result;
  throw new RpcError(CODE.server, "The API that this node forwards to gave no JSON-RPC answer.");
}
