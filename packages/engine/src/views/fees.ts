import {
  type Address,
  DAY,
  floorDiv,
  formatUnits,
  formatUsd,
  millisToTime,
} from "@hl-replica/protocol";
import { CENTS_PER_USD, type Cents, type FeeAccount, TIER_DAYS } from "../fees/fees.ts";
import { assess, discounted, referralDiscountPercent } from "../fees/rates.ts";
import type { FeeSchedule, FeeTier } from "../fees/schedule.ts";
import { HYPE_DECIMALS } from "../staking/staking.ts";
import type { ExchangeState } from "../state.ts";

/** HYPE's supply is 10^9, so one basis point of it is 10^5. */
const SUPPLY_BPS_DECIMALS = 5;
const RATE_DECIMALS = 6;

export function userFees(state: ExchangeState, user: Address): object {
  const schedule = state.rules.fees;
  const account = state.fees.peek(user);
  const { tier, rebate, stakingPercent } = assess(state, schedule, account, state.time);
  const rate = (base: number): string =>
    formatUnits(discounted(base, stakingPercent), RATE_DECIMALS + 2);
  const staked = Number(state.staking.stakes.get(user)?.delegated ?? 0n);
  return {
    dailyUserVlm: dailyVolumes(state, account),
    feeSchedule: scheduleView(schedule),
    userCrossRate: rate(tier.taker),
    userAddRate: rate(rebate ?? tier.maker),
    userSpotCrossRate: rate(tier.spotTaker),
    userSpotAddRate: rate(rebate ?? tier.spotMaker),
    activeReferralDiscount: fraction(referralDiscountPercent(schedule, account)),
    trial: null,
    feeTrialEscrow: "0.0",
    nextTrialAvailableTimestamp: null,
    stakingLink: null,
    activeStakingDiscount: {
      bpsOfMaxSupply: formatUnits(staked, HYPE_DECIMALS + SUPPLY_BPS_DECIMALS),
      discount: fraction(stakingPercent),
    },
  };
}

export function referral({ fees, rules }: ExchangeState, user: Address): object {
  const account = fees.peek(user);
  const referrer = account.referral?.referrer;
  const totals = {
    cumVlm: dollars(account.totalVolume),
    unclaimedRewards: formatUsd(account.referrerRewards + account.builderRewards),
    claimedRewards: "0.0",
    builderRewards: formatUsd(account.builderRewards),
  };
  return {
    referredBy: referrer ? { referrer: referrer.user, code: referrer.code } : null,
    ...totals,
    referrerState: referrerState(rules.fees, account),
    rewardHistory: [],
    tokenToState: [[0, totals]],
  };
}

function referrerState(schedule: FeeSchedule, { code, totalVolume, referred }: FeeAccount): object {
  if (code === null) {
    const required = schedule.referralCodeFromUsd * CENTS_PER_USD;
    if (totalVolume >= required) return { stage: "needToCreateCode" };
    return { stage: "needToTrade", data: { required: dollars(required) } };
  }
  const referralStates = referred.map(({ user, totalVolume: volume, referral: joined }) => {
    const totals = {
      cumVlm: dollars(volume),
      cumRewardedFeesSinceReferred: formatUsd(joined?.feesPaid ?? 0),
      cumFeesRewardedToReferrer: formatUsd(joined?.rewarded ?? 0),
    };
    return { ...totals, timeJoined: joined?.joined, user, tokenToState: [[0, totals]] };
  });
  return { stage: "ready", data: { code, nReferrals: referred.length, referralStates } };
}

function dailyVolumes({ fees, time }: ExchangeState, account: FeeAccount): object[] {
  const first = floorDiv(time, DAY) - TIER_DAYS;
  return Array.from({ length: TIER_DAYS + 1 }, (_, offset) => {
    const day = first + offset;
    const { taker, maker } = account.volumes.on(day);
    return {
      date: millisToTime(day * DAY).slice(0, 10),
      userCross: dollars(taker),
      userAdd: dollars(maker),
      exchange: dollars(fees.exchange.on(day).maker),
    };
  });
}

function scheduleView(schedule: FeeSchedule): object {
  const rates = ({ taker, maker, spotTaker, spotMaker }: FeeTier): object => ({
    cross: formatUnits(taker, RATE_DECIMALS),
    add: formatUnits(maker, RATE_DECIMALS),
    spotCross: formatUnits(spotTaker, RATE_DECIMALS),
    spotAdd: formatUnits(spotMaker, RATE_DECIMALS),
  });
  const vip = schedule.volumeTiers.map((tier) => ({
    ntlCutoff: formatUnits(tier.aboveUsd, 0),
    ...rates(tier),
  }));
  const mm = schedule.rebateTiers.map(({ aboveBps, maker }) => ({
    makerFractionCutoff: formatUnits(aboveBps, 4),
    add: formatUnits(maker, RATE_DECIMALS),
  }));
  const staking = [{ aboveHype: 0, percent: 0 }, ...schedule.stakingTiers].map((tier) => ({
    bpsOfMaxSupply: formatUnits(tier.aboveHype, SUPPLY_BPS_DECIMALS),
    discount: fraction(tier.percent),
  }));
  return {
    ...rates(schedule.base),
    tiers: { vip, mm },
    referralDiscount: fraction(schedule.referralDiscountPercent),
    stakingDiscountTiers: staking,
  };
}

function fraction(percent: number): string {
  return formatUnits(percent, 2);
}

function dollars(amount: Cents): string {
  return formatUnits(amount, 2);
}
