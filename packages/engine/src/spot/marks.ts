import type { BlockContext } from "../block/context.ts";
import { fireTriggers } from "../orders/triggers.ts";
import { checkTwapPrices } from "../orders/twap.ts";
import { median } from "../perps/prices/price-feed.ts";
import type { SpotMarket } from "./market.ts";

/** After a block's actions, marks the spot books that have changed, and fires what that reaches. */
export function markSpotMarkets(ctx: BlockContext): void {
  const { stirred } = ctx.state.spot;
  if (stirred.size === 0) return;
  const markets = new Set([...stirred].flatMap((market) => market.outcome?.sides ?? market));
  stirred.clear();
  for (const market of markets) {
    market.markPx = bookMark(market);
    if (market.markPx === 0) continue;
    market.stats.recordMark(ctx.now, market.markPx);
    fireTriggers(ctx, market);
    checkTwapPrices(ctx, market);
  }
}

/** The median of bid, ask and last trade. An order alone on its side cannot move it. */
function bookMark({ book, markPx }: SpotMarket): number {
  const last = book.lastTradePx ?? (markPx || book.midPx);
  if (last === null) return 0;
  return median([book.best(true)?.px ?? last, book.best(false)?.px ?? last, last]) ?? last;
}
