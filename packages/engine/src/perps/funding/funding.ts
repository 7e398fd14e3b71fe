import { formatDouble, formatUnits, HOUR, type Millis, SECOND } from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../../block/context.ts";
import { liquidateUnhealthy } from "../liquidation/sweep.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import { payHolders } from "./payment.ts";
import { hourlyRate, meanPremium, premiumSample, RATE_DECIMALS } from "./rate.ts";

const SAMPLE_PERIOD: Millis = 5 * SECOND;

/** Every five seconds. Nothing moves between blocks, so one look serves for all that a gap skipped. */
export function samplePremiums(ctx: BlockContext): void {
  addSamples(ctx, periodsBegun(ctx, SAMPLE_PERIOD));
}

/** The samples of the gap before this block, which belong to the hour that it may close. */
export function sampleSkippedPremiums(ctx: BlockContext): void {
  addSamples(ctx, periodsBegun(ctx, SAMPLE_PERIOD) - 1);
}

export function sampleCurrentPremiums(ctx: BlockContext): void {
  addSamples(ctx, Math.min(1, periodsBegun(ctx, SAMPLE_PERIOD)));
}

function addSamples({ state }: BlockContext, count: number): void {
  const samples = Math.min(count, HOUR / SAMPLE_PERIOD);
  if (samples <= 0) return;
  for (const market of state.dexes.all.flatMap((dex) => dex.activeMarkets)) {
    market.premiums.sum += samples * premiumSample(market);
    market.premiums.count += samples;
  }
}

/** In the first block of each hour, at the oracle that the block before left. */
export function payFunding(ctx: BlockContext): void {
  if (periodsBegun(ctx, HOUR) === 0) return;
  for (const dex of ctx.state.dexes.all) payDex(ctx, dex);
}

function payDex(ctx: BlockContext, perps: Perps): void {
  const rates = perps.activeMarkets.map((market) => ({ market, rate: closeHour(ctx, market) }));
  const deltas = payHolders(perps, rates);
  if (!deltas) return;
  ctx.events.misc({ Funding: { deltas } });
  perps.forgetPreviousMarks();
  liquidateUnhealthy(ctx, perps);
}

function closeHour({ events, now }: BlockContext, market: Market): number {
  const premium = meanPremium(market);
  const rate = hourlyRate(premium, market.funding);
  market.premiums = { sum: 0, count: 0 };
  events.fundingRates.push({
    coin: market.coin,
    fundingRate: formatUnits(rate, RATE_DECIMALS),
    premium: formatDouble(premium),
    time: now,
  });
  return rate;
}
