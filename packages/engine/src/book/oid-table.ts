import type { Order, Trader } from "./order.ts";

const FIRST_CAPACITY = 64;

/**
 * Resting orders by oid. Oids are handed out in sequence, so their low bits are a perfect hash and
 * recent orders share cache lines. A `Map` rebuilds itself again and again under the same churn.
 */
export class OidTable<T extends Trader<T>> {
  size = 0;
  /** Its length is a power of two. Orders that share a bucket are chained through `sameBucket`. */
  #buckets = new Array<Order<T> | null>(FIRST_CAPACITY).fill(null);

  get(oid: number): Order<T> | undefined {
    let order = this.#buckets[this.#bucketOf(oid)];
    while (order && order.oid !== oid) order = order.sameBucket;
    return order ?? undefined;
  }

  add(order: Order<T>): void {
    if (++this.size > this.#buckets.length) {
      const orders = this.list();
      this.#buckets = new Array<Order<T> | null>(2 * this.#buckets.length).fill(null);
      for (const other of orders) this.#link(other);
    }
    this.#link(order);
  }

  remove(order: Order<T>): void {
    const at = this.#bucketOf(order.oid);
    let before = this.#buckets[at];
    if (before === order) {
      this.#buckets[at] = order.sameBucket;
    } else {
      while (before && before.sameBucket !== order) before = before.sameBucket;
      if (before) before.sameBucket = order.sameBucket;
    }
    order.sameBucket = null;
    this.size--;
  }

  /** In no useful order. */
  list(): Order<T>[] {
    const orders: Order<T>[] = [];
    for (const first of this.#buckets) {
      for (let order = first; order; order = order.sameBucket) orders.push(order);
    }
    return orders;
  }

  #link(order: Order<T>): void {
    const at = this.#bucketOf(order.oid);
    order.sameBucket = this.#buckets[at] ?? null;
    this.#buckets[at] = order;
  }

  #bucketOf(oid: number): number {
    return oid & (this.#buckets.length - 1);
  }
}
