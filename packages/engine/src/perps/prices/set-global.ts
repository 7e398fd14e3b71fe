import {
  type ActionOf,
  type ActionResponse,
  type Address,
  type Millis,
  type Px,
  SECOND,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import { rollRecurringOutcomes } from "../../outcomes/recurring.ts";
import { PRICES_SET, reject } from "../../wording.ts";
import { firstUnbearable } from "../margin/exposure.ts";
import type { Market } from "../market.ts";
import { basisValue, bookPx } from "./book-inputs.ts";
import { hyperpMarkCap, hyperpOracle } from "./hyperp.ts";
import { computedPx, median, type PriceFeed, submittedPx } from "./price-feed.ts";
import { applyPrices, type PriceUpdate } from "./price-update.ts";

const STALE_AFTER: Millis = 10 * SECOND;
const REAPPLY_PERIOD: Millis = 3 * SECOND;
const MAX_BASIS_CORRECTION = 0.5;

interface Update extends PriceUpdate {
  readonly submitted: PriceFeed["submitted"];
}

/** The price action. A price that it leaves out stands as it was last submitted. */
export function setGlobal(
  ctx: BlockContext,
  _validator: Address,
  action: ActionOf<"SetGlobalAction">,
): ActionResponse {
  const { perps } = ctx.state;
  if (action.pxs.length > perps.markets.length) return reject("invalidAsset");
  const nativePx: number | null =
    action.nativePx === null
      ? ctx.state.nativePx
      : submittedPx(action.nativePx, { pxDecimals: USD_DECIMALS });
  if (nativePx === null) return reject("invalidPrice", "HYPE");

  const updates: Update[] = [];
  for (const market of perps.activeMarkets) {
    const [oracle, mark] = action.pxs[market.asset] ?? [];
    const oraclePx = oracle ? submittedPx(oracle, market) : market.feed.submitted.oraclePx;
    const markPx = mark ? submittedPx(mark, market) : market.feed.submitted.markPx;
    if (oraclePx === null || markPx === null) return reject("invalidPrice", market.coin);
    updates.push(updateFrom(market, { oraclePx, markPx }));
  }
  const unbearable = firstUnbearable(perps, updates);
  if (unbearable) return reject("priceTooLarge", unbearable.coin);

  ctx.state.nativePx = nativePx;
  perps.lastPriceAction = ctx.now;
  applyUpdates(ctx, updates);
  return PRICES_SET;
}

/** Keeps triggers and liquidations running while no price action comes. */
export function reapplyStalePrices(ctx: BlockContext): void {
  const { perps } = ctx.state;
  if (ctx.now - perps.lastPriceAction < STALE_AFTER) return;
  if (ctx.now - perps.lastPriceUpdate < REAPPLY_PERIOD) return;
  const updates = perps.activeMarkets.map((market) => updateFrom(market, market.feed.submitted));
  applyUpdates(ctx, firstUnbearable(perps, updates) ? [] : updates);
}

function updateFrom(market: Market, submitted: PriceFeed["submitted"]): Update {
  const { feed } = market;
  if (feed.pricing === "submitted") return { market, submitted, ...submitted };

  const local = bookPx(market);
  const markPx = median([submitted.markPx, feed.mark.median, local]) ?? submitted.markPx;
  if (feed.pricing === "hyperp") {
    const capped = Math.min(markPx, hyperpMarkCap(feed));
    return { market, submitted, oraclePx: hyperpOracle(feed), markPx: capped };
  }
  const implied = local === null ? null : withoutBasis(local, basisValue(feed.basis));
  const oraclePx = median([submitted.oraclePx, feed.spot.median, implied]) ?? submitted.oraclePx;
  return { market, submitted, oraclePx, markPx };
}

/** The spot price that the book implies. */
function withoutBasis(px: Px, basis: number): Px {
  const correction = -basis / (1 + basis);
  return Math.abs(correction) < MAX_BASIS_CORRECTION ? computedPx(px * (1 + correction)) : px;
}

function applyUpdates(ctx: BlockContext, updates: readonly Update[]): void {
  const { perps } = ctx.state;
  const before = perps.lastPriceUpdate;
  for (const { market, submitted } of updates) market.feed.submitted = submitted;
  applyPrices(ctx, perps, updates);
  rollRecurringOutcomes(ctx, before);
}
