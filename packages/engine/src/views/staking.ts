import {
  type Address,
  DAY,
  floorDiv,
  formatDouble,
  formatUnits,
  sumWei,
} from "@hl-replica/protocol";
import { rewardRate } from "../staking/rewards.ts";
import type { Validator } from "../staking/staking.ts";
import type { ExchangeState } from "../state.ts";

const PERIODS = [
  ["day", 1],
  ["week", 7],
  ["month", 30],
] as const;

export function delegations({ staking, spot }: ExchangeState, user: Address): object[] {
  const own = [...staking.peek(user).delegations.values()].filter(({ wei }) => wei > 0n);
  return own.map(({ validator, wei, lockedUntil }) => {
    return {
      validator: validator.address,
      amount: spot.hype.format(wei),
      lockedUntilTimestamp: lockedUntil,
    };
  });
}

export function delegatorSummary(
  { staking, spot: { hype } }: ExchangeState,
  user: Address,
): object {
  const { delegated, undelegated, unstaking } = staking.peek(user);
  return {
    delegated: hype.format(delegated),
    undelegated: hype.format(undelegated),
    totalPendingWithdrawal: hype.format(sumWei(unstaking, ({ wei }) => wei)),
    nPendingWithdrawals: unstaking.size,
  };
}

export function validatorSummaries({ staking, time }: ExchangeState): object[] {
  const rate = rewardRate(staking);
  return [...staking.validators.values()].map((validator) => {
    const { profile, isJailed } = validator;
    return {
      validator: validator.address,
      signer: profile.signer,
      name: profile.name,
      description: profile.description,
      nRecentBlocks: validator.blocksThisEpoch,
      stake: Number(validator.stake),
      isJailed,
      unjailableAfter: isJailed ? validator.unjailableAfter : null,
      isActive: staking.epoch.powers.has(validator),
      commission: formatUnits(profile.commissionBps, 4),
      stats: PERIODS.map(([period, days]) => [
        period,
        statsOf(validator, floorDiv(time, DAY) - days, rate),
      ]),
    };
  });
}

/** A sample is a minute in the active set. It counts as up unless the validator was jailed. */
function statsOf({ uptime, profile }: Validator, firstDay: number, rate: number): object {
  const days = [...uptime].filter(([day]) => day >= firstDay).map(([, samples]) => samples);
  const nSamples = days.reduce((sum, { minutes }) => sum + minutes, 0);
  const up = days.reduce((sum, { upMinutes }) => sum + upMinutes, 0) / Math.max(1, nSamples);
  const predictedApr = formatDouble(rate * up * (1 - profile.commissionBps / 10_000));
  return { uptimeFraction: formatDouble(up), predictedApr, nSamples };
}
