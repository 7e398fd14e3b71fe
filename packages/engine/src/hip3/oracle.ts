import {
  type ActionOf,
  type ActionResponse,
  type Address,
  DAY,
  floorDiv,
  type Millis,
  mulDiv,
  type Px,
  SECOND,
  type VariantOf,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { perpAt } from "../markets.ts";
import { MAX_PX } from "../orders/traded-market.ts";
import { firstUnbearable } from "../perps/margin/exposure.ts";
import type { Market } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import { bookPx } from "../perps/prices/book-inputs.ts";
import { median, submittedPx } from "../perps/prices/price-feed.ts";
import { applyPrices, type PriceUpdate } from "../perps/prices/price-update.ts";
import { readCoinPrices } from "../perps/prices/votes.ts";
import { PRICES_SET, reject } from "../wording.ts";
import { isSortedByCoin, operatedDex } from "./authority.ts";
import { type OracleInputs, oracleEvent } from "./oracle-event.ts";

const MIN_INTERVAL: Millis = 2500;
const STALE_AFTER: Millis = 10 * SECOND;
const MAX_MARK_LISTS = 2;
const DAILY_RANGE = 10;
const MAX_CAP_MULTIPLE = 10;
const NO_PRICES: ReadonlyMap<Market, Px> = new Map();

export function setOracle(
  ctx: BlockContext,
  user: Address,
  action: VariantOf<"perpDeploy", "setOracle">,
): ActionResponse {
  const operated = operatedDex(ctx.state, user, action.dex, "setOracle");
  if ("status" in operated) return operated;
  const { dex } = operated;
  if (ctx.now - dex.lastPriceAction < MIN_INTERVAL) return reject("oracleTooOften");
  if (action.markPxs.length > MAX_MARK_LISTS)
    return reject("tooMany", "mark lists", MAX_MARK_LISTS);

  const lists: Map<Market, Px>[] = [];
  for (const entries of [action.oraclePxs, action.externalPerpPxs, ...action.markPxs]) {
    const prices = isSortedByCoin(entries) ? readCoinPrices(dex, entries) : reject("unsorted");
    if ("status" in prices) return prices;
    lists.push(prices);
  }
  const [oracles = NO_PRICES, externals = NO_PRICES, ...marks] = lists;
  const missing = dex.activeMarkets.find((market) => !externals.has(market));
  if (missing) return reject("externalPxMissing", missing.coin);

  const updates = dex.markets.map((market) => {
    const oraclePx = withinDay(ctx, market, oracles.get(market) ?? market.oraclePx);
    const wanted = median([...marks.map((list) => list.get(market)), bookPx(market)]) ?? oraclePx;
    return { market, oraclePx, markPx: limitedMark(ctx, market, wanted) };
  });
  return update(ctx, dex, updates, { oracles, externals, marks });
}

/** After ten seconds without an update, marks move toward their books. That counts as an update. */
export function refreshStaleMarks(ctx: BlockContext): void {
  for (const dex of ctx.state.dexes.all) {
    if (!dex.deployment || ctx.now - dex.lastPriceUpdate < STALE_AFTER) continue;
    const updates = dex.activeMarkets.map((market) => {
      const markPx = limitedMark(ctx, market, bookPx(market) ?? market.markPx);
      return { market, oraclePx: market.oraclePx, markPx };
    });
    const hasMoved = updates.some(({ market, markPx }) => markPx !== market.markPx);
    // With nothing to move, triggers and liquidations still run, but the deployer is not held up.
    if (!hasMoved || update(ctx, dex, updates, null).status === "err") applyPrices(ctx, dex, []);
  }
}

export function forcePrice(
  ctx: BlockContext,
  _validator: Address,
  action: ActionOf<"DevnetSetPriceAction">,
): ActionResponse {
  const market = perpAt(ctx.state, action.asset);
  const settings = market?.dex.deployment?.assets.get(market);
  if (!market || !settings) return reject("invalidAsset");
  const px = submittedPx(action.px, market);
  if (px === null) return reject("invalidPrice", market.coin);
  const updates = [{ market, oraclePx: px, markPx: px }];
  if (firstUnbearable(market.dex, updates)) return reject("priceTooLarge", market.coin);

  settings.dayStart = { day: floorDiv(ctx.now, DAY), px };
  applyPrices(ctx, market.dex, updates);
  return PRICES_SET;
}

function update(
  ctx: BlockContext,
  dex: Perps,
  updates: readonly PriceUpdate[],
  inputs: OracleInputs | null,
): ActionResponse {
  const unbearable = firstUnbearable(dex, updates);
  if (unbearable) return reject("priceTooLarge", unbearable.coin);
  for (const [market, settings] of dex.deployment?.assets ?? []) {
    settings.dayStart = { day: floorDiv(ctx.now, DAY), px: dayStartPx(ctx, market) };
  }
  dex.lastPriceAction = ctx.now;
  applyPrices(ctx, dex, updates);
  ctx.events.oracleUpdates.push(oracleEvent(ctx, dex, inputs));
  return PRICES_SET;
}

function dayStartPx({ now }: BlockContext, market: Market): Px {
  const start = market.dex.deployment?.assets.get(market)?.dayStart;
  return start?.day === floorDiv(now, DAY) ? start.px : market.oraclePx;
}

function withinDay(ctx: BlockContext, market: Market, px: Px): Px {
  const start = dayStartPx(ctx, market);
  return clamp(px, Math.ceil(start / DAILY_RANGE), Math.min(MAX_PX, start * DAILY_RANGE));
}

/** A step of at most 1%, or one unit, that does not take open interest past ten times its cap. */
function limitedMark(ctx: BlockContext, market: Market, wanted: Px): Px {
  const { markPx, openInterest, limits } = market;
  // A halted asset has no position to protect, and must be free to start anew at any price.
  if (market.isDelisted) return withinDay(ctx, market, wanted);
  const step = Math.max(1, mulDiv(markPx, 1, 100));
  const px = clamp(withinDay(ctx, market, wanted), markPx - step, markPx + step);
  return px > markPx && openInterest * px >= MAX_CAP_MULTIPLE * limits.openInterest ? markPx : px;
}

function clamp(px: Px, min: Px, max: Px): Px {
  return Math.max(min, Math.min(max, px));
}
