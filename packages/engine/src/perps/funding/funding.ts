import {
  AddressTable,
  type FundedMarket,
  FundingPayments,
  formatDouble,
  formatUnits,
  HOUR,
  type Micros,
  type Millis,
  mulDivTrunc,
  SECOND,
} from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../../block/context.ts";
import { byOwner } from "../../orders/participant.ts";
import { liquidateUnhealthy } from "../liquidation/sweep.ts";
import { receivable } from "../margin/exposure.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import type { Position } from "../position.ts";
import { hourlyRate, meanPremium, premiumSample, RATE_DECIMALS, RATE_SCALE } from "./rate.ts";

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
  const markets = perps.activeMarkets;
  const funded: FundedMarket[] = [];
  const addresses = new AddressTable();
  const [users, amounts, lots]: [number[], number[], number[]] = [[], [], []];
  let paidOut = 0n;
  let largest: Position | null = null;

  for (const market of markets) {
    const rate = closeHour(ctx, market);
    for (const position of rate === 0 ? [] : market.holders) {
      const due = mulDivTrunc(-position.lots * market.oraclePx, rate, RATE_SCALE);
      const payment = receivable(perps, position.account, due);
      pay(position, payment);
      paidOut += BigInt(due);
      if (!largest || isLarger(position, largest)) largest = position;
      users.push(addresses.add(position.user));
      amounts.push(payment);
      lots.push(position.lots);
    }
    const { coin, szDecimals } = market;
    const [start, end] = [funded.at(-1)?.end ?? 0, users.length];
    if (end > start)
      funded.push({ coin, szDecimals, rate: formatUnits(rate, RATE_DECIMALS), start, end });
  }
  if (!largest) return;

  // Payments are cut toward zero, so they do not cancel. No event shows who makes up the difference.
  largest.addCash(Number(-paidOut));
  const deltas = new FundingPayments({
    markets: funded,
    addresses,
    users: Int32Array.from(users),
    amounts: Float64Array.from(amounts),
    lots: Float64Array.from(lots),
  });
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

function pay(position: Position, payment: Micros): void {
  position.addCash(payment);
  position.fundingAllTime -= payment;
  position.fundingSinceOpen -= payment;
  position.fundingSinceChange -= payment;
}

function isLarger(a: Position, b: Position): boolean {
  const difference = a.size * a.market.oraclePx - b.size * b.market.oraclePx;
  return difference === 0 ? byOwner(a, b) < 0 : difference > 0;
}
