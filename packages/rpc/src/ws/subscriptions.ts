import { messageOf, stringifyJson } from "@hl-replica/protocol";
import type { FastifyBaseLogger } from "fastify";
import type { EventReaders } from "../backend.ts";
import { HttpError } from "../http-error.ts";
import type { Service } from "../service.ts";
import { type Feed, message } from "./declare.ts";
import type { Hub } from "./hub.ts";
import { UnknownCoin } from "./market-feeds.ts";
import { CLOSE, type Peer } from "./peer.ts";
import type { Usage } from "./usage.ts";

export interface Connection extends Service {
  readonly peer: Peer;
  readonly hub: Hub;
  readonly usage: Usage;
  readonly log: FastifyBaseLogger;
}

/** With its type first, and then its normalized fields. */
export type Subscription = Readonly<Record<string, unknown>>;

/** What one socket is subscribed to. Clients match an error to its request by the JSON in it. */
export class Subscriptions {
  readonly #connection: Connection;
  /** The user that each is about. */
  readonly #held = new Map<string, string | null>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Must be called between blocks. */
  async add(feed: Feed, subscription: Subscription, readers: EventReaders): Promise<void> {
    const { peer, hub, usage, limits, log } = this.#connection;
    const key = stringifyJson(subscription);
    if (!peer.isOpen) return;
    if (this.#held.has(key)) return peer.send(message("error", `Already subscribed: ${key}`));

    const user = typeof subscription.user === "string" ? subscription.user : null;
    const excess = usage.addSubscription(user, limits);
    if (excess) return peer.send(message("error", `Invalid subscription ${key}: ${excess}`));
    this.#held.set(key, user);
    try {
      const topic = hub.topic(key, readers, () => feed.open(readers, subscription));
      peer.send(message("subscriptionResponse", { method: "subscribe", subscription }));
      await topic.add(peer, readers);
    } catch (error) {
      this.#release(key);
      if (!(error instanceof HttpError)) throw error;
      if (error instanceof UnknownCoin) return peer.drop(CLOSE.policy, "Unknown coin");
      log.warn({ cause: messageOf(error) }, "subscription refused");
      peer.send(
        message("error", `Invalid subscription ${key}${error.body ? `: ${error.body}` : ""}`),
      );
    }
  }

  remove(subscription: Subscription): void {
    const { peer } = this.#connection;
    const key = stringifyJson(subscription);
    if (!this.#held.has(key)) {
      peer.send(message("error", `Already unsubscribed: ${key}`));
      return;
    }
    this.#release(key);
    peer.send(message("subscriptionResponse", { method: "unsubscribe", subscription }));
  }

  clear(): void {
    for (const key of this.#held.keys()) this.#release(key);
  }

  #release(key: string): void {
    const { hub, usage, peer } = this.#connection;
    const user = this.#held.get(key);
    if (user === undefined) return;
    this.#held.delete(key);
    usage.removeSubscription(user);
    hub.leave(key, peer);
  }
}
