import { orderView } from "./book/order-view.ts";
import { twapView } from "./perps/orders/twaps.ts";
import type { ExchangeState } from "./state.ts";

/** The state as plain records, for a person to read and compare after a broken invariant. */
export function* dumpState(state: ExchangeState): Generator<object> {
  const { chain, height, time, clockLead, nextOid, perps, fees, staking } = state;
  const { uncoveredLoss, withheld } = perps;
  yield { dumpVersion: 1, chain, height, time, clockLead, nextOid, uncoveredLoss, withheld };
  for (const { coin, oraclePx, markPx, openInterest, isDelisted, book } of perps.markets) {
    yield { coin, oraclePx, markPx, openInterest, isDelisted, lastTradePx: book.lastTradePx };
  }
  for (const account of perps.accounts.values()) {
    const { user, cash } = account;
    const { totalVolume, referrerRewards, builderRewards } = fees.peek(user);
    yield { user, cash, totalVolume, referrerRewards, builderRewards, ...staking.stakes.get(user) };
    for (const position of account.listPositions()) {
      const { market, lots, entryNtl, leverage, isCross, isolatedCash } = position;
      const orders = position.allOrders().map((order) => orderView(order, order.lots));
      yield { user, coin: market.coin, lots, entryNtl, leverage, isCross, isolatedCash, orders };
    }
  }
  for (const twap of perps.twaps.byId.values()) yield { twapId: twap.id, ...twapView(twap) };
}
