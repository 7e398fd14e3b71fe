import type { Address, Hex, OrderView } from "@hl-replica/protocol";
import { orderView } from "../book/order-view.ts";
import { ordersOf } from "../orders/participant.ts";
import type { ExchangeState } from "../state.ts";

/** Newest first, in full. Spot and outcome orders come with the main dex's. */
export function userOrders(state: ExchangeState, user: Address, dex = state.perps): OrderView[] {
  const inSpot = dex.index === 0 ? state.accounts.peek(user).holdings?.values() : null;
  return [...dex.peek(user).positions.values(), ...(inSpot ?? [])]
    .flatMap(ordersOf)
    .sort((a, b) => b.oid - a.oid)
    .map((order) => orderView(order, order.lots));
}

export function openOrders(state: ExchangeState, user: Address, dex = state.perps): object[] {
  return userOrders(state, user, dex).map(basicOrder);
}

/** In any market, by oid or cloid. Of several with one cloid, the newest. */
export function openOrder(
  { accounts }: ExchangeState,
  user: Address,
  id: number | Hex,
): OrderView | null {
  const [order] = accounts
    .peek(user)
    .participants()
    .flatMap(ordersOf)
    .filter(({ oid, cloid }) => oid === id || cloid === id)
    .sort((a, b) => b.oid - a.oid);
  return order ? orderView(order, order.lots) : null;
}

/** An order without what only the frontend needs. */
export function basicOrder(order: OrderView): object {
  const { coin, side, limitPx, sz, oid, timestamp, origSz } = order;
  const extras = { cloid: order.cloid ?? undefined, reduceOnly: order.reduceOnly || undefined };
  return { coin, side, limitPx, sz, oid, timestamp, origSz, ...extras };
}
