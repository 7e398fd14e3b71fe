import type { BlockContext } from "../block/context.ts";
import { cancel } from "./cancel.ts";
import type { Participant } from "./participant.ts";

/** Must follow a trade: ends or cuts the reduce-only orders that the position no longer needs. */
export function tidyOrders(ctx: BlockContext, position: Participant): void {
  for (const order of position.waiting ? [...position.waiting] : []) {
    // A child whose parent still rests is meant for a position that is yet to come.
    const isNeedless = order.reduceOnly && position.closableLots(order.isBuy) === 0;
    if (isNeedless && !order.family?.parent) cancel(ctx, order, "reduceOnlyCanceled");
  }
  trimReduceOnly(ctx, position);
}

/** Cuts resting reduce-only orders, oldest first, until together they only close the position. */
export function trimReduceOnly(ctx: BlockContext, position: Participant): void {
  if (position.orders?.reduceOnlyLots) cutExcess(ctx, position);
  position.refreshOrders();
}

function cutExcess(ctx: BlockContext, position: Participant): void {
  const orders = position.orders?.list().filter((order) => order.reduceOnly) ?? [];
  let excess = -(position.closableLots(true) + position.closableLots(false));
  for (const order of orders) if (position.closableLots(order.isBuy) > 0) excess += order.lots;

  for (const order of orders) {
    const reduces = position.closableLots(order.isBuy) > 0;
    const cut = reduces ? Math.min(order.lots, excess) : order.lots;
    if (cut <= 0) continue;
    if (reduces) excess -= cut;
    if (cut === order.lots) {
      cancel(ctx, order, "reduceOnlyCanceled");
    } else {
      position.market.book.shrink(order, cut);
      ctx.events.resized(order, order.lots + cut);
    }
  }
}
