// The steps that every way of placing an order shares.
import {
  type ActionResponse,
  floorDiv,
  formatExact,
  formatUnits,
  type Lots,
  type OrderResponse,
  type Px,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { takeOid } from "../block/ids.ts";
import { Order } from "../book/order.ts";
import { SpotMarket } from "../spot/market.ts";
import { BATCH_ERRORS, type OrderRejection, orderRejectionText, withAsset } from "../wording.ts";
import { executeOrder, type Origin } from "./execution.ts";
import { leaveFamily } from "./family.ts";
import type { OrderRequest } from "./order-request.ts";
import type { OpenOrder, Participant } from "./participant.ts";
import { chargeRestingPriority } from "./priority.ts";
import { screenTrigger } from "./screening.ts";
import type { TradedMarket } from "./traded-market.ts";
import { addWaiting } from "./waiting.ts";

const FROM_USER: Origin = { kind: "user", replaced: null };

/** A reduce-only order is worth no more than the position that it reduces. */
export function valueError(position: Participant, request: OrderRequest): string | null {
  const { market, trigger, tif, px } = request;
  const lots = lotsToTrade(position, request);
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
export function createOrder(
  ctx: BlockContext,
  position: Participant,
  request: OrderRequest,
): OpenOrder {
  const order = new Order(request.market, position, takeOid(ctx, ctx.events.sub), ctx.now, request);
  order.trigger = request.trigger;
  order.pxText = request.pxText ?? null;
  order.szText = request.szText ?? null;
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
    const rejection = executeOrder(ctx, order, replaced ? { kind: "user", replaced } : FROM_USER);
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
  if (rejection === "badAloPxRejected") return crossingResponse(order);
  if (rejection) return errorResponse(order, rejection);
  const { oid, cloid, takenLots, takenNtl, listing } = order;
  if (order.level !== null || takenLots === 0) {
    return { resting: cloid === null ? { oid } : { oid, cloid } };
  }
  const totalSz = formatUnits(takenLots, listing.szDecimals);
  const avgPx = formatUnits(floorDiv(takenNtl, takenLots), listing.pxDecimals);
  return { filled: cloid === null ? { totalSz, avgPx, oid } : { totalSz, avgPx, oid, cloid } };
}

function errorResponse(order: OpenOrder, rejection: OrderRejection): OrderResponse {
  return { error: withAsset(errorFor(order, rejection), order.trader.market.asset) };
}

/** Most of mainnet's orders get this answer, and it stays the same until a best price moves. */
const lastCrossings = new WeakMap<TradedMarket, { bid: Px; ask: Px; response: OrderResponse }>();

function crossingResponse(order: OpenOrder): OrderResponse {
  const { market } = order.trader;
  const bid = market.book.best(true)?.px ?? 0;
  const ask = market.book.best(false)?.px ?? 0;
  const last = lastCrossings.get(market);
  if (last?.bid === bid && last.ask === ask) return last.response;
  const response = errorResponse(order, "badAloPxRejected");
  lastCrossings.set(market, { bid, ask, response });
  return response;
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
