import type { Millis } from "@hl-replica/protocol";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { type FaultRoute, faultRoute } from "./declare.ts";
import { type Faults, injectedLimit, isSpared, UNHARMED } from "./faults.ts";

const ROUTES = new Map<string | undefined, FaultRoute[]>(
  faultRoute.options.map((route) => [route, [route]]),
);

/** Has the faults meet HTTP requests, and those that open a socket. */
export function injectFaults(server: FastifyInstance, faults: Faults): void {
  const silences = new WeakMap<FastifyRequest, Millis>();

  // The body has been read by now, so a late action executes even if its client has given up.
  server.addHook("preHandler", (request, _reply, done) => {
    const routes = ROUTES.get(request.routeOptions.url);
    const kinds = request.method === "POST" ? "all" : (["latency", "rateLimit"] as const);
    const fate = routes && !isSpared(request) ? faults.fateOf(routes, kinds) : UNHARMED;
    if (fate === UNHARMED) return done();
    if (fate.silence !== null) silences.set(request, fate.silence);
    faults.wait(fate.delay).then(() => done(fate.isLimited ? injectedLimit() : undefined));
  });

  server.addHook("onSend", (request, _reply, _payload, done) => {
    const silence = silences.get(request);
    if (silence === undefined) return done();
    faults.wait(silence).then(() => {
      request.socket.destroy();
      done();
    });
  });

  server.addHook("preClose", async () => faults.close());
}
