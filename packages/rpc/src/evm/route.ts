import { InputError, parseJson } from "@hl-replica/protocol";
import type { FastifyBaseLogger, FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { WebSocket } from "ws";
import type { SocketFates } from "../faults/faults.ts";
import { HttpError, refusalFor } from "../http-error.ts";
import { refuseForeignCaller } from "../own-caller.ts";
import { Allowance } from "../rate-limits.ts";
import type { Service } from "../service.ts";
import { Turns } from "../turns.ts";
import { CLOSE, Peer } from "../ws/peer.ts";
import { admitSocket } from "../ws/route.ts";
import { Simulator } from "./calls/simulator.ts";
import type { Caller, EvmService } from "./declare.ts";
import { Filters } from "./filters.ts";
import { answerJsonRpc, failure } from "./json-rpc.ts";
import { DevSettings } from "./methods/dev.ts";
import { CODE, RpcError } from "./rpc-error.ts";
import { Subscriptions } from "./subscriptions.ts";

/** Of one socket. */
const MESSAGES_AT_ONCE = 16;
const MAX_UNANSWERED_BYTES = 16 * 1024 * 1024;

/** The server must already have the WebSocket plugin. */
export function serveEvm(server: FastifyInstance, service: Service, log: FastifyBaseLogger): void {
  const own = { simulator: new Simulator(), filters: new Filters(), settings: new DevSettings() };
  const evm: EvmService = { ...service, ...own };
  const sockets = new Set<Subscriptions>();
  server.addHook("onClose", () => evm.simulator.close());
  service.backend.listen(evm.filters);
  service.backend.listen({
    onNews(_readers, { events }) {
      for (const subscriptions of sockets) subscriptions.publish(events);
    },
    // Blocks then come again under numbers that were used, as in a reorganization.
    onRewind() {},
  });

  function errorHandler(error: unknown, _request: FastifyRequest, reply: FastifyReply): void {
    const refusal = error instanceof InputError ? null : refusalFor(error, "/evm", log);
    const isMalformed = refusal !== null && refusal.status !== 429;
    const cause = isMalformed ? new RpcError(CODE.request, refusal.message) : parseError(error);
    reply
      .status(refusal?.status ?? 200)
      .type("application/json")
      .send(failure(cause, log));
  }
  server.post("/evm", { errorHandler }, async (request, reply) => {
    const answer = await answerJsonRpc(callerOf(evm, request, null), request.body, log);
    return answer === null ? reply.status(204).send() : reply.type("application/json").send(answer);
  });

  function wsHandler(socket: WebSocket, request: FastifyRequest): void {
    // Ethereum's clients expect a quiet socket to stay open.
    const peer = new Peer(socket, request.ip, log, { dropsWhenIdle: false });
    const subscriptions = new Subscriptions(peer);
    sockets.add(subscriptions);
    socket.once("close", () => sockets.delete(subscriptions));
    const fates = service.faults.watch(socket, "/evm", request);
    answerMessages(socket, peer, callerOf(evm, request, subscriptions), fates, log);
  }
  server.route({
    method: "GET",
    url: "/evm",
    onRequest: ({ ip }) => admitSocket(server, service.limits, ip),
    wsHandler,
    async handler() {
      throw new HttpError(426, "/evm takes JSON-RPC by POST, or a WebSocket connection.");
    },
  });
}

function callerOf(
  service: EvmService,
  request: FastifyRequest,
  subscriptions: Subscriptions | null,
): Caller {
  const checkIsOwn = (method: string): void => refuseForeignCaller(request, method);
  return { ...service, ip: request.ip, checkIsOwn, subscriptions };
}

function answerMessages(
  socket: WebSocket,
  peer: Peer,
  caller: Caller,
  fates: SocketFates,
  log: FastifyBaseLogger,
): void {
  const turns = new Turns(MESSAGES_AT_ONCE);
  let unansweredBytes = 0;

  async function answer(text: string, isLimited: boolean): Promise<string | null> {
    const limits = isLimited ? { ...caller.limits, evmRequests: new Allowance(0) } : caller.limits;
    try {
      return await answerJsonRpc({ ...caller, limits }, parseJson(text), log);
    } catch (error) {
      return failure(parseError(error), log);
    }
  }
  socket.on("message", async (data) => {
    const text = String(data);
    // Even an empty one takes room.
    const bytes = Math.max(text.length, 1024);
    if (unansweredBytes + bytes > MAX_UNANSWERED_BYTES) {
      peer.drop(CLOSE.policy, `Too fast: over ${MAX_UNANSWERED_BYTES} bytes wait for an answer`);
      return;
    }
    unansweredBytes += bytes;
    const { isLimited, silence } = await fates(["/evm"], "all");
    const reply = await turns.run(() => answer(text, isLimited));
    unansweredBytes -= bytes;
    if (reply !== null && silence === null) caller.subscriptions?.answer(reply);
  });
}

function parseError(error: unknown): unknown {
  if (!(error instanceof InputError)) return error;
  return new RpcError(CODE.parse, `Parse error: ${error.message}`);
}
