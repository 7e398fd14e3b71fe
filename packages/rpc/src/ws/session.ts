import { STATUS_CODES } from "node:http";
import { field, InputError, messageOf, parseJson, parseShape } from "@hl-replica/protocol";
import { z } from "zod";
import type { EventReaders } from "../backend.ts";
import { answerExchange } from "../exchange.ts";
import { injectedLimit, type SocketFates } from "../faults/faults.ts";
import { HttpError, refusalFor } from "../http-error.ts";
import { answerInfo } from "../info/answer.ts";
import { Turns } from "../turns.ts";
import { message } from "./declare.ts";
import { FEEDS } from "./feeds.ts";
import { CLOSE } from "./peer.ts";
import { type Connection, Subscriptions } from "./subscriptions.ts";

const MAX_ECHO_CHARS = 2000;
const MAX_WAITING_REQUESTS = 20_000;
const MAX_WAITING_BYTES = 32 * 1024 * 1024;
/** Each can hold a page of history, so thousands at once would exhaust memory. */
const MAX_READS_AT_ONCE = 16;

const typed = z.looseObject({ type: z.string() });

const socketRequest = z.discriminatedUnion("method", [
  z.object({ method: z.literal("ping") }),
  z.object({ method: z.enum(["subscribe", "unsubscribe"]), subscription: typed }),
  z.object({
    method: z.literal("post"),
    id: field.uint,
    request: z.object({ type: z.enum(["info", "action"]), payload: z.unknown() }),
  }),
]);

type Post = Extract<z.output<typeof socketRequest>, { method: "post" }>;

/** Answers what one socket sends. */
export class Session {
  readonly #connection: Connection;
  readonly #fates: SocketFates;
  readonly #subscriptions: Subscriptions;
  readonly #turns = new Turns(MAX_READS_AT_ONCE);
  readonly #waiting = { count: 0, bytes: 0 };

  constructor(connection: Connection, fates: SocketFates) {
    this.#connection = connection;
    this.#fates = fates;
    this.#subscriptions = new Subscriptions(connection);
  }

  /** It never rejects. */
  async receive(text: string): Promise<void> {
    const { peer, limits, log } = this.#connection;
    // Asked only now: a close that comes right behind an action must not undo it.
    if (!peer.isOpen) return;
    const waiting = this.#waiting;
    waiting.count++;
    waiting.bytes += text.length;
    try {
      if (waiting.count > MAX_WAITING_REQUESTS || waiting.bytes > MAX_WAITING_BYTES) {
        return peer.drop(CLOSE.policy, "Too many requests are waiting for an answer");
      }
      await limits.messages.take(peer.ip, 1);
      await this.#answer(parseShape(socketRequest, parseJson(text)));
    } catch (error) {
      if (error instanceof HttpError)
        return peer.drop(CLOSE.policy, "Too many messages in one minute");
      if (!(error instanceof InputError) || error.code === "unreadable") {
        log.error({ err: error }, "request failed");
        return peer.drop(CLOSE.failed, "Internal error. The node's log has the cause.");
      }
      if (error.code === "unavailable") return peer.drop(CLOSE.restart, "The node has stopped");
      log.warn({ route: "/ws", cause: messageOf(error).slice(0, 300) }, "request refused");
      // Half of a JSON object would break the clients that look for their request in this text.
      const echo = text.length > MAX_ECHO_CHARS ? `${text.length} characters` : text;
      peer.send(message("error", `Error parsing JSON into valid websocket request: ${echo}`));
    } finally {
      waiting.count--;
      waiting.bytes -= text.length;
    }
  }

  close(): void {
    this.#subscriptions.clear();
  }

  async #answer(request: z.output<typeof socketRequest>): Promise<void> {
    const { peer, backend } = this.#connection;
    if (request.method === "ping") return peer.send('{"channel":"pong"}');
    if (request.method === "post") {
      const route = request.request.type === "action" ? "/exchange" : "/info";
      const { isLimited, silence } = await this.#fates([route, "/ws"], "all");
      const response = await this.#post(request, isLimited);
      if (silence === null) peer.send(message("post", { id: request.id, response }));
      return;
    }
    await this.#fates(["/ws"], ["latency"]);
    const { type } = request.subscription;
    const feed = FEEDS.get(type);
    if (!feed) throw new InputError("badShape", `no subscription has the type ${type}`);
    const subscription = { type, ...feed.normalize(request.subscription) };
    // Both wait their turn, so that they take effect in the order that they were sent.
    const apply = (readers: EventReaders): unknown =>
      request.method === "subscribe"
        ? this.#subscriptions.add(feed, subscription, readers)
        : this.#subscriptions.remove(subscription);
    await this.#turns.run(() => backend.read(apply));
  }

  async #post({ request: { type, payload } }: Post, isLimited: boolean): Promise<object> {
    const { peer, usage, limits, log } = this.#connection;
    try {
      if (++usage.postsUnderWay > limits.postsUnderWay) {
        throw new HttpError(429, `Over ${limits.postsUnderWay} posts are waiting for an answer`);
      }
      if (isLimited) throw injectedLimit();
      if (type === "action") {
        // It follows the subscriptions sent before it, but keeps no turn while its block is made.
        await this.#turns.run(() => {});
        return { type, payload: await answerExchange(this.#connection, payload) };
      }
      const data = await this.#turns.run(
        () => peer.isOpen && answerInfo(this.#connection, payload),
      );
      return { type, payload: { type: parseShape(typed, payload).type, data } };
    } catch (error) {
      const { status, body } = refusalFor(error, "/ws", log);
      return {
        type: "error",
        payload: `${status} ${STATUS_CODES[status]}${body ? `: ${body}` : ""}`,
      };
    } finally {
      usage.postsUnderWay--;
    }
  }
}
