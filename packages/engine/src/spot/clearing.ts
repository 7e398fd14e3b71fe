import { floorDiv, type Lots, type Px } from "@hl-replica/protocol";
import type { Order } from "../book/order.ts";
import { buyableLots, sellableLots } from "../lending/pledge.ts";
import { repayFromOwn } from "../lending/portfolio.ts";
import type { Clearinghouse } from "../orders/clearinghouse.ts";
import { screenSizeAndCount } from "../orders/screening.ts";
import type { ExchangeState } from "../state.ts";
import { SpotPocket } from "../transfers/pockets.ts";
import type { Holding } from "./market.ts";
import { settleSpotTrade } from "./settlement.ts";

/** $80 million in quote wei. One trader's sums in one market stay below it, and so stay exact. */
export const MAX_SPOT_NTL = 8e15;

export const SPOT_CLEARING: Clearinghouse<Holding> = {
  screen(ctx, order, hasMinimum) {
    if (order.trader.market.isSettled) return "outcomeSettledRejected";
    return screenSizeAndCount(ctx, order, hasMinimum);
  },

  /** A buy needs its whole value at its limit, so whatever rests is always paid for. */
  admit({ state }, order) {
    const { trader, isBuy, lots, px } = order;
    const { market, orders, profile } = trader;
    const resting = orders ? orders.bidNtl + orders.askNtl : 0;
    if (resting + lots * px > MAX_SPOT_NTL) return "tooManyOpenOrdersRejected";
    const pocket = new SpotPocket(state, profile, isBuy ? market.quote : market.base, "margin");
    const needed = isBuy ? BigInt(lots * px) : market.weiOf(lots);
    if (needed > pocket.available) return "insufficientSpotBalanceRejected";
    // The match would find this too, but by then the funds would have left their reserve.
    const level = profile.mode === "portfolioMargin" ? market.book.crossedLevel(isBuy, px) : null;
    if (level && payableLots(state, order, level.px, Math.min(lots, level.first.lots)) === 0) {
      return "insufficientSpotBalanceRejected";
    }
    pocket.prepare(needed);
    return null;
  },

  tradableLots({ state }, order, px, lots, isTaker) {
    const exact = isTaker ? Math.min(lots, floorDiv(MAX_SPOT_NTL - order.takenNtl, px)) : lots;
    return payableLots(state, order, px, exact);
  },

  shortfall: () => "marginCanceled",

  settle(ctx, taker, maker, trade) {
    settleSpotTrade(ctx, taker, maker, trade);
    // At once, or the seller's next fill would count on repaying the same debt.
    for (const { isBuy, trader } of [taker, maker]) {
      const { profile, market } = trader;
      if (!isBuy && profile.mode === "portfolioMargin")
        repayFromOwn(ctx.state, profile, market.quote);
    }
  },
};

/** Only under portfolio margin can a spot balance be pledged, and never against the protocol's orders. */
function payableLots(state: ExchangeState, order: Order<Holding>, px: Px, lots: Lots): Lots {
  const { trader, isBuy, label } = order;
  if (trader.profile.mode !== "portfolioMargin" || label !== null) return lots;
  return (isBuy ? buyableLots : sellableLots)(state, trader, px, lots);
}
