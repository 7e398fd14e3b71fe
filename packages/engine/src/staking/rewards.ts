import {
  type Address,
  DAY,
  floorDiv,
  least,
  MINUTE,
  type StakingReward,
  type Wei,
} from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { type Staking, type Validator, WEI_PER_HYPE } from "./staking.ts";

const REFERENCE_HYPE = 400_000_000;
const REFERENCE_RATE = 0.0237;
const MINUTES_PER_YEAR = 525_600;
const UPTIME_DAYS = 30;

/** For a year. It falls with the square root of all that is staked, and is at most 100%. */
export function rewardRate({ totalDelegated }: Staking): number {
  const hype = Number(totalDelegated / WEI_PER_HYPE);
  return hype === 0 ? 0 : Math.min(1, REFERENCE_RATE * squareRoot(REFERENCE_HYPE / hype));
}

/** By Newton's method, because the language does not fix the last digit of `Math.sqrt`. */
function squareRoot(value: number): number {
  let root = 1;
  for (let step = 0; step < 24; step++) root = (root + value / root) / 2;
  return root;
}

/** Rewards accrue each minute, and are paid and delegated again at 00:00 UTC. */
export function updateStakingRewards(ctx: BlockContext): void {
  const minutes = periodsBegun(ctx, MINUTE);
  if (minutes === 0) return;
  const { staking } = ctx.state;
  const perWei = (rewardRate(staking) * minutes) / MINUTES_PER_YEAR;
  for (const validator of staking.epoch.powers.keys()) {
    if (!validator.isJailed) validator.yieldPerWei += perWei;
    recordUptime(validator, floorDiv(ctx.previous, DAY), minutes);
  }
  if (periodsBegun(ctx, DAY) > 0) payRewards(ctx);
}

export function bookRewards(validator: Validator): void {
  for (const delegation of validator.delegations.values()) {
    delegation.owed += BigInt(Math.floor(Number(delegation.earning) * validator.yieldPerWei));
  }
  validator.yieldPerWei = 0;
}

function payRewards({ state: { staking, spot }, events, now }: BlockContext): void {
  const paid = { delegation: new Map<Address, Wei>(), commission: new Map<Address, Wei>() };
  const totals: [Address, string][] = [];
  for (const validator of staking.validators.values()) {
    const total = payValidator(staking, validator, (source, user, wei) => {
      paid[source].set(user, (paid[source].get(user) ?? 0n) + wei);
    });
    if (total > 0n) totals.push([validator.address, spot.hype.format(total)]);
  }
  if (totals.length > 0) events.misc({ ValidatorRewards: { validator_to_reward: totals } });
  for (const source of ["delegation", "commission"] as const) {
    for (const [user, wei] of paid[source]) {
      events.stakingRewards.push({ user, time: now, source, totalAmount: spot.hype.format(wei) });
    }
  }
}

/** Gives what left the reserve. */
function payValidator(
  staking: Staking,
  validator: Validator,
  record: (source: StakingReward["source"], user: Address, wei: Wei) => void,
): Wei {
  const before = staking.reserve;
  let commission = 0n;
  bookRewards(validator);
  for (const delegation of validator.delegations.values()) {
    const { stake } = delegation;
    const gross = least(delegation.owed, staking.reserve);
    const fee = (gross * BigInt(validator.profile.commissionBps)) / 10_000n;
    delegation.owed = 0n;
    staking.reserve -= gross;
    commission += fee;
    staking.changeDelegation(stake, validator, gross - fee);
    if (gross > fee) record("delegation", stake.user, gross - fee);
    if (delegation.wei > 0n) continue;
    validator.delegations.delete(stake);
    stake.delegations.delete(validator);
  }
  if (commission > 0n) {
    staking.changeDelegation(staking.stake(validator.address), validator, commission);
    record("commission", validator.address, commission);
  }
  return before - staking.reserve;
}

function recordUptime({ uptime, isJailed }: Validator, day: number, minutes: number): void {
  const today = uptime.get(day) ?? { minutes: 0, upMinutes: 0 };
  today.minutes += minutes;
  if (!isJailed) today.upMinutes += minutes;
  uptime.set(day, today);
  for (const old of uptime.keys()) if (old <= day - UPTIME_DAYS) uptime.delete(old);
}
