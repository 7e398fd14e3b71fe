import {
  type Address,
  type Builder,
  DAY,
  floorDiv,
  HUNDRED_PERCENT,
  type Micros,
  mulDiv,
  mulDivTrunc,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { receivable } from "../perps/margin/exposure.ts";
import type { Perps } from "../perps/perps.ts";
import { CENTS_PER_USD } from "./fees.ts";
import { assess, discounted, referralDiscountPercent } from "./rates.ts";

/** Receives every fee that is not a builder's or a referrer's. */
export const ASSISTANCE_FUND: Address = `0x${"fe".repeat(20)}`;

/** Millionths, twice discounted. */
const RATE_SCALE = 1e10;
const MICROS_PER_CENT = 10_000;

/** One side of a trade, as far as its fee depends on it. */
export interface FeePayer {
  readonly user: Address;
  readonly isTaker: boolean;
  readonly builder: Builder | null;
}

export interface Fee {
  /** With the builder's part. Negative for a rebate. */
  readonly total: Micros;
  readonly builder: Micros;
}

export function quoteFee(ctx: BlockContext, payer: FeePayer, notional: Micros): Fee {
  const schedule = ctx.rules.fees;
  const account = ctx.state.fees.account(payer.user);
  account.assessment = assess(ctx.state, schedule, account, ctx.now);
  const { tier, rebate, stakingPercent } = account.assessment;

  const staked = discounted(payer.isTaker ? tier.taker : (rebate ?? tier.maker), stakingPercent);
  const rate = discounted(staked, referralDiscountPercent(schedule, account));
  const builder = payer.builder ? mulDiv(notional, payer.builder.f, HUNDRED_PERCENT) : 0;
  return { total: mulDivTrunc(notional, rate, RATE_SCALE) + builder, builder };
}

export function collectFee(perps: Perps, amount: Micros): void {
  const fund = perps.account(ASSISTANCE_FUND);
  fund.addCash(receivable(perps, fund, amount));
}

/** Counts the volume and pays the fee out to its receivers. The caller takes it from the payer. */
export function chargeFee(ctx: BlockContext, payer: FeePayer, notional: Micros): Fee {
  const { fees, perps } = ctx.state;
  const schedule = ctx.rules.fees;
  const account = fees.account(payer.user);
  const fee = quoteFee(ctx, payer, notional);

  let remainder = fee.total - fee.builder;
  if (payer.builder) fees.account(payer.builder.b).builderRewards += fee.builder;
  const { referral } = account;
  if (referral && remainder > 0 && account.totalVolume < schedule.referrerUpToUsd * CENTS_PER_USD) {
    const reward = mulDiv(remainder, schedule.referrerPercent, 100);
    referral.feesPaid += remainder;
    referral.rewarded += reward;
    referral.referrer.referrerRewards += reward;
    remainder -= reward;
  }
  collectFee(perps, remainder);

  const day = floorDiv(ctx.now, DAY);
  const volume = floorDiv(notional, MICROS_PER_CENT);
  account.totalVolume += volume;
  account.volumes.add(day, volume, payer.isTaker);
  fees.exchange.add(day, volume, payer.isTaker);
  return fee;
}
