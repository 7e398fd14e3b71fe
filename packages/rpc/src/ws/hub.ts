import type { Millis } from "@hl-replica/protocol";
import type { News } from "@hl-replica/storage";
import type { FastifyBaseLogger } from "fastify";
import type { Backend, EventReaders, Listener } from "../backend.ts";
import type { Channel } from "./declare.ts";
import { CLOSE, type Peer } from "./peer.ts";
import { Topic } from "./topic.ts";

const MIN_REFRESH_PAUSE: Millis = 100;
/** The pause grows with the work, so that views take a fifth of the node's time at most. */
const PAUSE_PER_WORK = 4;

/** Every subscription that someone has, by its normalized text. */
export class Hub implements Listener {
  readonly #backend: Backend;
  readonly #log: FastifyBaseLogger;
  readonly #topics = new Map<string, Topic>();
  #isRefreshPlanned = false;
  #nextRefresh: Millis = 0;

  constructor(backend: Backend, log: FastifyBaseLogger) {
    this.#backend = backend;
    this.#log = log;
  }

  /** Throws, having changed nothing, if the channel cannot be opened or shown. */
  topic(key: string, readers: EventReaders, open: () => Channel): Topic {
    const topic = this.#topics.get(key) ?? new Topic(open());
    topic.send(topic.channel.refresh?.(readers));
    this.#topics.set(key, topic);
    return topic;
  }

  leave(key: string, peer: Peer): void {
    const topic = this.#topics.get(key);
    topic?.subscribers.delete(peer);
    if (topic?.subscribers.size === 0) this.#topics.delete(key);
  }

  onNews(readers: EventReaders, news: News): void {
    this.#sendEach((channel) => channel.onNews?.(news, readers));
    if (this.#isRefreshPlanned || this.#topics.size === 0) return;
    this.#isRefreshPlanned = true;
    // It fails only if the node has stopped, and then the sockets close too.
    const refresh = (): unknown =>
      this.#backend.read((later) => this.#refresh(later)).catch(() => {});
    setTimeout(refresh, Math.max(0, this.#nextRefresh - performance.now())).unref();
  }

  onRewind(): void {
    for (const key of this.#topics.keys()) this.#end(key, CLOSE.restart, "The chain was reverted");
  }

  #refresh(readers: EventReaders): void {
    const start = performance.now();
    this.#isRefreshPlanned = false;
    this.#sendEach((channel) => channel.refresh?.(readers));
    const end = performance.now();
    this.#nextRefresh = end + Math.max(MIN_REFRESH_PAUSE, PAUSE_PER_WORK * (end - start));
  }

  #sendEach(messagesOf: (channel: Channel) => string[] | undefined): void {
    for (const [key, topic] of this.#topics) {
      try {
        topic.send(messagesOf(topic.channel));
      } catch (error) {
        this.#log.error({ err: error, subscription: key }, "feed failed");
        this.#end(key, CLOSE.failed, "Internal error. The node's log has the cause.");
      }
    }
  }

  #end(key: string, code: number, reason: string): void {
    for (const peer of this.#topics.get(key)?.subscribers.keys() ?? []) peer.drop(code, reason);
    this.#topics.delete(key);
  }
}
