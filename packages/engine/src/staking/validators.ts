import {
  type ActionResponse,
  type Address,
  HOUR,
  MINUTE,
  type Millis,
  type VariantOf,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { ExchangeState } from "../state.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import { delegate } from "./delegation.ts";
import { MIN_SELF_DELEGATION, Validator, type ValidatorProfile } from "./staking.ts";

const MAX_VALIDATORS = 1000;
const MAX_COMMISSION_BPS = 10_000;
/** A commission can be raised no higher than this. */
const MAX_RAISED_BPS = 100;
const MAX_NAME_CHARS = 50;
const MAX_DESCRIPTION_CHARS = 400;
const VOTED_JAIL: Millis = HOUR;
const OWN_JAIL: Millis = MINUTE;

export function registerValidator(
  ctx: BlockContext,
  user: Address,
  { profile: written, unjailed, initial_wei }: VariantOf<"CValidatorAction", "register">,
): ActionResponse {
  const { staking } = ctx.state;
  const stake = staking.peek(user);
  const wei = BigInt(initial_wei);
  const profile = {
    signer: written.signer,
    name: written.name,
    description: written.description,
    nodeIp: written.node_ip.Ip,
    commissionBps: written.commission_bps,
    takesDelegations: !written.delegations_disabled,
  };
  if (staking.validators.has(user)) return reject("validatorExists");
  // Empty registrations cost nothing, so they must not shut out one that locks its stake.
  if (staking.validators.size >= MAX_VALIDATORS && wei < MIN_SELF_DELEGATION) {
    return reject("tooMany", "validators", MAX_VALIDATORS);
  }
  const refusal = checkProfile(ctx.state, null, profile);
  if (refusal) return refusal;
  if (wei > stake.undelegated) return reject("stakingBalance");

  const validator = new Validator(user, profile, ctx.now);
  validator.isJailed = !unjailed;
  staking.addValidator(validator);
  if (wei > 0n) delegate(ctx, stake, validator, wei);
  return OK;
}

/** A null leaves its field as it is. `unjailed` false jails the validator, as mainnet's tools expect. */
export function changeProfile(
  ctx: BlockContext,
  user: Address,
  change: VariantOf<"CValidatorAction", "changeProfile">,
): ActionResponse {
  const { staking } = ctx.state;
  const validator = staking.validators.get(user);
  if (!validator) return reject("unknownValidator");
  const old = validator.profile;
  const profile = {
    signer: change.signer ?? old.signer,
    name: change.name ?? old.name,
    description: change.description ?? old.description,
    nodeIp: change.node_ip?.Ip ?? old.nodeIp,
    commissionBps: change.commission_bps ?? old.commissionBps,
    takesDelegations: !(change.disable_delegations ?? !old.takesDelegations),
  };
  if (profile.commissionBps > Math.max(old.commissionBps, MAX_RAISED_BPS)) {
    return reject("commissionRaised");
  }
  const refusal = checkProfile(ctx.state, validator, profile);
  if (refusal) return refusal;
  if (change.unjailed === validator.isJailed) {
    const response = change.unjailed ? unjail(ctx, validator) : jail(ctx, validator, OWN_JAIL);
    if (response.status === "err") return response;
  }

  staking.bySigner.delete(old.signer);
  Object.assign(old, profile);
  staking.addValidator(validator);
  return OK;
}

export function unregisterValidator(
  { state: { staking } }: BlockContext,
  user: Address,
): ActionResponse {
  const validator = staking.validators.get(user);
  if (!validator) return reject("unknownValidator");
  const isOwed = [...validator.delegations.values()].some(({ wei, owed }) => wei + owed > 0n);
  if (isOwed || staking.epoch.powers.has(validator)) return reject("validatorInUse");

  for (const stake of validator.delegations.keys()) stake.delegations.delete(validator);
  staking.validators.delete(user);
  staking.bySigner.delete(validator.profile.signer);
  return OK;
}

export function jailSelf(ctx: BlockContext, signer: Address): ActionResponse {
  const validator = ctx.state.staking.bySigner.get(signer);
  return validator ? jail(ctx, validator, OWN_JAIL) : reject("signerInactive");
}

export function unjailSelf(ctx: BlockContext, signer: Address): ActionResponse {
  const { bySigner, epoch } = ctx.state.staking;
  const validator = bySigner.get(signer);
  return validator && epoch.powers.has(validator)
    ? unjail(ctx, validator)
    : reject("signerInactive");
}

export function jailByVote(ctx: BlockContext, address: Address): ActionResponse {
  const validator = ctx.state.staking.validators.get(address);
  if (!validator) return reject("unknownValidator");
  if (!validator.isJailed) return jail(ctx, validator, VOTED_JAIL);
  // Or a validator could escape the longer term by jailing itself just before the last vote.
  validator.unjailableAfter = ctx.now + VOTED_JAIL;
  return OK;
}

function jail({ state, now }: BlockContext, validator: Validator, term: Millis): ActionResponse {
  if (validator.isJailed) return reject("noChange");
  if (state.staking.voters.every(([other]) => other === validator)) return reject("lastValidator");
  validator.isJailed = true;
  validator.unjailableAfter = now + term;
  return OK;
}

function unjail({ now }: BlockContext, validator: Validator): ActionResponse {
  if (!validator.isJailed) return reject("noChange");
  if (now < validator.unjailableAfter) return reject("stillJailed", validator.unjailableAfter);
  validator.isJailed = false;
  return OK;
}

function checkProfile(
  { staking, governance }: ExchangeState,
  own: Validator | null,
  { signer, name, description, nodeIp, commissionBps }: ValidatorProfile,
): Refusal | null {
  if (name.length < 1 || name.length > MAX_NAME_CHARS) {
    return reject("textLength", "Validator name", 1, MAX_NAME_CHARS);
  }
  if (description.length > MAX_DESCRIPTION_CHARS) {
    return reject("textLength", "Description", 0, MAX_DESCRIPTION_CHARS);
  }
  if (commissionBps > MAX_COMMISSION_BPS) {
    return reject("outOfRange", "commission_bps", 0, MAX_COMMISSION_BPS);
  }
  if (nodeIp !== null && governance.disabledIps.has(nodeIp)) return reject("ipDisabled");
  return (staking.bySigner.get(signer) ?? own) === own ? null : reject("signerTaken");
}
