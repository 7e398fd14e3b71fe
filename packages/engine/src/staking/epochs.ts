import { floorDiv } from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { bookRewards } from "./rewards.ts";
import type { Validator } from "./staking.ts";

export function turnEpochIfDue(ctx: BlockContext): void {
  const { staking } = ctx.state;
  const { epochRounds, epochDuration } = staking.terms;
  const { round, parentRound, proposer } = ctx.block;
  const isLastRound = floorDiv(round, epochRounds) > floorDiv(parentRound, epochRounds);
  if (isLastRound || periodsBegun(ctx, epochDuration) > 0) turnEpoch(ctx);
  const validator = staking.validators.get(proposer);
  if (validator) validator.blocksThisEpoch++;
}

/** The validators with the most stake become the active set, and all stake starts to earn. */
export function turnEpoch({ state: { staking, bridge } }: BlockContext): void {
  const all = [...staking.validators.values()];
  for (const validator of all) {
    bookRewards(validator);
    validator.blocksThisEpoch = 0;
    for (const delegation of validator.delegations.values()) delegation.earning = delegation.wei;
  }
  const ranked = all
    .filter((validator) => validator.stake > 0n && staking.hasSelfDelegation(validator))
    .sort(byStake)
    .slice(0, staking.terms.maxActive);
  // A set in which nobody can vote could never be changed again.
  const powers = ranked.some(({ isJailed }) => !isJailed)
    ? new Map(ranked.map((validator) => [validator, validator.stake]))
    : staking.epoch.powers;
  staking.epoch = { number: staking.epoch.number + 1, powers };
  bridge.noteEpoch(staking.epoch);
}

function byStake(a: Validator, b: Validator): number {
  if (a.stake !== b.stake) return a.stake > b.stake ? -1 : 1;
  return a.address < b.address ? -1 : 1;
}
