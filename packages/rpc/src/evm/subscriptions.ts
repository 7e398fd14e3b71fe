import type { BlockEvents, Hex } from "@hl-replica/protocol";
import type { Peer } from "../ws/peer.ts";
import { newId } from "./filters.ts";
import { type LogFilter, logsIn, WatchedValues } from "./logs.ts";
import { CODE, RpcError } from "./rpc-error.ts";
import { headerJson } from "./shapes.ts";

const MAX_SUBSCRIPTIONS = 1000;

export type Subject = LogFilter | "newHeads" | "newPendingTransactions";

/** Of one socket. */
export class Subscriptions {
  readonly #peer: Peer;
  readonly #subjects = new Map<Hex, Subject>();
  /** What came for those whose id the client has yet to be told. */
  readonly #held = new Map<Hex, string[]>();
  readonly #values = new WatchedValues();
  #heldChars = 0;

  constructor(peer: Peer) {
    this.#peer = peer;
  }

  add(subject: Subject): Hex {
    if (this.#subjects.size === MAX_SUBSCRIPTIONS) {
      throw new RpcError(CODE.limit, `a socket may have ${MAX_SUBSCRIPTIONS} subscriptions`);
    }
    this.#values.add(subject);
    const id = newId();
    this.#subjects.set(id, subject);
    this.#held.set(id, []);
    return id;
  }

  remove(id: Hex): boolean {
    const subject = this.#subjects.get(id);
    if (!subject) return false;
    this.#values.remove(subject);
    this.#release(id);
    return this.#subjects.delete(id);
  }

  /** Sends an answer, and then what was held back for any id in it. */
  answer(text: string): void {
    this.#peer.send(text);
    for (const id of this.#held.keys()) {
      if (!text.includes(id)) continue;
      for (const message of this.#release(id)) this.#peer.send(message);
    }
  }

  publish(events: Partial<BlockEvents>): void {
    for (const [subscription, subject] of this.#subjects) {
      const held = this.#held.get(subscription);
      for (const result of resultsFor(subject, events)) {
        // One that was dropped takes a while to close.
        if (!this.#peer.isOpen) return;
        const params = { subscription, result };
        const text = JSON.stringify({ jsonrpc: "2.0", method: "eth_subscription", params });
        if (!held) this.#peer.send(text);
        else if (this.#peer.keepsUp(this.#heldChars + text.length)) {
          held.push(text);
          this.#heldChars += text.length;
        }
      }
    }
  }

  #release(id: Hex): string[] {
    const messages = this.#held.get(id) ?? [];
    this.#held.delete(id);
    for (const { length } of messages) this.#heldChars -= length;
    return messages;
  }
}

function resultsFor(subject: Subject, events: Partial<BlockEvents>): readonly unknown[] {
  const { evmBlocks = [], evmAdmitted = [] } = events;
  if (subject === "newPendingTransactions") return evmAdmitted;
  return evmBlocks.flatMap<object>(({ block }) =>
    subject === "newHeads" ? headerJson(block) : logsIn(block, subject),
  );
}
