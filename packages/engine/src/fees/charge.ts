import {
  type Address,
  type Builder,
  HUNDRED_PERCENT,
  mulDiv,
  mulDivTrunc,
  type Wei,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { Token } from "../spot/token.ts";
import { CENTS_PER_USD } from "./fees.ts";
import { assess, discounted, referralDiscountPercent } from "./rates.ts";
import { type Tariff, WHOLE } from "./tariff.ts";

/** Millionths, twice discounted. */
const RATE_SCALE = 1e10;

/** One side of a trade, as far as its fee depends on it. */
export interface FeePayer {
  readonly user: Address;
  readonly isTaker: boolean;
  readonly builder: Builder | null;
}

/** In the units of the notional. */
export interface Fee {
  /** With the other two parts. Negative for a rebate. */
  readonly total: number;
  readonly builder: number;
  readonly deployer: number;
}

export const NO_FEE: Fee = { total: 0, builder: 0, deployer: 0 };

export function quoteFee(
  ctx: BlockContext,
  payer: FeePayer,
  notional: number,
  tariff: Tariff,
): Fee {
  const schedule = ctx.rules.fees;
  const account = ctx.state.fees.account(payer.user);
  const owner = account.master ?? account;
  owner.assessment = assess(ctx.state, schedule, owner, ctx.now);
  const { tier, rebate, stakingPercent } = owner.assessment;

  const { isSpot } = tariff;
  const takerRate = isSpot ? tier.spotTaker : tier.taker;
  const makerRate = rebate ?? (isSpot ? tier.spotMaker : tier.maker);
  const listed = payer.isTaker ? takerRate : makerRate;
  const referralPercent = referralDiscountPercent(schedule, account);
  const rate = discounted(discounted(listed, stakingPercent), referralPercent);

  const paid = payer.isTaker ? tariff.taker : tariff.maker;
  const factor = rate < 0 ? tariff.rebate : paid;
  const fee = isSpot
    ? inDoubles(notional, listed, listed < 0 ? [] : [stakingPercent, referralPercent], factor)
    : scaled(notional, rate, factor);
  const deployer = scaled(notional, rate, rate < 0 ? tariff.deployerRebate : tariff.deployerFee);
  const builder = payer.builder ? mulDiv(notional, payer.builder.f, HUNDRED_PERCENT) : 0;
  return { total: fee + builder, builder, deployer };
}

/** Mainnet's spot fees are now and then a wei under the exact product, just as this is. */
function inDoubles(notional: number, rate: number, discounts: number[], factor: number): number {
  const fraction = discounts.reduce((left, percent) => left * (1 - percent / 100), rate / 1e6);
  // Adding zero turns a rebate of -0 into 0.
  return Math.trunc(notional * (fraction * (factor / WHOLE))) + 0;
}

function scaled(notional: number, rate: number, factor: number): number {
  if (factor === 0) return 0;
  if (factor === WHOLE) return mulDivTrunc(notional, rate, RATE_SCALE);
  return Number((BigInt(notional) * BigInt(rate) * BigInt(factor)) / BigInt(RATE_SCALE * WHOLE));
}

/**
 * Books the builder's and the referrer's parts of a fee, and gives what is left for the protocol.
 * One unit of the fee is `unit` wei of the token.
 */
export function shareFee(
  { state: { fees }, rules }: BlockContext,
  { user, builder }: FeePayer,
  fee: Fee,
  token: Token,
  unit: Wei,
): number {
  if (builder && fee.builder > 0) {
    fees.account(builder.b).rewardsIn(token).asBuilder += BigInt(fee.builder) * unit;
  }
  const remainder = fee.total - fee.builder - fee.deployer;
  const { referral, totalVolume } = fees.account(user);
  const { referrerUpToUsd, referrerPercent } = rules.fees;
  if (!referral || remainder <= 0 || totalVolume >= referrerUpToUsd * CENTS_PER_USD)
    return remainder;

  const reward = mulDiv(remainder, referrerPercent, 100);
  const sums = referral.byToken.get(token) ?? { feesPaid: 0n, rewarded: 0n };
  sums.feesPaid += BigInt(remainder) * unit;
  sums.rewarded += BigInt(reward) * unit;
  referral.byToken.set(token, sums);
  referral.referrer.rewardsIn(token).asReferrer += BigInt(reward) * unit;
  return remainder - reward;
}
