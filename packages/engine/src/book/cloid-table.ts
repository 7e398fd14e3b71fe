import type { Hex } from "@hl-replica/protocol";
import type { Order, Trader } from "./order.ts";

/**
 * One trader's resting orders by cloid. A `Map` is dear to make for the one or two that most have,
 * and reads the text of every order that it passes. Cloids that are chosen to collide cost at most a
 * walk over the trader's own orders in one market, as equal ones do.
 */
export class CloidTable<T extends Trader<T>> {
  #size = 0;
  /** Its length is a power of two, and it is at most half full. A bucket's orders are chained newest first. */
  #buckets: (Order<T> | null)[] = [null, null, null, null];

  /** Mainnet lets orders share a cloid. This gives the newest. */
  get(cloid: Hex): Order<T> | undefined {
    const hash = hashOf(cloid);
    let order = this.#buckets[hash & (this.#buckets.length - 1)];
    while (order && !(order.cloidHash === hash && order.cloid === cloid)) {
      order = order.sameCloidBucket;
    }
    return order ?? undefined;
  }

  add(order: Order<T>, cloid: Hex): void {
    if (2 * ++this.#size > this.#buckets.length) this.#grow();
    order.cloidHash = hashOf(cloid);
    this.#link(order);
  }

  remove(order: Order<T>): void {
    const at = order.cloidHash & (this.#buckets.length - 1);
    let before = this.#buckets[at];
    if (before === order) {
      this.#buckets[at] = order.sameCloidBucket;
    } else {
      while (before && before.sameCloidBucket !== order) before = before.sameCloidBucket;
      if (before) before.sameCloidBucket = order.sameCloidBucket;
    }
    order.sameCloidBucket = null;
    this.#size--;
  }

  #grow(): void {
    const orders: Order<T>[] = [];
    for (const newest of this.#buckets) {
      for (let order = newest; order; order = order.sameCloidBucket) orders.push(order);
    }
    this.#buckets = new Array<Order<T> | null>(4 * this.#buckets.length).fill(null);
    for (const order of orders.reverse()) this.#link(order);
  }

  #link(order: Order<T>): void {
    const at = order.cloidHash & (this.#buckets.length - 1);
    order.sameCloidBucket = this.#buckets[at] ?? null;
    this.#buckets[at] = order;
  }
}

/** FNV-1a, with its high bits folded down. */
function hashOf(cloid: Hex): number {
  let hash = 0;
  for (let at = 2; at < cloid.length; at++)
    hash = Math.imul(hash ^ cloid.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) >> 1;
}
