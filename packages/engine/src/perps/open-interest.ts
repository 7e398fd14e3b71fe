import { floorDiv, MINUTE } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { isImmediate, type Order } from "../book/order.ts";
import { cancel } from "../orders/cancel.ts";
import type { OrderRejection } from "../wording.ts";
import type { Market } from "./market.ts";
import type { Position } from "./position.ts";

/** At the cap, no order may rest further through the oracle than this. */
const MAX_RESTING_DISTANCE = 0.01;

/** Whether a bid is above the oracle, or an ask below it, by more than a fraction of it. */
export function isThroughOracle({ isBuy, px, trader }: Order<Position>, fraction: number): boolean {
  const { oraclePx } = trader.market;
  return (isBuy ? px - oraclePx : oraclePx - px) > oraclePx * fraction;
}

export function screenOpenInterest(
  { now }: BlockContext,
  order: Order<Position>,
): OrderRejection | null {
  const { market } = order.trader;
  const closable = order.trader.closableLots(order.isBuy);
  const opening = order.lots - closable;

  if (market.isAtOpenInterestCap) {
    if (closable === 0) return "positionIncreaseAtOpenInterestCapRejected";
    if (opening > 0) return "positionFlipAtOpenInterestCapRejected";
    const isTooAggressive = !isImmediate(order.tif) && isThroughOracle(order, MAX_RESTING_DISTANCE);
    return isTooAggressive ? "tooAggressiveAtOpenInterestCapRejected" : null;
  }

  const limit = market.limits.openInterestPerMinute;
  if (opening <= 0 || !Number.isFinite(limit)) return null;
  if (!market.book.crossedLevel(order.isBuy, order.px)) return null;
  const { minute, openInterest } = market.minuteStart;
  const growth = minute === floorDiv(now, MINUTE) ? market.openInterest - openInterest : 0;
  // The makers may be opening too, and open interest counts both sides.
  return (growth + 2 * opening) * market.markPx > limit ? "openInterestIncreaseRejected" : null;
}

export function cancelAtOpenInterestCap(ctx: BlockContext, market: Market): void {
  if (!market.isAtOpenInterestCap) return;
  for (const side of [market.book.bids, market.book.asks]) {
    while (side.best && isThroughOracle(side.best.first, MAX_RESTING_DISTANCE)) {
      cancel(ctx, side.best.first, "openInterestCapCanceled");
    }
  }
}
