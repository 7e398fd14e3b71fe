import type { Millis } from "@hl-replica/protocol";
import type { WebSocket } from "ws";
import { HttpError } from "../http-error.ts";
import { type FaultRequest, type FaultRoute, MAX_FAULT_MS } from "./declare.ts";

/** Requests that are held back at once. Further ones are not made to wait. */
const MAX_WAITING = 10_000;

export interface ArmedFault {
  readonly kind: Exclude<FaultRequest["kind"], "dropSockets">;
  readonly route: FaultRoute | undefined;
  readonly ms: Millis | undefined;
  /** How many more requests it meets. Without it, all. */
  count: number | undefined;
}

/** What is to happen to one request. */
export interface Fate {
  readonly delay: Millis;
  readonly isLimited: boolean;
  /** If the reply is lost: how long an HTTP client is left waiting before it is cut off. */
  readonly silence: Millis | null;
}

export const UNHARMED: Fate = { delay: 0, isLimited: false, silence: null };

export function injectedLimit(): HttpError {
  return new HttpError(429, null, "a rateLimit fault was set through /dev");
}

/** The node's page must go on working, and must not use up a `count` that is meant for a program. */
export function isSpared({ url }: { readonly url: string }): boolean {
  return url.endsWith("?from=page");
}

/** The faults that `/dev` has set. They belong to the server, and no block or snapshot has them. */
export class Faults {
  /** At most one for each kind and route. */
  #armed: ArmedFault[] = [];
  readonly #waiting = new Set<() => void>();
  readonly #sockets = new Map<WebSocket, FaultRoute>();
  #isClosed = false;

  list(): ArmedFault[] {
    return this.#armed.map((fault) => ({ ...fault }));
  }

  arm(fault: ArmedFault): void {
    const isOther = ({ kind, route }: ArmedFault): boolean =>
      kind !== fault.kind || route !== fault.route;
    this.#armed = [...this.#armed.filter(isOther), fault];
  }

  /** Also ends every wait. */
  clear(): void {
    this.#armed = [];
    for (const end of this.#waiting) end();
  }

  /** What is still under way must not begin another wait, which would outlast the server. */
  close(): void {
    this.#isClosed = true;
    this.clear();
  }

  /** Counts the request against each fault that it meets. A post on a socket has two routes. */
  fateOf(routes: readonly FaultRoute[], kinds: "all" | readonly ArmedFault["kind"][]): Fate {
    if (this.#armed.length === 0) return UNHARMED;
    const meet = (kind: ArmedFault["kind"]): ArmedFault | undefined =>
      kinds === "all" || kinds.includes(kind) ? this.#take(kind, routes) : undefined;
    const delay = meet("latency")?.ms ?? 0;
    const isLimited = meet("rateLimit") !== undefined;
    const loss = isLimited ? undefined : meet("loseReply");
    return { delay, isLimited, silence: loss ? (loss.ms ?? MAX_FAULT_MS) : null };
  }

  wait(ms: Millis): Promise<void> {
    if (ms === 0 || this.#isClosed || this.#waiting.size >= MAX_WAITING) return Promise.resolve();
    return new Promise((resolve) => {
      const end = (): void => {
        clearTimeout(timer);
        this.#waiting.delete(end);
        resolve();
      };
      const timer = setTimeout(end, ms);
      this.#waiting.add(end);
    });
  }

  /** Returns what gives each message of the socket its fate, once it and those before have waited. */
  watch(
    socket: WebSocket,
    route: FaultRoute,
    opening: { readonly url: string },
  ): (...request: Parameters<Faults["fateOf"]>) => Promise<Fate> {
    if (isSpared(opening)) return async () => UNHARMED;
    this.#sockets.set(socket, route);
    socket.once("close", () => this.#sockets.delete(socket));
    let earlier: Promise<unknown> = Promise.resolve();
    return (routes, kinds) => {
      const fate = this.fateOf(routes, kinds);
      const due = this.wait(fate.delay);
      const turn = earlier.then(() => due).then(() => fate);
      earlier = turn;
      return turn;
    };
  }

  /** The oldest first. Without a code there is no goodbye, as when a network fails. */
  dropSockets({ route, count, code }: FaultRequest): number {
    const doomed = [...this.#sockets]
      .filter(([socket, own]) => socket.readyState === socket.OPEN && own === (route ?? own))
      .slice(0, count);
    for (const [socket] of doomed) {
      if (code === undefined) socket.terminate();
      else socket.close(code);
    }
    return doomed.length;
  }

  /** A fault for the route goes before one for all routes. */
  #take(kind: ArmedFault["kind"], routes: readonly FaultRoute[]): ArmedFault | undefined {
    const [fault] = [...routes, undefined].flatMap((route) =>
      this.#armed.filter((armed) => armed.kind === kind && armed.route === route),
    );
    if (fault?.count !== undefined && --fault.count === 0) {
      this.#armed = this.#armed.filter((other) => other !== fault);
    }
    return fault;
  }
}

export type SocketFates = ReturnType<Faults["watch"]>;
