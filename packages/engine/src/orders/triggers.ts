import { type Lots, mulDiv, type Px, roundToTick } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { Order, type Trigger } from "../book/order.ts";
import { executeOrder } from "./execution.ts";
import { succeed } from "./family.ts";
import { byOwner, type OpenOrder } from "./participant.ts";
import { lotsToTrade } from "./placement.ts";
import type { TradedMarket } from "./traded-market.ts";
import { followMark } from "./trailing-stop.ts";
import { isWaiting, removeWaiting } from "./waiting.ts";

const MARKET_SLIPPAGE_PERCENT = 10;

/** Runs the triggers that the mark has reached: the smallest first, by its size as the action began. */
export function fireTriggers(ctx: BlockContext, market: TradedMarket): void {
  const reached = market.triggers.takeReached(market.markPx);
  for (const order of market.trailingStops) if (followMark(order)) reached.push(order);

  const queue = reached
    .map((order) => ({ order, lots: effectiveLots(order) }))
    .sort(
      (a, b) =>
        a.lots - b.lots || byOwner(a.order.trader, b.order.trader) || a.order.oid - b.order.oid,
    );
  for (const { order } of queue) {
    if (order.trigger && isWaiting(order)) fire(ctx, order, order.trigger);
  }
}

/** The limit of a market order that is allowed `percent` of slippage from `px`. */
export function slippagePx(market: TradedMarket, isBuy: boolean, px: Px, percent: number): Px {
  const limit = mulDiv(px, isBuy ? 100 + percent : 100 - percent, 100);
  return roundToTick(limit, market, isBuy ? "down" : "up");
}

export function marketLimitPx(market: TradedMarket, isBuy: boolean, triggerPx: Px): Px {
  return slippagePx(market, isBuy, triggerPx, MARKET_SLIPPAGE_PERCENT);
}

/** A position TP/SL of size zero stands for the whole position. */
function effectiveLots(order: OpenOrder): Lots {
  const { trader, isBuy, lots } = order;
  return lots === 0 ? trader.closableLots(isBuy) : lotsToTrade(trader, order);
}

function fire(ctx: BlockContext, waiting: OpenOrder, trigger: Trigger): void {
  const { trader, isBuy, oid, tif, reduceOnly, cloid, builder } = waiting;
  removeWaiting(waiting);
  waiting.timestamp = ctx.now;
  ctx.events.status(waiting, "triggered", waiting.lots);

  const px = trigger.isMarket ? marketLimitPx(trader.market, isBuy, trigger.px) : waiting.px;
  const lots = effectiveLots(waiting);
  const terms = { isBuy, px, lots: waiting.lots || lots, tif, reduceOnly, cloid, builder };
  const order = new Order(trader.market, trader, oid, ctx.now, terms);
  order.lots = lots;
  order.trigger = trigger;
  order.hasFired = true;
  order.isPositionTpsl = waiting.isPositionTpsl;
  succeed(waiting, order);
  executeOrder(ctx, order, { kind: "trigger", waiting });
}
