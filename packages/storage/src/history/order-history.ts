import type { Address, BookDiff, Hex, Millis, OrderView } from "@hl-replica/protocol";
import { Ring } from "./ring.ts";

export interface OrderRecord {
  readonly order: OrderView;
  readonly status: string;
  readonly statusTimestamp: Millis;
}

interface Entry {
  readonly user: Address;
  record: OrderRecord;
}

/** The latest status of every live order, and of the last `capacity` orders that have ended. */
export class OrderHistory {
  readonly #byOid = new Map<number, Entry>();
  /** The newest oid of each user and cloid. */
  readonly #byCloid = new Map<string, number>();
  readonly #ended: Ring<number>;

  constructor(capacity: number) {
    this.#ended = new Ring(capacity);
  }

  find(user: Address, id: number | Hex): OrderRecord | undefined {
    const oid = typeof id === "number" ? id : this.#byCloid.get(user + id);
    const entry = oid === undefined ? undefined : this.#byOid.get(oid);
    return entry?.user === user ? entry.record : undefined;
  }

  addStatus(user: Address, record: OrderRecord): void {
    const { order, status } = record;
    if (order.cloid && !this.#byOid.has(order.oid)) {
      // A rejected order must not hide a live one that has the same cloid.
      const holder = this.find(user, order.cloid);
      const isHidden = !isLive(status) && holder !== undefined && isLive(holder.status);
      if (!isHidden) this.#byCloid.set(user + order.cloid, order.oid);
    }
    this.#byOid.set(order.oid, { user, record });
    if (!isLive(status)) this.#forget(this.#ended.push(order.oid));
  }

  /** A partial fill has no status of its own; only the book shows what is left. */
  addDiff({ oid, raw_book_diff: change }: BookDiff): void {
    const entry = this.#byOid.get(oid);
    if (change === "remove" || !entry || !isLive(entry.record.status)) return;
    const sz = "new" in change ? change.new.sz : change.update.newSz;
    entry.record = { ...entry.record, order: { ...entry.record.order, sz } };
  }

  #forget(oid: number | undefined): void {
    const entry = oid === undefined ? undefined : this.#byOid.get(oid);
    if (!entry) return;
    const { order } = entry.record;
    this.#byOid.delete(order.oid);
    const key = entry.user + order.cloid;
    if (this.#byCloid.get(key) === order.oid) this.#byCloid.delete(key);
  }
}

function isLive(status: string): boolean {
  return status === "open" || status === "triggered";
}
