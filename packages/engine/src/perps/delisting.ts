import type { ActionOf, ActionResponse, Address, Px } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { invariant } from "../invariant.ts";
import { perpAt } from "../markets.ts";
import { clearMarket } from "../orders/close-out.ts";
import { byOwner } from "../orders/participant.ts";
import { OK, reject } from "../wording.ts";
import { liquidateUnhealthy } from "./liquidation/sweep.ts";
import { canBearMark } from "./margin/exposure.ts";
import type { Market } from "./market.ts";
import { writeMark } from "./prices/price-update.ts";
import { assignTrade } from "./settlement.ts";

const SETTLEMENT = { dir: "Settlement", category: "Settlement" } as const;

export function delistAsset(
  ctx: BlockContext,
  _validator: Address,
  { asset }: ActionOf<"DevnetDelistAction">,
): ActionResponse {
  return delist(ctx, perpAt(ctx.state, asset));
}

/** Validators end a market at the last hour's mean oracle. */
export function delist(ctx: BlockContext, market: Market | undefined): ActionResponse {
  if (!market || market.isDelisted) return reject("invalidAsset");
  const px = market.feed.oracleHistory.hourlyMean(ctx.now);
  if (!canBearMark(market, px)) return reject("priceTooLarge", market.coin);
  settleMarket(ctx, market, px);
  return OK;
}

/** Cancels every order, and closes every position at `px`. */
export function settleMarket(ctx: BlockContext, market: Market, px: Px): void {
  market.isDelisted = true;
  market.isHalted = true;
  clearMarket(ctx, market, "delistedCanceled");

  // Whoever cannot bear that price is liquidated first, so that settling leaves no debt.
  market.dex.forgetPreviousMarks();
  writeMark(ctx, market, px);
  liquidateUnhealthy(ctx, market.dex);
  settlePositions(ctx, market);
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
