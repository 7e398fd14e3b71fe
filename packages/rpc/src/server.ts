import cors from "@fastify/cors";
import { InputError, isRecord, parseJson } from "@hl-replica/protocol";
import Fastify, {
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
} from "fastify";
import type { Backend } from "./backend.ts";
import { readDevRequest, refuseForeignCaller } from "./dev.ts";
import { answerExchange, readExchangeRequest } from "./exchange.ts";
import { HttpError, notSupported, undeserializable } from "./http-error.ts";
import { answerInfo } from "./info/answer.ts";

export const MAX_BODY_BYTES = 1024 * 1024;
const REQUEST_TIMEOUT_MS = 30_000;
const CLOSE_GRACE_MS = 500;
const MAX_LOGGED_CAUSE_CHARS = 300;

const PLANNED_ROUTES = ["/ws", "/evm", "/explorer", "/metrics"];

export function createServer(backend: Backend, log: FastifyBaseLogger): FastifyInstance {
  const server = Fastify({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    http: {
      headersTimeout: REQUEST_TIMEOUT_MS,
      requestTimeout: REQUEST_TIMEOUT_MS,
      connectionsCheckingInterval: 1000,
    },
  });
  // A connection that never finishes its request would keep the server from closing.
  server.addHook("preClose", async () => {
    setTimeout(() => server.server.closeAllConnections(), CLOSE_GRACE_MS).unref();
  });
  server.removeAllContentTypeParsers();
  server.addContentTypeParser(
    "application/json",
    { parseAs: "string" },
    async (_request: FastifyRequest, body: string) => parseJson(body),
  );
  server.setErrorHandler((error, request, reply) => {
    const isDev = request.routeOptions.url === "/dev";
    const refusal = refusalFor(error, isDev);
    if (!refusal) {
      log.error({ err: error, url: request.url }, "request failed");
      return send(
        reply,
        new HttpError(500, "Internal error. The node's log has the cause."),
        isDev,
      );
    }
    const cause = refusal.message.slice(0, MAX_LOGGED_CAUSE_CHARS);
    log.warn({ route: request.routeOptions.url, status: refusal.status, cause }, "request refused");
    return send(reply, refusal, isDev);
  });

  // Like mainnet's, these routes serve any web page: they only read, or need a signature.
  server.register(cors, {
    delegator: async ({ url }: FastifyRequest) => ({
      origin: /^\/(?:info|exchange|health)(?:\?|$)/.test(url) && "*",
    }),
  });
  server.get("/health", async () => ({ height: backend.state.height, appHash: backend.appHash }));
  server.post("/info", async ({ body }, reply) =>
    reply.type("application/json").send(JSON.stringify(answerInfo(backend, body))),
  );
  server.post("/exchange", async ({ body }) => answerExchange(backend, readExchangeRequest(body)));

  const { control } = backend;
  if (control) {
    const onRequest = async (request: FastifyRequest): Promise<void> =>
      refuseForeignCaller(request);
    server.post("/dev", { onRequest }, async ({ body }) => {
      return { status: "ok", height: await control(readDevRequest(body)) };
    });
  }
  for (const route of PLANNED_ROUTES) {
    server.all(route, async () => {
      throw notSupported(route);
    });
  }
  return server;
}

/** Null if the error is the node's own fault. */
function refusalFor(error: unknown, isDev: boolean): HttpError | null {
  if (error instanceof HttpError) return error;
  if (error instanceof InputError) {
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

function send(reply: FastifyReply, { status, body }: HttpError, isDev: boolean): FastifyReply {
  reply.status(status).header("x-content-type-options", "nosniff");
  if (isDev) return reply.send({ status: "err", response: body });
  if (body === null) return reply.type("application/json").send("null");
  return reply.type("text/plain; charset=utf-8").send(body);
}
