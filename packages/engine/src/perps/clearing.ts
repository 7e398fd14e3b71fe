import { rebalanceTouched } from "../accounts/shared-collateral.ts";
import type { Clearinghouse } from "../orders/clearinghouse.ts";
import { admitOrder, screenOrder } from "./admission.ts";
import { affordableLots, lotsWithinTier } from "./margin/affordability.ts";
import type { Position } from "./position.ts";
import { settleTrade } from "./settlement.ts";

export const PERP_CLEARING: Clearinghouse<Position> = {
  screen: (ctx, order, hasMinimum) => screenOrder(ctx, order, hasMinimum),

  admit: (_ctx, order) => admitOrder(order),

  tradableLots(ctx, order, px, lots, isTaker) {
    const { trader, isBuy } = order;
    let wanted = order.reduceOnly ? Math.min(lots, trader.closableLots(isBuy)) : lots;
    if (!isTaker) wanted = Math.min(wanted, lotsWithinTier(trader, isBuy));
    return affordableLots(ctx, order, px, wanted, isTaker);
  },

  shortfall({ reduceOnly, trader, isBuy }) {
    if (reduceOnly && trader.closableLots(isBuy) === 0) return "reduceOnlyCanceled";
    return lotsWithinTier(trader, isBuy) === 0 ? "perpMaxPositionCanceled" : "marginCanceled";
  },

  settle(ctx, taker, maker, { lots, px, notes }) {
    settleTrade(ctx, taker, maker, lots, px, notes);
    // At once, or the next maker could count on the same funds of a lending reserve.
    rebalanceTouched(ctx);
  },
};
