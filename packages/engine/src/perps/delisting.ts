import type { ActionOf, ActionResponse, Address } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { invariant } from "../invariant.ts";
import { OK, reject } from "../wording.ts";
import { liquidateUnhealthy } from "./liquidation/sweep.ts";
import { canBearMark } from "./margin/exposure.ts";
import type { Market } from "./market.ts";
import { cancel } from "./orders/cancel.ts";
import { endTwap } from "./orders/twap.ts";
import { byOwner } from "./position.ts";
import { writeMark } from "./prices/set-global.ts";
import { assignTrade } from "./settlement.ts";

const SETTLEMENT = { dir: "Settlement", category: "Settlement" } as const;

/** Ends a market: orders are cancelled, and positions settle at the last hour's mean oracle. */
export function delist(
  ctx: BlockContext,
  _validator: Address,
  { asset }: ActionOf<"DevnetDelistAction">,
): ActionResponse {
  const { perps } = ctx.state;
  const market = perps.markets[asset];
  if (!market || market.isDelisted) return reject("invalidAsset");
  const px = market.feed.oracleHistory.hourlyMean(ctx.now);
  if (!canBearMark(market, px)) return reject("priceTooLarge", market.coin);

  market.isDelisted = true;
  for (const twap of perps.twaps.inMarket(market)) endTwap(ctx, twap, "terminated");
  // Waiting orders first, so that a child goes for this reason and not because its parent went.
  const orders = [
    ...market.waiting.values(),
    ...market.book.orders().sort((a, b) => a.oid - b.oid),
  ];
  for (const order of orders) cancel(ctx, order, "delistedCanceled");

  // Whoever cannot bear that price is liquidated first, so that settling leaves no debt.
  perps.forgetPreviousMarks();
  writeMark(ctx, market, px);
  liquidateUnhealthy(ctx);
  settlePositions(ctx, market);
  return OK;
}

function settlePositions(ctx: BlockContext, market: Market): void {
  const holders = [...market.holders].sort(byOwner);
  const shorts = holders.filter(({ lots }) => lots < 0).reverse();
  for (const long of holders) {
    while (long.lots > 0) {
      const short = shorts.at(-1);
      invariant(short, "longs equal shorts");
      assignTrade(ctx, long, short, Math.min(long.size, short.size), market.markPx, SETTLEMENT);
      if (short.lots === 0) shorts.pop();
    }
  }
}
