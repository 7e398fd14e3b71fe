import type { Hex, Lots, Micros } from "@hl-replica/protocol";
import { CloidTable } from "./cloid-table.ts";
import type { Order, Trader } from "./order.ts";

/** The sums over one side's resting orders from which held margin follows. */
export interface RestingTotals {
  readonly bidLots: Lots;
  readonly bidNtl: Micros;
  readonly askLots: Lots;
  readonly askNtl: Micros;
}

/** One trader's resting orders, oldest first. */
export class OwnOrders<T extends Trader<T>> implements RestingTotals {
  count = 0;
  bidLots: Lots = 0;
  bidNtl: Micros = 0;
  askLots: Lots = 0;
  askNtl: Micros = 0;
  reduceOnlyLots: Lots = 0;

  #oldest: Order<T> | null = null;
  #newest: Order<T> | null = null;
  #byCloid: CloidTable<T> | null = null;

  /** The newest order that carries the cloid. */
  withCloid(cloid: Hex): Order<T> | undefined {
    return this.#byCloid?.get(cloid);
  }

  list(): Order<T>[] {
    const orders: Order<T>[] = [];
    for (let order = this.#oldest; order; order = order.newer) orders.push(order);
    return orders;
  }

  add(order: Order<T>): void {
    order.older = this.#newest;
    if (this.#newest) this.#newest.newer = order;
    else this.#oldest = order;
    this.#newest = order;
    this.count++;
    this.resize(order, order.lots);

    if (order.cloid === null) return;
    this.#byCloid ??= new CloidTable();
    this.#byCloid.add(order, order.cloid);
  }

  remove(order: Order<T>): void {
    const { older, newer } = order;
    if (older) older.newer = newer;
    else this.#oldest = newer;
    if (newer) newer.older = older;
    else this.#newest = older;
    order.older = null;
    order.newer = null;
    this.count--;
    this.resize(order, -order.lots);
    if (order.cloid !== null) this.#byCloid?.remove(order);
  }

  resize(order: Order<T>, change: Lots): void {
    if (order.isBuy) {
      this.bidLots += change;
      this.bidNtl += change * order.px;
    } else {
      this.askLots += change;
      this.askNtl += change * order.px;
    }
    if (order.reduceOnly) this.reduceOnlyLots += change;
  }
}
