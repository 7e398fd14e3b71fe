import type { Address, OrderView } from "@hl-replica/protocol";
import { orderView } from "../book/order-view.ts";
import type { ExchangeState } from "../state.ts";

/** Newest first, in full. */
export function userOrders({ perps }: ExchangeState, user: Address): OrderView[] {
  const positions = perps.peek(user).listPositions();
  return positions
    .flatMap((position) => position.allOrders())
    .sort((a, b) => b.oid - a.oid)
    .map((order) => orderView(order, order.lots));
}

export function openOrders(state: ExchangeState, user: Address): object[] {
  return userOrders(state, user).map((order) => {
    const { coin, side, limitPx, sz, oid, timestamp, origSz } = order;
    const extras = { cloid: order.cloid ?? undefined, reduceOnly: order.reduceOnly || undefined };
    return { coin, side, limitPx, sz, oid, timestamp, origSz, ...extras };
  });
}
