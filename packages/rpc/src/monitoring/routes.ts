// `/health` and `/metrics`. Neither waits for a block, so both answer while one is held up.
import { type Millis, SECOND, stringifyJson } from "@hl-replica/protocol";
import type { FastifyInstance } from "fastify";
import type { Backend } from "../backend.ts";
import { DEFAULT_MAX_LAG, type Health, healthOf } from "./health.ts";
import { Meter } from "./meter.ts";

/** The server must already have the WebSocket plugin. */
export function serveMonitoring(
  server: FastifyInstance,
  backend: Backend,
  maxLag: Millis = DEFAULT_MAX_LAG,
): void {
  const health = (): Promise<Health> => healthOf(backend, maxLag);
  const meter = new Meter();
  measureHealth(meter, backend, health);
  measureClients(meter, server);
  backend.measure(meter);

  server.get("/health", async (_request, reply) => {
    const answer = await health();
    reply.status(answer.isHealthy ? 200 : 503).header("cache-control", "no-store");
    reply.type("application/json; charset=utf-8");
    return stringifyJson(answer);
  });
  server.get("/metrics", async (_request, reply) => {
    reply.type(meter.contentType);
    return meter.text();
  });
}

function measureHealth(meter: Meter, backend: Backend, health: () => Promise<Health>): void {
  meter.gauges("node_info", "Always 1", "mode", () => ({ [backend.mode]: 1 }));
  meter.gauge("healthy", "1 if /health answers 200", async () => (await health()).isHealthy);
  meter.gauge("block_height", "The last finished block", async () => (await health()).height);
  meter.gauge("behind_seconds", "How stale the answers are", async () => {
    return (await health()).behindMs / SECOND;
  });
}

function measureClients(meter: Meter, server: FastifyInstance): void {
  const requests = meter.counter("http_requests_total", "Answered requests", "route", "status");
  const durations = meter.seconds("http_request_duration_seconds", "Time to answer", "route");
  server.addHook("onResponse", ({ routeOptions: { url: route = "other" } }, reply, done) => {
    requests.inc({ route, status: reply.statusCode });
    durations.observe({ route }, reply.elapsedTime / SECOND);
    done();
  });

  const { clients } = server.websocketServer;
  meter.gauge("websocket_connections", "Open sockets on /ws and /evm", () => clients.size);
  meter.gauge("websocket_unsent_bytes", "What waits to be sent to them", () => {
    return [...clients].reduce((sum, { bufferedAmount }) => sum + bufferedAmount, 0);
  });
}
