// One connection to /ws. Info requests go over it too, because under --rate-limits they then leave
// the weight of the IP address to the user's own programs.

import { urlOf } from "./http.ts";

/** The node closes a socket that it has sent nothing for a minute. */
const PING_EVERY_MS = 25_000;

/** What tells the messages of two subscriptions of one type apart. */
const SUBJECTS = [
  ["coin", "coin"],
  ["coin", "s"],
  ["interval", "i"],
  ["user", "user"],
  ["dex", "dex"],
] as const;

export interface Subscription {
  readonly type: string;
  readonly [term: string]: string | number | undefined;
}

export interface Listener<Data = unknown> {
  onData(data: Data): void;
  onError(cause: string): void;
}

interface Held {
  readonly subscription: Subscription;
  readonly listeners: Set<Listener>;
}

interface Reply {
  readonly id: number;
  readonly response:
    | { readonly type: "info"; readonly payload: { readonly data: unknown } }
    | { readonly type: "error"; readonly payload: string };
}

type Message =
  | { readonly channel: "post"; readonly data: Reply }
  | { readonly channel: "error"; readonly data: string }
  | { readonly channel: "pong" | "subscriptionResponse" | "activeSpotAssetCtx"; data?: object }
  | object[];

export function socketUrl(route: string): string {
  return urlOf(route).replace(/^http/, "ws");
}

export class Socket {
  /** With the node's reason, if it gave one. */
  readonly closed: Promise<string>;
  /** False if it closed first. */
  readonly opened: Promise<boolean>;
  readonly #socket = new WebSocket(socketUrl("ws"));
  readonly #held = new Map<string, Held>();
  readonly #waiting = new Map<number, Listener>();
  #lastId = 0;
  #isHeard = true;

  constructor() {
    this.#socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    this.closed = new Promise((resolve) => {
      const end = (reason: string): void => {
        clearInterval(pings);
        this.#socket.close();
        for (const { onError } of this.#waiting.values()) onError("The connection was lost.");
        resolve(reason);
      };
      const pings = setInterval(() => {
        // A browser takes minutes to notice that the other end of a socket is gone.
        if (!this.#isHeard) return end("");
        this.#isHeard = false;
        this.#send({ method: "ping" });
      }, PING_EVERY_MS);
      this.#socket.onclose = ({ reason }) => end(reason);
    });
    this.opened = new Promise((resolve) => {
      this.#socket.onopen = () => resolve(true);
      this.closed.then(() => resolve(false));
    });
  }

  info<Answer>(payload: {
    readonly type: string;
    readonly [term: string]: unknown;
  }): Promise<Answer> {
    const id = ++this.#lastId;
    return new Promise<Answer>((onData, reject) => {
      this.#waiting.set(id, { onData, onError: (cause) => reject(new Error(cause)) });
      this.#send({ method: "post", id, request: { type: "info", payload } });
    }).finally(() => this.#waiting.delete(id));
  }

  /** Returns what ends it. */
  subscribe<Data>(subscription: Subscription, listener: Listener<Data>): () => void {
    const key = JSON.stringify(subscription);
    const held = this.#held.get(key) ?? { subscription, listeners: new Set() };
    // Only a new subscription brings the first message that this listener needs.
    if (held.listeners.size > 0) this.#send({ method: "unsubscribe", subscription });
    this.#send({ method: "subscribe", subscription });
    this.#held.set(key, held);
    held.listeners.add(listener);
    return () => {
      held.listeners.delete(listener);
      if (held.listeners.size > 0) return;
      this.#held.delete(key);
      this.#send({ method: "unsubscribe", subscription });
    };
  }

  #send(request: object): void {
    if (this.#socket.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(request));
  }

  #receive(message: Message): void {
    this.#isHeard = true;
    if (Array.isArray(message)) {
      // The explorer's two feeds have no envelope.
      this.#deliver("numTxs" in (message[0] ?? {}) ? "explorerBlock" : "explorerTxs", message);
    } else if (message.channel === "post") {
      const { id, response } = message.data;
      if (response.type === "error") this.#waiting.get(id)?.onError(response.payload);
      else this.#waiting.get(id)?.onData(response.payload.data);
    } else if (message.channel === "error") {
      this.#refuse(message.data);
    } else if (message.data) {
      const { channel, data } = message;
      this.#deliver(channel === "activeSpotAssetCtx" ? "activeAssetCtx" : channel, data);
    }
  }

  #deliver(type: string, data: object): void {
    for (const { subscription, listeners } of this.#held.values()) {
      if (subscription.type !== type || !isAbout(subscription, data)) continue;
      for (const listener of listeners) listener.onData(data);
    }
  }

  #refuse(text: string): void {
    const [, json, cause] = /^Invalid subscription (\{.*?\})(?:: (.*))?$/.exec(text) ?? [];
    if (!json) return;
    const refused: Subscription = JSON.parse(json);
    for (const { subscription, listeners } of this.#held.values()) {
      if (subscription.type !== refused.type || !isAbout(subscription, refused)) continue;
      for (const listener of listeners) listener.onError(cause ?? text);
    }
  }
}

function isAbout(subscription: Subscription, data: object): boolean {
  const entry = Array.isArray(data) ? data[0] : data;
  return SUBJECTS.every(([term, key]) => {
    const [wanted, found] = [subscription[term], entry?.[key]];
    return wanted === undefined || found === undefined || wanted === found;
  });
}
