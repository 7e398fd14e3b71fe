import type { BlockEvents, Hex } from "@hl-replica/protocol";
import type { Peer } from "../ws/peer.ts";
import { newId } from "./filters.ts";
import { type LogFilter, logsIn } from "./logs.ts";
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

  constructor(peer: Peer) {
    this.#peer = peer;
  }

  add(subject: Subject): Hex {
    if (this.#subjects.size === MAX_SUBSCRIPTIONS) {
      throw new RpcError(CODE.limit, `a socket may have ${MAX_SUBSCRIPTIONS} subscriptions`);
    }
    const id = newId();
    this.#subjects.set(id, subject);
    this.#held.set(id, []);
    return id;
  }

  remove(id: Hex): boolean {
    this.#held.delete(id);
    return this.#subjects.delete(id);
  }

  /** Sends an answer, and then what was held back for any id in it. */
  answer(text: string): void {
    this.#peer.send(text);
    for (const [id, messages] of this.#held) {
      if (!text.includes(id)) continue;
      for (const message of messages) this.#peer.send(message);
      this.#held.delete(id);
    }
  }

  publish(events: Partial<BlockEvents>): void {
    for (const [subscription, subject] of this.#subjects) {
      const held = this.#held.get(subscription);
      for (const result of resultsFor(subject, events)) {
        const params = { subscription, result };
        const text = JSON.stringify({ jsonrpc: "2.0", method: "eth_subscription", params });
        if (!held) this.#peer.send(text);
        else if (this.#peer.keepsUp(held.length * text.length)) held.push(text);
      }
    }
  }
}

function resultsFor(subject: Subject, events: Partial<BlockEvents>): readonly unknown[] {
  const { evmBlocks = [], evmAdmitted = [] } = events;
  if (subject === "newPendingTransactions") return evmAdmitted;
  return evmBlocks.flatMap<object>(({ block }) =>
    subject === "newHeads" ? headerJson(block) : logsIn(block, subject),
  );
}
