import { floorDiv, type Px } from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import { orderValue } from "../../book/matching.ts";
import { isImmediate, type Order } from "../../book/order.ts";
import type { RestingTotals } from "../../book/own-orders.ts";
import { CENTS_PER_USD } from "../../fees/fees.ts";
import type { OrderRejection } from "../../wording.ts";
import { lotsWithinTier, marginAfterClose } from "../margin/affordability.ts";
import { ENTRY_LIMIT, exposure } from "../margin/exposure.ts";
import { heldMargin } from "../margin/held-margin.ts";
import type { Position } from "../position.ts";
import { isThroughOracle, screenOpenInterest } from "./open-interest.ts";
import { isOnTick } from "./order-request.ts";

const NO_ORDERS: RestingTotals = { bidLots: 0, bidNtl: 0, askLots: 0, askNtl: 0 };

export function screenOrder(
  ctx: BlockContext,
  order: Order<Position>,
  hasMinimum: boolean,
): OrderRejection | null {
  const { market } = order.trader;
  const closable = order.trader.closableLots(order.isBuy);
  if (order.reduceOnly && closable === 0) return "reduceOnlyRejected";
  // A position worth less than the minimum could otherwise never be closed.
  const isExempt = !hasMinimum || order.lots === closable;
  if (!isExempt && orderValue(market.book, order, market.markPx) < ctx.rules.minOrderValue) {
    return "minTradeNtlRejected";
  }
  const isNew = !isImmediate(order.tif) && order.trigger === null;
  if (isNew && hasTooManyOrders(ctx, order)) return "tooManyOpenOrdersRejected";
  if (isThroughOracle(order, market.limits.oracleDistance)) return "oracleRejected";
  return screenOpenInterest(ctx, order);
}

/** Value and margin are checked only when the trigger fires. */
export function screenTrigger(ctx: BlockContext, order: Order<Position>): OrderRejection | null {
  const { trader, trigger } = order;
  if (trigger && !trigger.trail) {
    if (trigger.px === 0 || !isOnTick(trader.market, trigger.px)) return "badTriggerPxRejected";
    if (!isOnTick(trader.market, order.px)) return "tickRejected";
  }
  if (order.isPositionTpsl && trader.closableLots(order.isBuy) === 0) return "reduceOnlyRejected";
  return hasTooManyOrders(ctx, order) ? "tooManyOpenOrdersRejected" : null;
}

/** An order must fit as if all of it came to rest. */
export function admitOrder(order: Order<Position>): OrderRejection | null {
  if (order.reduceOnly && isImmediate(order.tif)) return null;
  const { account, market, leverage, lots, orders } = order.trader;
  const px = marginPx(order);
  if (exposure(account) + order.lots * px > ENTRY_LIMIT) return "perpMaxPositionRejected";
  if (order.reduceOnly) return null;

  const before = orders ?? NO_ORDERS;
  const after = withOrder(before, order, px);
  const sideLots = order.isBuy ? after.bidLots : after.askLots;
  if (sideLots > lotsWithinTier(order.trader, order.isBuy)) return "perpMaxPositionRejected";

  const heldBefore = heldMargin(before, lots, market.markPx, leverage);
  const extra = heldMargin(after, lots, market.markPx, leverage) - heldBefore;
  if (extra > 0 && extra > account.available) return "perpMarginRejected";
  return canOpenAtOnce(order, px) ? null : "perpMarginRejected";
}

/** An order can add nothing to held margin and still open a position the moment it arrives. */
function canOpenAtOnce({ trader, isBuy, lots, px: limitPx }: Order<Position>, px: Px): boolean {
  const closable = trader.closableLots(isBuy);
  if (lots <= closable || !trader.market.book.crossedLevel(isBuy, limitPx)) return true;
  const needed = floorDiv((lots - closable) * px, trader.leverage);
  return needed <= marginAfterClose(trader, closable > 0, "initial");
}

/** Volume raises the limit, but not for reduce-only and trigger orders. */
function hasTooManyOrders({ state, rules }: BlockContext, order: Order<Position>): boolean {
  const { base, max, usdPerExtra } = rules.openOrders;
  const { openOrders } = order.trader.account.totals;
  if (openOrders < base) return false;
  if (order.reduceOnly || order.trigger) return true;
  const extra = floorDiv(state.fees.volumeOf(order.trader.user), usdPerExtra * CENTS_PER_USD);
  return openOrders >= Math.min(max, base + extra);
}

// The limit of a market order is only a bound on slippage, and says little about its value.
function marginPx({ trader: { market }, isBuy, px, tif }: Order<Position>): Px {
  const crossed = market.book.crossedLevel(isBuy, px);
  if (!crossed) return px;
  return Math.max(crossed.px, market.markPx, isImmediate(tif) ? 0 : px);
}

function withOrder(
  resting: RestingTotals,
  { isBuy, lots }: Order<Position>,
  px: Px,
): RestingTotals {
  const { bidLots, bidNtl, askLots, askNtl } = resting;
  return isBuy
    ? { bidLots: bidLots + lots, bidNtl: bidNtl + lots * px, askLots, askNtl }
    : { bidLots, bidNtl, askLots: askLots + lots, askNtl: askNtl + lots * px };
}
