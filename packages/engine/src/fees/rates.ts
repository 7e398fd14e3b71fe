import { DAY, floorDiv, type Millis, pow10 } from "@hl-replica/protocol";
import { HYPE_DECIMALS } from "../staking/staking.ts";
import type { ExchangeState } from "../state.ts";
import { type Assessment, CENTS_PER_USD, type FeeAccount } from "./fees.ts";
import type { FeeSchedule } from "./schedule.ts";

/** The tier that the last 14 whole days have earned. It stands until the end of the UTC day. */
export function assess(
  { fees, staking }: ExchangeState,
  schedule: FeeSchedule,
  account: FeeAccount,
  now: Millis,
): Assessment {
  const day = floorDiv(now, DAY);
  if (account.assessment?.day === day) return account.assessment;

  const { taker, maker } = account.volumes.before(day);
  const allVolume = fees.exchange.before(day).maker;
  const staked = Number(staking.countedFor(account.user)) / pow10(HYPE_DECIMALS);
  const tier = schedule.volumeTiers.findLast((t) => taker + maker > t.aboveUsd * CENTS_PER_USD);
  const rebate = schedule.rebateTiers.findLast((t) => maker * 10_000 > t.aboveBps * allVolume);
  const discount = schedule.stakingTiers.findLast((t) => staked > t.aboveHype);
  return {
    day,
    tier: tier ?? schedule.base,
    rebate: rebate?.maker ?? null,
    stakingPercent: discount?.percent ?? 0,
  };
}

export function referralDiscountPercent(schedule: FeeSchedule, account: FeeAccount): number {
  const isEarly = account.totalVolume < schedule.referralDiscountUpToUsd * CENTS_PER_USD;
  return account.referral && isEarly ? schedule.referralDiscountPercent : 0;
}

/** The rate in hundredths of its unit, so that it stays whole. A rebate is never discounted. */
export function discounted(rate: number, percent: number): number {
  return rate * (rate > 0 ? 100 - percent : 100);
}
