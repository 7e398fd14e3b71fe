// The checks that orders of every kind of market share.
import { floorDiv, MICROS_PER_USD } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { orderValue } from "../book/matching.ts";
import { isImmediate } from "../book/order.ts";
import { CENTS_PER_USD } from "../fees/fees.ts";
import type { OrderRejection } from "../wording.ts";
import { isOnTick } from "./order-request.ts";
import type { OpenOrder } from "./participant.ts";

export function screenSizeAndCount(
  ctx: BlockContext,
  order: OpenOrder,
  hasMinimum: boolean,
): OrderRejection | null {
  const { book, markPx, ntlPerUsd } = order.trader.market;
  const minimum = (ctx.rules.minOrderValue / MICROS_PER_USD) * ntlPerUsd;
  if (hasMinimum && orderValue(book, order, markPx) < minimum) return "minTradeNtlRejected";
  const isNew = !isImmediate(order.tif) && order.trigger === null;
  return isNew && hasTooManyOrders(ctx, order) ? "tooManyOpenOrdersRejected" : null;
}

/** Value and funds are checked only when the trigger fires. */
export function screenTrigger(ctx: BlockContext, order: OpenOrder): OrderRejection | null {
  const { trader, trigger } = order;
  if (trader.market.isSettled) return "outcomeSettledRejected";
  if (trigger && !trigger.trail) {
    if (trigger.px === 0 || !isOnTick(trader.market, trigger.px)) return "badTriggerPxRejected";
    if (!isOnTick(trader.market, order.px)) return "tickRejected";
  }
  if (order.isPositionTpsl && trader.closableLots(order.isBuy) === 0) return "reduceOnlyRejected";
  return hasTooManyOrders(ctx, order) ? "tooManyOpenOrdersRejected" : null;
}

/** Over all of the user's markets. Volume raises the limit, but not for reduce-only and triggers. */
function hasTooManyOrders({ state, rules }: BlockContext, order: OpenOrder): boolean {
  const { base, max, usdPerExtra } = rules.openOrders;
  const { openOrders } = order.trader.profile;
  if (openOrders < base) return false;
  if (order.reduceOnly || order.trigger) return true;
  const extra = floorDiv(state.fees.volumeOf(order.trader.user), usdPerExtra * CENTS_PER_USD);
  return openOrders >= Math.min(max, base + extra);
}
