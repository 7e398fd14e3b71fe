// The steps that every way of placing an order shares.
import {
  type ActionResponse,
  type Address,
  floorDiv,
  formatExact,
  formatUnits,
  type Lots,
  type OrderResponse,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { takeOid } from "../block/hooks.ts";
import { Order } from "../book/order.ts";
import { SpotMarket } from "../spot/market.ts";
import { BATCH_ERRORS, type OrderRejection, orderRejectionText, withAsset } from "../wording.ts";
import { executeOrder } from "./execution.ts";
import { leaveFamily } from "./family.ts";
import type { OrderRequest } from "./order-request.ts";
import type { OpenOrder, Participant } from "./participant.ts";
import { chargeRestingPriority } from "./priority.ts";
import { screenTrigger } from "./screening.ts";
import { addWaiting } from "./waiting.ts";

/** A reduce-only order is worth no more than the position that it reduces. */
export function valueError(user: Address, request: OrderRequest): string | null {
  const { market, trigger, tif, px } = request;
  const lots = lotsToTrade(market.participant(user), request);
  const maxUsd = market.maxOrderUsd(tif);
  const isTooLarge = lots * (trigger?.isMarket ? trigger.px : px) > maxUsd * market.ntlPerUsd;
  return isTooLarge ? BATCH_ERRORS.valueTooLarge(maxUsd) : null;
}

/** The size of an order that meets the book now. */
export function lotsToTrade(
  position: Participant,
  { isBuy, lots, reduceOnly }: Pick<OrderRequest, "isBuy" | "lots" | "reduceOnly">,
): Lots {
  const closable = reduceOnly ? position.closableLots(isBuy) : 0;
  return closable > 0 ? Math.min(closable, lots) : lots;
}

/** Takes the next oid. */
export function createOrder(ctx: BlockContext, user: Address, request: OrderRequest): OpenOrder {
  const position = request.market.participant(user);
  const order = new Order(request.market, position, takeOid(ctx, ctx.events.sub), ctx.now, request);
  order.trigger = request.trigger;
  if (!request.trigger) order.lots = lotsToTrade(position, request);
  return order;
}

/** `replaced` has already left the book. Its status follows the first of the new order's. */
export function placeOrder(
  ctx: BlockContext,
  order: OpenOrder,
  replaced: OpenOrder | null = null,
): OrderRejection | null {
  if (!order.trigger) {
    const rejection = executeOrder(ctx, order, { kind: "user", replaced });
    if (!rejection && order.tif === "Alo") chargeRestingPriority(ctx, order);
    return rejection;
  }
  const rejection = screenTrigger(ctx, order);
  ctx.events.status(order, rejection ?? "open", order.lots);
  if (replaced) ctx.events.status(replaced, "canceled", replaced.lots);
  if (rejection) leaveFamily(ctx, order, rejection);
  else addWaiting(order);
  return rejection;
}

export function responseFor(order: OpenOrder, rejection: OrderRejection | null): OrderResponse {
  if (rejection) return { error: withAsset(errorFor(order, rejection), order.trader.market.asset) };
  const { oid, cloid, takenLots, takenNtl, listing } = order;
  const ids = cloid === null ? { oid } : { oid, cloid };
  if (order.level !== null || takenLots === 0) return { resting: ids };
  const totalSz = formatUnits(takenLots, listing.szDecimals);
  const avgPx = formatUnits(floorDiv(takenNtl, takenLots), listing.pxDecimals);
  return { filled: { totalSz, avgPx, ...ids } };
}

/** Without the asset. In a quoted bbo, an empty side shows as zero. */
export function errorFor({ trader: { market } }: OpenOrder, rejection: OrderRejection): string {
  if (rejection === "minTradeNtlRejected") {
    return orderRejectionText(
      rejection,
      market instanceof SpotMarket ? `10 ${market.quote.name}` : "$10",
    );
  }
  if (rejection !== "badAloPxRejected") return orderRejectionText(rejection, "");
  const best = (isBuy: boolean): string =>
    formatExact(market.book.best(isBuy)?.px ?? 0, market.pxDecimals);
  return orderRejectionText(rejection, `${best(true)}@${best(false)}`);
}

export function orderResponse(statuses: OrderResponse[]): ActionResponse {
  return { status: "ok", response: { type: "order", data: { statuses } } };
}
