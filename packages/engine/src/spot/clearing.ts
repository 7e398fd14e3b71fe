import { floorDiv } from "@hl-replica/protocol";
import { sellableLots } from "../lending/portfolio.ts";
import type { Clearinghouse } from "../orders/clearinghouse.ts";
import { screenSizeAndCount } from "../orders/screening.ts";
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
  admit({ state }, { trader, isBuy, lots, px }) {
    const { market, orders, profile } = trader;
    const resting = orders ? orders.bidNtl + orders.askNtl : 0;
    if (resting + lots * px > MAX_SPOT_NTL) return "tooManyOpenOrdersRejected";
    const pocket = new SpotPocket(state, profile, isBuy ? market.quote : market.base, "margin");
    const needed = isBuy ? BigInt(lots * px) : market.weiOf(lots);
    if (needed > pocket.available) return "insufficientSpotBalanceRejected";
    pocket.prepare(needed);
    return null;
  },

  tradableLots({ state }, order, px, lots, isTaker) {
    const { trader, isBuy, takenNtl, label } = order;
    const exact = isTaker ? Math.min(lots, floorDiv(MAX_SPOT_NTL - takenNtl, px)) : lots;
    const sellsCollateral = !isBuy && trader.profile.mode === "portfolioMargin" && label === null;
    return sellsCollateral ? sellableLots(state, trader, px, exact) : exact;
  },

  shortfall: () => "marginCanceled",

  settle: (ctx, taker, maker, trade) => settleSpotTrade(ctx, taker, maker, trade),
};
