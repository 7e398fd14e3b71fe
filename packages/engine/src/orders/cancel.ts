import type { Address, Hex } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { CancelReason } from "../book/matching.ts";
import { leaveFamily } from "./family.ts";
import type { OpenOrder, Participant } from "./participant.ts";
import type { TradedMarket } from "./traded-market.ts";
import { isWaiting, removeWaiting } from "./waiting.ts";

/** An open order of this user, resting or waiting. A cloid names the newest that carries it. */
export function findOrder(
  market: TradedMarket,
  user: Address,
  id: number | Hex,
): OpenOrder | undefined {
  if (typeof id === "number") {
    const order = market.orderWithOid(id);
    return order?.trader.market === market && order.trader.user === user ? order : undefined;
  }
  const position = market.findParticipant(user);
  let newest = position?.orders?.withCloid(id);
  if (!position?.waiting) return newest;
  for (const order of position.waiting) {
    if (order.cloid === id && order.oid > (newest?.oid ?? 0)) newest = order;
  }
  return newest;
}

/** Does nothing to an order that has already ended, as a child has when its parent goes first. */
export function cancel(ctx: BlockContext, order: OpenOrder, reason: CancelReason): void {
  if (!withdraw(ctx, order)) return;
  ctx.events.status(order, reason, order.lots);
  leaveFamily(ctx, order, reason);
}

/** Waiting orders first, so that a child goes for this reason and not because its parent went. */
export function cancelAll(ctx: BlockContext, position: Participant, reason: CancelReason): void {
  for (const order of position.waiting ? [...position.waiting] : []) cancel(ctx, order, reason);
  for (const order of position.orders?.list() ?? []) cancel(ctx, order, reason);
}

/** Takes an order out of the book or the waiting orders, with no status. False if it is in neither. */
export function withdraw({ events }: BlockContext, order: OpenOrder): boolean {
  const position = order.trader;
  if (order.level) {
    position.market.book.remove(order);
    events.removed(order);
    position.refreshOrders();
    return true;
  }
  if (!isWaiting(order)) return false;
  removeWaiting(order);
  return true;
}
