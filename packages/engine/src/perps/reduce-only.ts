import type { BlockContext } from "../block/context.ts";
import { cancelOrder } from "../book/matching.ts";
import type { Position } from "./position.ts";

/** Cuts resting reduce-only orders, oldest first, until together they only close the position. */
export function trimReduceOnly({ events }: BlockContext, position: Position): void {
  if (!position.orders?.reduceOnlyLots) return;
  const { book } = position.market;
  const orders = position.orders.list().filter((order) => order.reduceOnly);

  let excess = -position.size;
  for (const order of orders) if (position.closableLots(order.isBuy) > 0) excess += order.lots;

  for (const order of orders) {
    const reduces = position.closableLots(order.isBuy) > 0;
    const cut = reduces ? Math.min(order.lots, excess) : order.lots;
    if (cut <= 0) continue;
    if (reduces) excess -= cut;
    if (cut === order.lots) {
      cancelOrder({ book, events }, order, "reduceOnlyCanceled");
    } else {
      book.shrink(order, cut);
      events.resized(order, order.lots + cut);
    }
  }
}
