import type {
  ActionOf,
  ActionResponse,
  Address,
  ModifyWire,
  OrderResponse,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { isImmediate } from "../book/order.ts";
import { BATCH_ERRORS, OK, type OrderRejection, reject } from "../wording.ts";
import { findOrder, withdraw } from "./cancel.ts";
import { leaveFamily, succeed } from "./family.ts";
import { type OrderRequest, readOrder, readOrders } from "./order-request.ts";
import type { OpenOrder } from "./participant.ts";
import {
  createOrder,
  errorFor,
  orderResponse,
  placeOrder,
  responseFor,
  valueError,
} from "./placement.ts";

/** A text if the target was left alone, or else what became of the new order. */
type Outcome = string | { order: OpenOrder; rejection: OrderRejection | null };

export function modify(
  ctx: BlockContext,
  user: Address,
  action: ActionOf<"modify">,
): ActionResponse {
  const request = readOrder(ctx, action.order);
  if (typeof request === "string") return reject("verbatim", request);
  const outcome = replace(ctx, user, action.oid, request, action.a ?? false);
  if (typeof outcome === "string") return reject("verbatim", outcome);
  return outcome.rejection
    ? reject("modifyFailed", errorFor(outcome.order, outcome.rejection))
    : OK;
}

export function batchModify(
  ctx: BlockContext,
  user: Address,
  { modifies, a: alwaysPlace }: ActionOf<"batchModify">,
): ActionResponse {
  const requests = readOrders(
    ctx,
    modifies.map(({ order }) => order),
  );
  if (typeof requests === "string") return orderResponse([{ error: requests }]);

  const statuses = requests.map((request, sub): OrderResponse => {
    ctx.events.startOrder(sub);
    const outcome = replace(ctx, user, modifies[sub]?.oid ?? 0, request, alwaysPlace ?? false);
    if (typeof outcome === "string") return { error: outcome };
    return responseFor(outcome.order, outcome.rejection);
  });
  return orderResponse(statuses);
}

function replace(
  ctx: BlockContext,
  user: Address,
  id: ModifyWire["oid"],
  request: OrderRequest,
  alwaysPlace: boolean,
): Outcome {
  const { market, trigger, tif, isBuy, px } = request;
  const target = findOrder(market, user, id);
  const isPositionTpsl = trigger !== null && request.reduceOnly && target?.isPositionTpsl === true;
  if (request.lots === 0 && !isPositionTpsl) return BATCH_ERRORS.zeroSize;
  if (target?.trigger?.trail) return BATCH_ERRORS.invalidModify;
  if (!alwaysPlace) {
    if (!target) return BATCH_ERRORS.missingModify;
    const executes = isImmediate(tif) || (tif === "Gtc" && market.book.crossedLevel(isBuy, px));
    if (trigger || executes) return BATCH_ERRORS.invalidModify;
  }
  const position = market.participant(user);
  const tooLarge = valueError(position, request);
  if (tooLarge) return tooLarge;

  // The same fields in the same order as `readOrder` gives, which keeps all that reads them quick.
  const { lots, reduceOnly, cloid, pxText, szText } = request;
  const order = createOrder(ctx, position, {
    market,
    isBuy,
    px,
    lots,
    reduceOnly,
    cloid,
    tif: alwaysPlace ? tif : "Alo",
    builder: target?.builder ?? null,
    trigger,
    pxText,
    szText,
  });
  order.isPositionTpsl = isPositionTpsl;
  if (!target) return { order, rejection: placeOrder(ctx, order) };

  withdraw(ctx, target);
  // A family goes on only with an order that can play the same part in it.
  const isChild = target.family?.parent !== target;
  const fits = isBuy === target.isBuy && (isChild ? trigger && request.reduceOnly : !trigger);
  if (fits) succeed(target, order);
  const rejection = placeOrder(ctx, order, target);
  if (!fits) leaveFamily(ctx, target, "canceled");
  return { order, rejection };
}
