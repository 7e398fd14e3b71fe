import type { Px } from "@hl-replica/protocol";
import { orderValue } from "../book/matching.ts";
import { isImmediate, type Order } from "../book/order.ts";
import type { RestingTotals } from "../book/own-orders.ts";
import type { Rules } from "../rules.ts";
import type { OrderRejection } from "../wording.ts";
import { ENTRY_LIMIT, exposure } from "./exposure.ts";
import { heldMargin } from "./held-margin.ts";
import type { Position } from "./position.ts";

const NO_ORDERS: RestingTotals = { bidLots: 0, bidNtl: 0, askLots: 0, askNtl: 0 };

export function screenOrder(rules: Rules, order: Order<Position>): OrderRejection | null {
  const { account, market } = order.trader;
  const closable = order.trader.closableLots(order.isBuy);
  if (order.reduceOnly && closable === 0) return "reduceOnlyRejected";
  // A position worth less than the minimum could otherwise never be closed.
  const closesAll = order.lots === closable;
  if (!closesAll && orderValue(market.book, order) < rules.minOrderValue) {
    return "minTradeNtlRejected";
  }
  if (!isImmediate(order.tif) && account.totals.openOrders >= rules.maxOpenOrders) {
    return "tooManyOpenOrdersRejected";
  }
  return null;
}

/** An order must fit as if all of it came to rest. */
export function admitOrder(order: Order<Position>): OrderRejection | null {
  if (order.reduceOnly && isImmediate(order.tif)) return null;
  const { account, market, leverage, lots, table, orders } = order.trader;
  const px = marginPx(order);
  if (exposure(account) + order.lots * px > ENTRY_LIMIT) return "perpMaxPositionRejected";
  if (order.reduceOnly) return null;

  const before = orders ?? NO_ORDERS;
  const after = withOrder(before, order, px);
  const reach = order.isBuy ? lots + after.bidLots : after.askLots - lots;
  if (reach * market.markPx > table.maxNotional(leverage)) return "perpMaxPositionRejected";

  const heldBefore = heldMargin(before, lots, market.markPx, leverage);
  const extra = heldMargin(after, lots, market.markPx, leverage) - heldBefore;
  return extra > 0 && extra > account.available ? "perpMarginRejected" : null;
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
