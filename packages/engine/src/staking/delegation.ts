import {
  type ActionOf,
  type ActionResponse,
  type Address,
  DAY,
  type Millis,
  SECOND,
  type Wei,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { spotPocket } from "../transfers/pockets.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import { committedWei } from "./commitments.ts";
import { MIN_SELF_DELEGATION, type Stake, type Validator } from "./staking.ts";

const LOCK_UP: Millis = DAY;
const SELF_LOCK_UP: Millis = 365 * DAY;
/** The documentation's example ends a second past the seven days. */
const UNSTAKING_TIME: Millis = 7 * DAY + SECOND;
const MAX_UNSTAKING = 5;

export function depositToStaking(
  { state, events }: BlockContext,
  user: Address,
  action: ActionOf<"cDeposit">,
): ActionResponse {
  const { hype } = state.spot;
  const wei = BigInt(action.wei);
  const pocket = spotPocket(state, user, hype);
  if (wei === 0n) return reject("invalidTokenAmount");
  if (wei > pocket.available) return reject("insufficientTokens");

  pocket.take(wei);
  state.staking.stake(user).undelegated += wei;
  const amount = hype.format(wei);
  events.ledgerUpdate([user], {
    type: "cStakingTransfer",
    token: hype.name,
    amount,
    isDeposit: true,
  });
  events.misc({ CDeposit: { user, amount } });
  return OK;
}

export function withdrawFromStaking(
  { state: { staking, spot }, events, now }: BlockContext,
  user: Address,
  action: ActionOf<"cWithdraw">,
): ActionResponse {
  const stake = staking.peek(user);
  const wei = BigInt(action.wei);
  if (wei === 0n) return reject("invalidTokenAmount");
  if (wei > stake.undelegated) return reject("stakingBalance");
  if (stake.unstaking.size >= MAX_UNSTAKING) {
    return reject("tooMany", "pending withdrawals", MAX_UNSTAKING);
  }

  const unstaking = { stake, wei };
  stake.undelegated -= wei;
  stake.unstaking.add(unstaking);
  staking.unstakingQueue.add(now + UNSTAKING_TIME, unstaking);
  events.misc({ CWithdrawal: { user, amount: spot.hype.format(wei), is_finalized: false } });
  return OK;
}

export function finishUnstaking({ state, events, now }: BlockContext): void {
  const { hype } = state.spot;
  for (const unstaking of state.staking.unstakingQueue.takeUpTo(now)) {
    const { stake, wei } = unstaking;
    const { user } = stake;
    const amount = hype.format(wei);
    stake.unstaking.delete(unstaking);
    spotPocket(state, user, hype).give(wei);
    events.ledgerUpdate([user], {
      type: "cStakingTransfer",
      token: hype.name,
      amount,
      isDeposit: false,
    });
    events.misc({ CWithdrawal: { user, amount, is_finalized: true } });
  }
}

export function tokenDelegate(
  ctx: BlockContext,
  user: Address,
  action: ActionOf<"tokenDelegate">,
): ActionResponse {
  const { staking } = ctx.state;
  const validator = staking.validators.get(action.validator);
  const stake = staking.peek(user);
  const wei = BigInt(action.wei);
  if (!validator) return reject("unknownValidator");
  if (wei === 0n) return reject("invalidTokenAmount");
  const check = action.isUndelegate ? checkUndelegation : checkDelegation;
  const refusal = check(ctx, stake, validator, wei);
  if (refusal) return refusal;

  const hadSelfDelegation = staking.hasSelfDelegation(validator);
  delegate(ctx, stake, validator, action.isUndelegate ? -wei : wei);
  const hasSelfDelegation = staking.hasSelfDelegation(validator);
  if (hadSelfDelegation && !hasSelfDelegation) validator.isUndelegateOnly = true;
  if (!hadSelfDelegation && hasSelfDelegation && ctx.rules.locksLateSelfDelegation) {
    validator.bondedSince = ctx.now;
  }
  return OK;
}

/** A negative amount undelegates. */
export function delegate(
  { state, events, now }: BlockContext,
  stake: Stake,
  validator: Validator,
  wei: Wei,
): void {
  const delegation = state.staking.changeDelegation(stake, validator, wei);
  stake.undelegated -= wei;
  if (wei > 0n) delegation.lockedUntil = now + LOCK_UP;
  const amount = state.spot.hype.format(wei < 0n ? -wei : wei);
  const { user } = stake;
  events.misc({
    Delegation: { user, validator: validator.address, amount, is_undelegate: wei < 0n },
  });
}

/** A validator without its self-delegation takes nobody else's. */
function checkDelegation(
  { state: { staking } }: BlockContext,
  stake: Stake,
  validator: Validator,
  wei: Wei,
): Refusal | null {
  if (validator.isUndelegateOnly) return reject("delegationsDisabled");
  const isOpen = validator.profile.takesDelegations && staking.hasSelfDelegation(validator);
  if (!isOpen && stake.user !== validator.address) return reject("delegationsDisabled");
  return wei > stake.undelegated ? reject("stakingBalance") : null;
}

function checkUndelegation(
  { now }: BlockContext,
  stake: Stake,
  validator: Validator,
  wei: Wei,
): Refusal | null {
  const delegation = stake.delegations.get(validator);
  if (!delegation || wei > delegation.wei) return reject("aboveDelegation");
  if (now < delegation.lockedUntil) return reject("delegationLocked");
  const isOwnYear = stake.user === validator.address && now < validator.bondedSince + SELF_LOCK_UP;
  const dropsBelow =
    delegation.wei >= MIN_SELF_DELEGATION && delegation.wei - wei < MIN_SELF_DELEGATION;
  if (isOwnYear && dropsBelow) return reject("selfDelegationLocked");
  return stake.delegated - wei < committedWei(stake, now) ? reject("stakeCommitted") : null;
}
