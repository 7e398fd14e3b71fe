import type { ExchangeState } from "./state.ts";

/** The state as plain records, for a person to read and compare after a broken invariant. */
export function* dumpState(state: ExchangeState): Generator<object> {
  const { chain, height, time, nextOid, perps } = state;
  yield { dumpVersion: 1, chain, height, time, nextOid, collectedFees: perps.collectedFees };
  for (const { coin, oraclePx, markPx, book } of perps.markets) {
    yield { coin, oraclePx, markPx, lastTradePx: book.lastTradePx };
  }
  for (const { user, cash, positions } of perps.accounts.values()) {
    yield { user, cash };
    for (const { market, lots, entryNtl, leverage, orders } of positions.values()) {
      const resting = orders?.list().map(({ oid, isBuy, px, lots }) => ({ oid, isBuy, px, lots }));
      yield { user, coin: market.coin, lots, entryNtl, leverage, resting };
    }
  }
}
