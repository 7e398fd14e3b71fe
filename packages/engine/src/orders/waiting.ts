import { removeSlot } from "../ordered-index.ts";
import type { OpenOrder } from "./participant.ts";

export function isWaiting(order: OpenOrder): boolean {
  return order.trader.market.waiting.get(order.oid) === order;
}

export function addWaiting(order: OpenOrder): void {
  addUnarmed(order);
  if (!order.family?.parent) arm(order);
}

export function addUnarmed(order: OpenOrder): void {
  const position = order.trader;
  position.market.waiting.set(order.oid, order);
  position.waiting ??= new Set();
  position.waiting.add(order);
  position.refresh();
}

/** From now on the mark can fire it. */
export function arm(order: OpenOrder): void {
  const { trigger, trader } = order;
  if (trigger?.trail) trader.market.trailingStops.add(order);
  else if (trigger)
    order.triggerSlot = trader.market.triggers.add(trigger.px, trigger.isAbove, order);
}

export function removeWaiting(order: OpenOrder): void {
  const position = order.trader;
  removeSlot(order.triggerSlot);
  position.market.trailingStops.delete(order);
  position.market.waiting.delete(order.oid);
  position.waiting?.delete(order);
  if (position.waiting?.size === 0) position.waiting = null;
  position.refresh();
}
