import websocket from "@fastify/websocket";
import { isRecord, parseJson, stringifyJson } from "@hl-replica/protocol";
import Fastify, {
  type FastifyBaseLogger,
  type FastifyInstance,
  type FastifyReply,
  type FastifyRequest,
} from "fastify";
import type { Backend } from "./backend.ts";
import { allowWebPages } from "./cors.ts";
import { answerDev } from "./dev.ts";
import { serveEvm } from "./evm/route.ts";
import { answerExchange } from "./exchange.ts";
import { answerExplorer } from "./explorer.ts";
import { Faults } from "./faults/faults.ts";
import { injectFaults } from "./faults/http.ts";
import { answerFileSnapshot } from "./file-snapshot.ts";
import { type HttpError, MAX_BODY_BYTES, refusalFor } from "./http-error.ts";
import { answerInfo } from "./info/answer.ts";
import { SharedAnswers } from "./info/shared-answers.ts";
import { serveMonitoring } from "./monitoring/routes.ts";
import { refuseForeignCaller } from "./own-caller.ts";
import {
  answerWeight,
  createLimits,
  EXPLORER_WEIGHT,
  exchangeWeight,
  infoWeight,
} from "./rate-limits.ts";
import type { Service } from "./service.ts";
import { Upstream } from "./upstream.ts";
import { serveSockets } from "./ws/route.ts";

declare module "fastify" {
  interface FastifyRequest {
    /** The JSON that `body` was parsed from. */
    bodyText: string;
  }
}

const REQUEST_TIMEOUT_MS = 30_000;
const CLOSE_GRACE_MS = 500;

/** With the charset, which Fastify would otherwise parse the type to add. */
const JSON_TYPE = "application/json; charset=utf-8";

export interface ServerOptions {
  readonly hasRateLimits: boolean;
  /** Where `fileSnapshot` may write. */
  readonly snapshotFolders: readonly string[];
  /** Who is asked what the backend cannot answer. */
  readonly upstream: URL | null;
  /** In milliseconds. `/health` fails beyond it. */
  readonly maxLag?: number;
}

export async function createServer(
  backend: Backend,
  options: ServerOptions,
  log: FastifyBaseLogger,
): Promise<FastifyInstance> {
  const server = await createBareServer(log);
  const upstream = options.upstream && new Upstream(options.upstream);
  const limits = createLimits(options.hasRateLimits);
  const service: Service = { backend, upstream, limits, faults: new Faults() };
  const { weight } = limits;
  const shared = new SharedAnswers(backend);

  serveMonitoring(server, backend, options.maxLag);
  server.post("/info", async (request, reply) => {
    const { body } = request;
    if (options.hasRateLimits) await weight.take(request.ip, infoWeight(body));
    if (isRecord(body) && body.type === "fileSnapshot") {
      refuseForeignCaller(request, "fileSnapshot");
      return json(reply, await answerFileSnapshot(backend, options.snapshotFolders, body));
    }
    const text = await shared.textFor(body, request.bodyText);
    if (text !== null) return jsonText(reply, text);
    const answer = await answerInfo(service, body);
    await weight.add(request.ip, answerWeight(body, answer));
    return json(reply, answer);
  });
  server.post("/exchange", async ({ body, ip }, reply) => {
    await weight.take(ip, exchangeWeight(body));
    return json(reply, await answerExchange(service, body));
  });
  server.post("/explorer", async ({ body, ip }, reply) => {
    await weight.take(ip, EXPLORER_WEIGHT);
    return json(reply, await answerExplorer(service, body));
  });
  serveSockets(server, service, log);
  serveEvm(server, service, log);

  const { control } = backend;
  if (control) {
    injectFaults(server, service.faults);
    const onRequest = async (request: FastifyRequest): Promise<void> =>
      refuseForeignCaller(request, "/dev");
    server.post("/dev", { onRequest }, async ({ body }) => {
      return { status: "ok", ...(await answerDev(service, control, body)) };
    });
  }
  return server;
}

/** Limits, parsing and errors, with no route yet. */
async function createBareServer(log: FastifyBaseLogger): Promise<FastifyInstance> {
  const server = Fastify({
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    http: {
      headersTimeout: REQUEST_TIMEOUT_MS,
      requestTimeout: REQUEST_TIMEOUT_MS,
      connectionsCheckingInterval: 1000,
    },
  });
  server.decorateRequest("bodyText", "");
  server.removeAllContentTypeParsers();
  server.addContentTypeParser(
    "application/json",
    { parseAs: "string" },
    (request, body: string, done) => {
      request.bodyText = body;
      let parsed: unknown;
      try {
        parsed = parseJson(body);
      } catch (error) {
        return done(error as Error);
      }
      done(null, parsed);
    },
  );
  server.setErrorHandler((error, { routeOptions: { url = "" } }, reply) =>
    sendRefusal(reply, refusalFor(error, url, log), url === "/dev"),
  );

  await allowWebPages(server);
  await server.register(websocket, {
    options: { maxPayload: MAX_BODY_BYTES },
    // `ws` has already closed the socket with the code that fits.
    errorHandler: ({ message }) => log.warn({ route: "/ws", cause: message }, "socket failed"),
    async preClose() {
      const { clients } = server.websocketServer;
      for (const client of clients) client.close(1001, "The node is shutting down");
      // A client that never finishes its request or its goodbye would keep the server open.
      const cutOff = (): void => {
        server.server.closeAllConnections();
        for (const client of clients) client.terminate();
      };
      setTimeout(cutOff, CLOSE_GRACE_MS).unref();
    },
  });
  return server;
}

/** For a handler to return. If it returned the reply, Fastify would also watch the socket's end. */
function json(reply: FastifyReply, answer: unknown): string {
  return jsonText(reply, stringifyJson(answer));
}

function jsonText(reply: FastifyReply, text: string): string {
  reply.type(JSON_TYPE);
  return text;
}

function sendRefusal(
  reply: FastifyReply,
  { status, body }: HttpError,
  isDev: boolean,
): FastifyReply {
  reply.status(status).header("x-content-type-options", "nosniff");
  if (isDev) return reply.send({ status: "err", response: body });
  if (body === null) return reply.send(json(reply, null));
  return reply.type("text/plain; charset=utf-8").send(body);
}
