// Deployers keep HYPE delegated for their roles. Each role needs its own.
import { type Address, type Millis, sumWei, type Wei } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { ExchangeState } from "../state.ts";
import { type Refusal, reject } from "../wording.ts";
import { type Stake, WEI_PER_HYPE } from "./staking.ts";

export function committedWei({ commitments }: Stake, now: Millis, exceptRole?: string): Wei {
  return sumWei(commitments, ([role, { wei, until, isHeld }]) =>
    role !== exceptRole && (isHeld || now < until) ? wei : 0n,
  );
}

/** Binds the stake for at least `term`, or says why it cannot. */
export function commitStake(
  { state, now }: BlockContext,
  user: Address,
  role: string,
  hype: number,
  term: Millis,
): Refusal | null {
  const stake = state.staking.peek(user);
  const wei = BigInt(hype) * WEI_PER_HYPE;
  if (stake.delegated < committedWei(stake, now, role) + wei) return reject("stakeNeeded", hype);
  const until = Math.max(now + term, stake.commitments.get(role)?.until ?? 0);
  stake.commitments.set(role, { wei, until, isHeld: true });
  return null;
}

export function releaseStake({ state }: BlockContext, user: Address, role: string): void {
  const commitment = state.staking.peek(user).commitments.get(role);
  if (commitment) commitment.isHeld = false;
}

export function hasCommitted({ staking }: ExchangeState, user: Address, role: string): boolean {
  return staking.stakes.get(user)?.commitments.get(role)?.isHeld ?? false;
}
