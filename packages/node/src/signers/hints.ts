// A hint is a number that tends to be the same for the actions of one signer. It only chooses which
// key is tried first, so a wrong or colliding one costs time and nothing else.
import type { Address, BlockEvents, Hex, SignedAction } from "@hl-replica/protocol";
import { NO_HINT } from "./task.ts";

/** Two megabytes in all. */
const OWNER_SLOTS = 1 << 18;

/** An oid or a cloid. */
type OrderId = number | Hex;

export class Hints {
  /** For each slot: the key of an order's id, then its user's hint. A newer order takes it over. */
  readonly #owners = new Int32Array(2 * OWNER_SLOTS);

  /** Remembers whose the orders are that have come to rest, since their users will cancel them. */
  learn(statuses: BlockEvents["orderStatuses"]): void {
    for (const { status, user, order } of statuses) {
      if (status !== "open") continue;
      const hint = accountHint(user);
      this.#setOwner(order.oid, hint);
      if (order.cloid) this.#setOwner(order.cloid, hint);
    }
  }

  /** `user` is the one that a file names for the action. */
  of({ action, vaultAddress }: SignedAction, user?: Address | null): number {
    const account = user ?? vaultAddress;
    if (account) return accountHint(account);
    switch (action.type) {
      case "order": {
        // Makers quote the same size again and again.
        const [first] = action.orders;
        return first ? mix(first.a, first.s) : NO_HINT;
      }
      case "cancel": {
        const [first] = action.cancels;
        return this.#ownerOf(first?.o) || mix(first?.a ?? 0, "oid");
      }
      case "cancelByCloid": {
        const [first] = action.cancels;
        return this.#ownerOf(first?.cloid) || mix(first?.asset ?? 0, "cloid");
      }
      case "modify":
        return this.#ownerOf(action.oid);
      case "batchModify":
        return this.#ownerOf(action.modifies[0]?.oid);
      default:
        return NO_HINT;
    }
  }

  #ownerOf(id: OrderId | undefined): number {
    if (id === undefined) return NO_HINT;
    const key = keyOf(id);
    const at = 2 * (key % OWNER_SLOTS);
    return this.#owners[at] === key ? (this.#owners[at + 1] ?? NO_HINT) : NO_HINT;
  }

  #setOwner(id: OrderId, hint: number): void {
    const key = keyOf(id);
    const at = 2 * (key % OWNER_SLOTS);
    this.#owners[at] = key;
    this.#owners[at + 1] = hint;
  }
}

function accountHint(account: Address): number {
  return mix(0, account.slice(-10));
}

function keyOf(id: OrderId): number {
  return typeof id === "number" ? id % 2 ** 30 : mix(0, id);
}

/** FNV-1a, cut to the 30 bits that make a small integer in V8. */
function mix(seed: number, text: string): number {
  let hash = Math.imul(seed + 1, 0x9e3779b1);
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 2;
}
