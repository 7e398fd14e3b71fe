import { floorDiv, type Lots, type Px } from "@hl-replica/protocol";
import { BookSide, type Level } from "./book-side.ts";
import { OidTable } from "./oid-table.ts";
import type { Order, Trader } from "./order.ts";
import { OwnOrders } from "./own-orders.ts";

/** The resting orders of one market in price-time priority. It knows nothing of money. */
export class Book<T extends Trader<T>> {
  readonly bids = new BookSide<T>(true);
  readonly asks = new BookSide<T>(false);
  lastTradePx: Px | null = null;

  readonly #byOid = new OidTable<T>();

  get orderCount(): number {
    return this.#byOid.size;
  }

  /** The mean of the best bid and ask, rounded down. */
  get midPx(): Px | null {
    const bid = this.best(true);
    const ask = this.best(false);
    return bid && ask ? floorDiv(bid.px + ask.px, 2) : null;
  }

  best(isBuy: boolean): Level<T> | undefined {
    return isBuy ? this.bids.best : this.asks.best;
  }

  /** The bids or the asks, best first. */
  levels(isBuy: boolean): Iterable<Level<T>> {
    return (isBuy ? this.bids : this.asks).levels();
  }

  orders(): Order<T>[] {
    return this.#byOid.list();
  }

  withOid(oid: number): Order<T> | undefined {
    return this.#byOid.get(oid);
  }

  /** The level that an order at this price would trade with first, if any. */
  crossedLevel(isBuy: boolean, px: Px): Level<T> | null {
    const best = this.best(!isBuy);
    if (!best) return null;
    return (isBuy ? px >= best.px : px <= best.px) ? best : null;
  }

  /** Rests an order at the back of its level, or ahead of the order that it has `passed`. */
  add(order: Order<T>, passed: Order<T> | null = null): void {
    const side = order.isBuy ? this.bids : this.asks;
    if (passed) side.enqueueBefore(order, passed);
    else side.enqueue(order);
    this.#byOid.add(order);
    order.trader.orders ??= new OwnOrders();
    order.trader.orders.add(order);
  }

  remove(order: Order<T>): void {
    (order.isBuy ? this.bids : this.asks).dequeue(order);
    this.#byOid.remove(order);
    const { trader } = order;
    trader.orders?.remove(order);
    if (trader.orders?.count === 0) trader.orders = null;
  }

  trade(maker: Order<T>, lots: Lots, px: Px): void {
    this.shrink(maker, lots);
    this.lastTradePx = px;
  }

  /** Takes lots off a resting order, which keeps its place in the queue. */
  shrink(order: Order<T>, lots: Lots): void {
    order.lots -= lots;
    order.trader.orders?.resize(order, -lots);
  }
}
