import { type Address, DAY, floorDiv, formatUnits, millisToTime } from "@hl-replica/protocol";
import { CENTS_PER_USD, type Cents, type FeeAccount, TIER_DAYS, unclaimed } from "../fees/fees.ts";
import { assess, discounted, referralDiscountPercent } from "../fees/rates.ts";
import type { FeeSchedule, FeeTier } from "../fees/schedule.ts";
import type { Token } from "../spot/token.ts";
import { HYPE_DECIMALS } from "../staking/staking.ts";
import type { ExchangeState } from "../state.ts";

/** HYPE's supply is 10^9, so one basis point of it is 10^5. */
const SUPPLY_BPS_DECIMALS = 5;
const RATE_DECIMALS = 6;

export function userFees(state: ExchangeState, user: Address): object {
  const schedule = state.rules.fees;
  const account = state.fees.peek(user);
  const owner = account.master ?? account;
  const { tier, rebate, stakingPercent } = assess(state, schedule, owner, state.time);
  const rate = (base: number): string =>
    formatUnits(discounted(base, stakingPercent), RATE_DECIMALS + 2);
  const staked = Number(state.staking.countedFor(owner.user));
  return {
    dailyUserVlm: dailyVolumes(state, owner),
    feeSchedule: scheduleView(schedule),
    userCrossRate: rate(tier.taker),
    userAddRate: rate(rebate ?? tier.maker),
    userSpotCrossRate: rate(tier.spotTaker),
    userSpotAddRate: rate(rebate ?? tier.spotMaker),
    activeReferralDiscount: fraction(referralDiscountPercent(schedule, account)),
    trial: null,
    feeTrialEscrow: "0.0",
    nextTrialAvailableTimestamp: null,
    stakingLink: state.staking.links.get(user) ?? null,
    activeStakingDiscount: {
      bpsOfMaxSupply: formatUnits(staked, HYPE_DECIMALS + SUPPLY_BPS_DECIMALS),
      discount: fraction(stakingPercent),
    },
  };
}

/** The figures at the top are USDC's. Volume is kept for all tokens together. */
export function referral({ fees, rules, spot }: ExchangeState, user: Address): object {
  const account = fees.peek(user);
  const referrer = account.referral?.referrer;
  const totalsIn = (token: Token): object => {
    const rewards = account.rewards?.get(token) ?? { asReferrer: 0n, asBuilder: 0n, claimed: 0n };
    return {
      cumVlm: dollars(account.totalVolume),
      unclaimedRewards: token.format(unclaimed(rewards)),
      claimedRewards: token.format(rewards.claimed),
      builderRewards: token.format(rewards.asBuilder),
    };
  };
  return {
    referredBy: referrer ? { referrer: referrer.user, code: referrer.code } : null,
    ...totalsIn(spot.usdc),
    referrerState: referrerState(rules.fees, account, spot.usdc),
    rewardHistory: [],
    tokenToState: byToken(spot.usdc, account.rewards?.keys(), totalsIn),
  };
}

/** Of each user who has a referral code. */
export function* referrerStates({
  fees,
  rules,
  spot,
}: ExchangeState): Generator<[Address, object]> {
  for (const account of fees.byCode.values()) {
    yield [account.user, referrerState(rules.fees, account, spot.usdc)];
  }
}

function referrerState(schedule: FeeSchedule, account: FeeAccount, usdc: Token): object {
  const { code, totalVolume, referred } = account;
  if (code === null) {
    const required = schedule.referralCodeFromUsd * CENTS_PER_USD;
    if (totalVolume >= required) return { stage: "needToCreateCode" };
    return { stage: "needToTrade", data: { required: dollars(required) } };
  }
  const referralStates = referred.map(({ user, totalVolume: volume, referral: joined }) => {
    const totalsIn = (token: Token): object => ({
      cumVlm: dollars(volume),
      cumRewardedFeesSinceReferred: token.format(joined?.byToken.get(token)?.feesPaid ?? 0n),
      cumFeesRewardedToReferrer: token.format(joined?.byToken.get(token)?.rewarded ?? 0n),
    });
    const tokenToState = byToken(usdc, joined?.byToken.keys(), totalsIn);
    return { ...totalsIn(usdc), timeJoined: joined?.joined, user, tokenToState };
  });
  return { stage: "ready", data: { code, nReferrals: referred.length, referralStates } };
}

function byToken(
  usdc: Token,
  others: Iterable<Token> | undefined,
  view: (token: Token) => object,
): [number, object][] {
  return [...new Set([usdc, ...(others ?? [])])].map((token) => [token.index, view(token)]);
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
