import type { Px } from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import { fireTriggers } from "../../orders/triggers.ts";
import { checkTwapPrices } from "../../orders/twap.ts";
import { liquidateUnhealthy } from "../liquidation/sweep.ts";
import { recordMark } from "../margin/exposure.ts";
import type { Market } from "../market.ts";
import { cancelAtOpenInterestCap } from "../open-interest.ts";
import type { Perps } from "../perps.ts";
import { sampledBasis, sampledLocal } from "./book-inputs.ts";

export interface PriceUpdate {
  readonly market: Market;
  readonly oraclePx: Px;
  readonly markPx: Px;
}

export function writeMark({ now }: BlockContext, market: Market, px: Px): void {
  if (px === market.markPx) return;
  market.dex.setMark(market, px);
  recordMark(market);
  market.stats.recordMark(now, px);
}

/** Writes one dex's new prices, and runs all that they set off. */
export function applyPrices(ctx: BlockContext, dex: Perps, updates: readonly PriceUpdate[]): void {
  const { now } = ctx;
  dex.lastPriceUpdate = now;
  dex.forgetPreviousMarks();
  for (const { market, oraclePx, markPx } of updates) {
    const { feed } = market;
    market.oraclePx = oraclePx;
    writeMark(ctx, market, markPx);
    feed.oracleHistory.record(now, oraclePx);
    feed.basis = sampledBasis(market, now);
    feed.local = sampledLocal(market, now);
  }

  // Stops go first, so that one which the same move has reached can still save its position.
  for (const market of dex.activeMarkets) {
    cancelAtOpenInterestCap(ctx, market);
    fireTriggers(ctx, market);
    checkTwapPrices(ctx, market);
  }
  liquidateUnhealthy(ctx, dex);
}
