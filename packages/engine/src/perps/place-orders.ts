import {
  type ActionOf,
  type ActionResponse,
  type Address,
  floorDiv,
  formatExact,
  formatUnits,
  MICROS_PER_USD,
  type OrderResponse,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { Order } from "../book/order.ts";
import { BATCH_ERRORS, orderRejectionText, withAsset } from "../wording.ts";
import type { PerpAccount } from "./account.ts";
import { executeOrder } from "./clearing.ts";
import type { Market } from "./market.ts";
import { type OrderRequest, readOrder } from "./order-request.ts";
import type { Position } from "./position.ts";

export function placeOrders(
  ctx: BlockContext,
  user: Address,
  { orders }: ActionOf<"order">,
): ActionResponse {
  if (orders.length === 0) return orderResponse([{ error: BATCH_ERRORS.emptyOrders }]);
  const requests: OrderRequest[] = [];
  for (const wire of orders) {
    const request = readOrder(ctx, wire);
    if (typeof request === "string") return orderResponse([{ error: request }]);
    requests.push(request);
  }

  const account = ctx.state.perps.account(user);
  const statuses = requests.map((request, sub) => {
    ctx.events.startOrder(sub);
    return placeOrder(ctx, account, request);
  });
  return orderResponse(statuses);
}

function placeOrder(ctx: BlockContext, account: PerpAccount, request: OrderRequest): OrderResponse {
  const { market } = request;
  const position = account.position(market);
  const closable = request.reduceOnly ? position.closableLots(request.isBuy) : 0;
  const lots = closable > 0 ? Math.min(closable, request.lots) : request.lots;

  const maxValue = market.maxOrderValue(request.tif);
  if (lots * request.px > maxValue) {
    return { error: BATCH_ERRORS.valueTooLarge(maxValue / MICROS_PER_USD) };
  }

  const order = new Order(market, position, ctx.state.nextOid++, ctx.now, request);
  order.lots = lots;
  const rejection = executeOrder(ctx, order);
  if (!rejection) return acceptance(order);
  const bbo = rejection === "badAloPxRejected" ? bboText(market) : "";
  return { error: withAsset(orderRejectionText(rejection, bbo), market.asset) };
}

function acceptance(order: Order<Position>): OrderResponse {
  const { oid, cloid, takenLots, takenNtl, listing } = order;
  const ids = cloid === null ? { oid } : { oid, cloid };
  if (order.level !== null || takenLots === 0) return { resting: ids };
  const totalSz = formatUnits(takenLots, listing.szDecimals);
  const avgPx = formatUnits(floorDiv(takenNtl, takenLots), listing.pxDecimals);
  return { filled: { totalSz, avgPx, ...ids } };
}

/** An empty side shows as zero. */
function bboText({ book, pxDecimals }: Market): string {
  const bid = formatExact(book.bids.best?.px ?? 0, pxDecimals);
  return `${bid}@${formatExact(book.asks.best?.px ?? 0, pxDecimals)}`;
}

function orderResponse(statuses: OrderResponse[]): ActionResponse {
  return { status: "ok", response: { type: "order", data: { statuses } } };
}
