import {
  type ActionOf,
  type ActionResponse,
  type Address,
  type Millis,
  type Px,
  pow10,
  SECOND,
} from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../../block/context.ts";
import type { ExchangeState } from "../../state.ts";
import { OK, type Refusal, reject } from "../../wording.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import { basisValue, bookPx, sampledBasis, sampledLocal } from "./book-inputs.ts";
import { emaValue } from "./ema.ts";
import { computedPx, median, submittedPx } from "./price-feed.ts";

const MEDIAN_PERIOD: Millis = 3 * SECOND;
const VOTE_LIFETIME: Millis = 10 * SECOND;

/** Stores one validator's outside prices, and the mark that follows from them and the book. */
export function voteOnPrices(
  { state, now }: BlockContext,
  validator: Address,
  action: ActionOf<"validatorL1UpdateReferenceOracle">,
): ActionResponse {
  const { perps } = state;
  const spots = readCoinPrices(perps, action.oraclePxs);
  if ("status" in spots) return spots;
  const externals = readCoinPrices(perps, action.externalPerpPxs);
  if ("status" in externals) return externals;

  for (const market of new Set([...spots.keys(), ...externals.keys()])) {
    const { feed } = market;
    const spot = spots.has(market) ? (ownSpotPx(state, market) ?? spots.get(market) ?? null) : null;
    const external = externals.get(market) ?? null;
    // A hyperp has no spot market. Its own oracle takes that place.
    const mark = markVote(
      market,
      feed.pricing === "hyperp" ? market.oraclePx : spot,
      external,
      now,
    );
    if (spot !== null) feed.spot.votes.set(validator, { px: spot, time: now });
    if (external !== null) feed.external.votes.set(validator, { px: external, time: now });
    if (mark !== null) feed.mark.votes.set(validator, { px: mark, time: now });
  }
  return OK;
}

/** In the first block of every three seconds. A price with no fresh vote stays as it is. */
export function refreshMedians(ctx: BlockContext): void {
  if (periodsBegun(ctx, MEDIAN_PERIOD) === 0) return;
  for (const { feed } of ctx.state.perps.activeMarkets) {
    for (const price of [feed.spot, feed.external, feed.mark]) {
      const fresh = [...price.votes.values()].filter(({ time }) => ctx.now - time < VOTE_LIFETIME);
      price.median = median(fresh.map(({ px }) => px)) ?? price.median;
    }
  }
}

/** HYPE and PURR trade chiefly here, so their spot book's mid stands for whatever was sent. */
function ownSpotPx({ spot }: ExchangeState, market: Market): Px | null {
  if (market.coin !== "HYPE" && market.coin !== "PURR") return null;
  const pair = spot.tokenCalled(market.coin)?.usdcPair;
  const midPx = pair?.book.midPx;
  if (!pair || !midPx) return null;
  return computedPx((midPx / pow10(pair.pxDecimals)) * pow10(market.pxDecimals));
}

function markVote(market: Market, spot: Px | null, external: Px | null, now: Millis): Px | null {
  const basis = basisValue(sampledBasis(market, now));
  const inputs = [spot === null ? null : computedPx(spot * (1 + basis)), bookPx(market), external];
  const local = emaValue(sampledLocal(market, now));
  const isOneMissing = inputs.filter((px) => px === null).length === 1;
  if (isOneMissing && local !== null) inputs.push(computedPx(local * pow10(market.pxDecimals)));
  return median(inputs);
}

export function readCoinPrices(
  perps: Perps,
  pairs: readonly [string, string][],
): Map<Market, Px> | Refusal {
  const prices = new Map<Market, Px>();
  for (const [coin, text] of pairs) {
    const market = perps.marketOf(coin);
    if (!market) return reject("unknownCoin", coin);
    const px = submittedPx(text, market);
    if (px === null) return reject("invalidPrice", coin);
    prices.set(market, px);
  }
  return prices;
}
