import {
  formatDouble,
  formatUnits,
  formatUsd,
  HOUR,
  type Millis,
  type Px,
} from "@hl-replica/protocol";
import { nextMultiple } from "../block/context.ts";
import {
  hourlyRate,
  impactPxs,
  meanPremium,
  premiumOf,
  RATE_DECIMALS,
} from "../perps/funding/rate.ts";
import type { Market } from "../perps/market.ts";
import type { ExchangeState } from "../state.ts";

export function assetCtxs({ perps, time }: ExchangeState, dex = perps): object[] {
  return dex.markets.map((market) => assetCtx(market, time));
}

/** Only this venue's rates: the node knows no other. */
export function predictedFundings({ perps, time }: ExchangeState): object[] {
  const nextFundingTime = nextMultiple(time, HOUR);
  return perps.activeMarkets.map((market) => {
    const prediction = {
      fundingRate: runningRate(market),
      nextFundingTime,
      fundingIntervalHours: 1,
    };
    return [market.coin, [["HlPerp", prediction]]];
  });
}

export function perpsAtOpenInterestCap({ perps }: ExchangeState, dex = perps): string[] {
  return dex.markets.filter((market) => market.isAtOpenInterestCap).map(({ coin }) => coin);
}

export function assetCtx(market: Market, time: Millis): object {
  const { oraclePx, szDecimals, book } = market;
  const price = (px: Px): string => formatUnits(px, market.pxDecimals);
  const day = market.stats.lastDay(time);
  const [bid, ask] = impactPxs(market);
  const hasImpact = bid !== null && ask !== null;
  return {
    funding: runningRate(market),
    openInterest: formatUnits(market.openInterest, szDecimals),
    prevDayPx: price(day.prevDayPx),
    dayNtlVlm: formatUsd(day.notional),
    premium: hasImpact ? formatDouble(premiumOf(oraclePx, bid, ask, market.funding.isHip3)) : null,
    oraclePx: price(oraclePx),
    markPx: price(market.markPx),
    midPx: book.midPx === null ? null : price(book.midPx),
    impactPxs: hasImpact ? [price(bid), price(ask)] : null,
    dayBaseVlm: formatUnits(day.lots, szDecimals),
  };
}

/** The rate that the running hour would pay if it ended now. */
function runningRate(market: Market): string {
  const rate = market.isDelisted ? 0 : hourlyRate(meanPremium(market), market.funding);
  return formatUnits(rate, RATE_DECIMALS);
}
