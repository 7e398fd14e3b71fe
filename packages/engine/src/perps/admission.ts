import { floorDiv, type Px } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { isImmediate, type Order } from "../book/order.ts";
import type { RestingTotals } from "../book/own-orders.ts";
import { screenSizeAndCount } from "../orders/screening.ts";
import type { OrderRejection } from "../wording.ts";
import { lotsWithinTier, marginAfterClose } from "./margin/affordability.ts";
import { ENTRY_LIMIT, exposure } from "./margin/exposure.ts";
import { heldMargin } from "./margin/held-margin.ts";
import { isThroughOracle, screenOpenInterest } from "./open-interest.ts";
import type { Position } from "./position.ts";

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
  const rejection = screenSizeAndCount(ctx, order, !isExempt);
  if (rejection) return rejection;
  const opensCross = order.trader.isCross && order.lots > closable;
  if (opensCross && market.dex.index > 0 && ctx.state.governance.settings.isHip3CrossOff) {
    return "hip3CrossMarginReduceOnly";
  }
  if (isThroughOracle(order, market.limits.oracleDistance)) return "oracleRejected";
  return screenOpenInterest(ctx, order);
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

// The limit of a market order is only a bound on slippage, and says little about its value.
function marginPx({ trader: { market }, isBuy, px, tif }: Order<Position>): Px {
  const crossed = market.book.crossedLevel(isBuy, px);
  if (!crossed) return px;
  return Math.max(crossed.px, market.markPx, isImmediate(tif) ? 0 : px);
}

/** Filled anew for each order, because a fresh object would box each of its sums. */
const withNewOrder = { bidLots: 0, bidNtl: 0, askLots: 0, askNtl: 0 };

function withOrder(
  resting: RestingTotals,
  { isBuy, lots }: Order<Position>,
  px: Px,
): RestingTotals {
  withNewOrder.bidLots = resting.bidLots + (isBuy ? lots : 0);
  withNewOrder.bidNtl = resting.bidNtl + (isBuy ? lots * px : 0);
  withNewOrder.askLots = resting.askLots + (isBuy ? 0 : lots);
  withNewOrder.askNtl = resting.askNtl + (isBuy ? 0 : lots * px);
  return withNewOrder;
}
