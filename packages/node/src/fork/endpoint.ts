import {
  describeFault,
  InputError,
  MINUTE,
  type Millis,
  messageOf,
  parseJson,
  SECOND,
} from "@hl-replica/protocol";
import { infoWeight, readAnswer } from "@hl-replica/rpc";
import type { z } from "zod";
import type { Gaps } from "./gaps.ts";
import { type Clock, Pace, WALL_CLOCK } from "./pace.ts";

const TIMEOUT: Millis = 15 * SECOND;
const MAX_AT_ONCE = 8;
const MAX_FAILURES = 4;
const MAX_REFUSALS = 8;
const MAX_PAUSE: Millis = 5 * MINUTE;
/** With which a server says that it has no such request. The official node's is 422. */
const NOT_SERVED = new Set([400, 404, 405, 422, 501]);

export interface Request {
  readonly type: string;
  readonly user?: string;
  readonly dex?: string | undefined;
  readonly coin?: string;
}

export interface EndpointOptions {
  readonly clock?: Clock;
  /** Without it, unless the server is on loopback. */
  readonly isLimited?: boolean;
  readonly timeout?: Millis;
}

type Reply =
  | { readonly status: number; readonly text: string; readonly retryAfter: string | null }
  | { readonly status: null; readonly cause: string };

/** An `/info` route. What it does not serve is a gap; a server that keeps failing is an error. */
export class Endpoint {
  /** All that is ever shown of the URL, whose path and query can hold a key. */
  readonly host: string;
  answered = 0;

  readonly #url: URL;
  readonly #gaps: Gaps;
  readonly #clock: Clock;
  readonly #timeout: Millis;
  readonly #pace: Pace;
  readonly #end = new AbortController();
  /** By type, the status with which it was refused. A type that was once served is asked again. */
  readonly #unserved = new Map<string, number>();
  readonly #served = new Set<string>();
  readonly #queue: (() => void)[] = [];
  #underWay = 0;
  #pendingWeight = 0;

  constructor(url: URL, gaps: Gaps, options: EndpointOptions = {}) {
    const isLoopback = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(url.hostname);
    this.host = url.host;
    this.#url = new URL(url);
    this.#url.pathname = url.pathname.replace(/(?:\/info)?\/?$/, "/info");
    this.#gaps = gaps;
    this.#clock = options.clock ?? WALL_CLOCK;
    this.#timeout = options.timeout ?? TIMEOUT;
    this.#pace = new Pace(this.#clock, options.isLimited ?? !isLoopback);
  }

  /** What the rate limit makes the waiting requests take, and `more` weight after them. */
  timeLeft(more: number): Millis {
    return this.#pace.timeFor(this.#pendingWeight + more);
  }

  /** Requests go in the order in which they are asked. Null, with a gap noted, if there is no answer. */
  async ask<Shape extends z.ZodType>(
    request: Request,
    shape: Shape,
  ): Promise<z.output<Shape> | null> {
    this.#pendingWeight += infoWeight(request);
    if (this.#underWay < MAX_AT_ONCE) this.#underWay++;
    else await new Promise<void>((resolve) => this.#queue.push(resolve));
    try {
      const outcome = await this.#answer(request);
      const read = typeof outcome === "string" ? null : shape.safeParse(outcome.answer);
      if (read?.success) return read.data;
      const cause = read ? `has another shape (${describeFault(read.error)})` : outcome;
      this.#gaps.add(`${request.type} ${cause}`, subjectOf(request));
      return null;
    } finally {
      this.answered++;
      const next = this.#queue.shift();
      if (next) next();
      else this.#underWay--;
    }
  }

  /** Ends the requests that are under way, and those that wait. */
  close(): void {
    this.#end.abort();
  }

  async #answer(request: Request): Promise<{ answer: unknown } | string> {
    const { type } = request;
    const weight = infoWeight(request);
    const refused = this.#served.has(type) ? undefined : this.#unserved.get(type);
    if (refused === undefined) await this.#pace.take(weight, this.#end.signal);
    this.#pendingWeight -= weight;
    const { status, text } = refused ? { status: refused, text: "" } : await this.#persist(request);

    if (NOT_SERVED.has(status)) {
      this.#unserved.set(type, status);
      return `is not served (HTTP ${status})`;
    }
    this.#served.add(type);
    if (text.trim() === "null") return "gave no answer";
    try {
      return { answer: parseJson(text) };
    } catch {
      return "did not answer in JSON";
    }
  }

  /** Until it is answered or plainly not served. */
  async #persist(request: Request): Promise<{ status: number; text: string }> {
    const { signal } = this.#end;
    let failures = 0;
    let refusals = 0;
    for (;;) {
      const reply = await this.#send(request);
      const { status } = reply;
      if (status === 429) {
        const pause =
          this.#pauseFor(reply.retryAfter) ?? Math.min(MINUTE, (2 * SECOND) << refusals);
        if (++refusals === MAX_REFUSALS || pause > MAX_PAUSE) {
          this.#fail(request, `over its rate limit, for ${Math.ceil(pause / SECOND)} s more`);
        }
        this.#pace.backOff(pause);
      } else if (status !== null && isFinal(status, reply.text)) {
        return reply;
      } else {
        const cause = status === null ? reply.cause : `HTTP ${status}`;
        const mayPass = status === null || status === 408 || status >= 500;
        if (!mayPass || ++failures >= MAX_FAILURES) this.#fail(request, cause);
        await this.#clock.sleep((SECOND / 4) << failures, signal);
      }
      await this.#pace.take(infoWeight(request), signal);
    }
  }

  async #send(request: Request): Promise<Reply> {
    this.#end.signal.throwIfAborted();
    const attempt = new AbortController();
    const giveUp = (): void => attempt.abort(new Error(`no answer in ${this.#timeout} ms`));
    const timer = setTimeout(giveUp, this.#timeout);
    this.#end.signal.addEventListener("abort", giveUp);
    try {
      const response = await fetch(this.#url, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(request),
        // A redirect would lead to a host that the user has not named.
        redirect: "manual",
        signal: attempt.signal,
      });
      const retryAfter = response.headers.get("retry-after");
      return { status: response.status, text: await readAnswer(response), retryAfter };
    } catch (error) {
      if (error instanceof RangeError) this.#fail(request, error.message);
      return { status: null, cause: messageOf((error instanceof Error && error.cause) || error) };
    } finally {
      clearTimeout(timer);
      this.#end.signal.removeEventListener("abort", giveUp);
    }
  }

  /** The header gives seconds or a date. */
  #pauseFor(retryAfter: string | null): Millis | null {
    if (retryAfter === null) return null;
    if (/^\d+(?:\.\d+)?$/.test(retryAfter)) return Number(retryAfter) * SECOND;
    const until = Date.parse(retryAfter);
    return Number.isNaN(until) ? null : Math.max(0, until - this.#clock.now());
  }

  #fail({ type }: Request, cause: string): never {
    throw new InputError("unavailable", `--fork: ${this.host} did not answer ${type}: ${cause}`);
  }
}

/** Mainnet answers 500 and null about a dex or coin that it does not know. */
function isFinal(status: number, text: string): boolean {
  return status === 200 || NOT_SERVED.has(status) || (status === 500 && text.trim() === "null");
}

function subjectOf({ user, dex, coin }: Request): string {
  return (
    coin ?? ([user, dex && `dex ${dex}`].filter(Boolean).join(" in ") || "the main dex and spot")
  );
}
