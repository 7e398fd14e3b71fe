import type { FastifyBaseLogger, FastifyInstance, FastifyRequest } from "fastify";
import type { WebSocket } from "ws";
import { HttpError } from "../http-error.ts";
import type { Limits } from "../rate-limits.ts";
import type { Service } from "../service.ts";
import { Hub } from "./hub.ts";
import { Peer } from "./peer.ts";
import { Session } from "./session.ts";
import { Usage } from "./usage.ts";

const MAX_CONNECTIONS = 10_000;

/** The server must already have the WebSocket plugin. */
export function serveSockets(
  server: FastifyInstance,
  service: Service,
  log: FastifyBaseLogger,
): void {
  const { backend, limits } = service;
  const hub = new Hub(backend, log);
  backend.listen(hub);
  const usages = new Map<string, Usage>();

  async function onRequest({ ip }: FastifyRequest): Promise<void> {
    await admitSocket(server, limits, ip);
    if ((usages.get(ip)?.connections ?? 0) >= limits.connections) {
      throw new HttpError(429, `An IP address may have ${limits.connections} sockets open.`);
    }
  }

  function wsHandler(socket: WebSocket, request: FastifyRequest): void {
    const { ip } = request;
    const usage = usages.get(ip) ?? new Usage();
    usages.set(ip, usage);
    usage.connections++;
    const peer = new Peer(socket, ip, log);
    const fates = service.faults.watch(socket, "/ws", request);
    const session = new Session({ ...service, peer, hub, usage, log }, fates);
    socket.on("message", (data) => session.receive(String(data)));
    socket.once("close", () => {
      session.close();
      if (--usage.connections === 0) usages.delete(ip);
    });
  }

  async function handler(): Promise<never> {
    throw new HttpError(426, "/ws takes WebSocket connections only.");
  }
  server.route({ method: "GET", url: "/ws", onRequest, wsHandler, handler });
}

export async function admitSocket(
  server: FastifyInstance,
  limits: Limits,
  ip: string,
): Promise<void> {
  await limits.newConnections.take(ip, 1);
  if (server.websocketServer.clients.size >= MAX_CONNECTIONS) {
    throw new HttpError(503, `The node has ${MAX_CONNECTIONS} sockets open.`);
  }
}
