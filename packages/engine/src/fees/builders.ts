import {
  type ActionOf,
  type ActionResponse,
  type Address,
  type Builder,
  MICROS_PER_USD,
  readPercent,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { ExchangeState } from "../state.ts";
import { OK, type Refusal, reject } from "../wording.ts";

const MAX_BUILDERS = 10;
const MIN_BUILDER_VALUE = 100 * MICROS_PER_USD;
/** In tenths of a basis point: 0.1% and 1%. */
const MAX_PERP_FEE = 100;
const MAX_SPOT_FEE = 1000;

/** A rate of zero withdraws the approval. */
export function approveBuilderFee(
  { state }: BlockContext,
  user: Address,
  { builder, maxFeeRate }: ActionOf<"approveBuilderFee">,
): ActionResponse {
  const account = state.fees.account(user);
  const approved = account.builders ?? new Map<Address, number>();
  const rate = readPercent(maxFeeRate);
  if (rate === null) return reject("invalidPercent");
  const unfit = rate > 0 ? checkFitness(state, builder) : null;
  if (unfit) return unfit;
  if (rate > 0 && !approved.has(builder) && approved.size === MAX_BUILDERS) {
    return reject("tooManyBuilders", MAX_BUILDERS);
  }

  if (rate > 0) approved.set(builder, rate);
  else approved.delete(builder);
  account.builders = approved;
  return OK;
}

/** Why an order action may not carry this builder's fee. */
export function checkBuilder(
  { state, rules }: BlockContext,
  user: Address,
  { b, f }: Builder,
  hasPerps: boolean,
): Refusal | null {
  const account = state.fees.accounts.get(user);
  // A sub-account has no key to approve with.
  const approver = rules.sharesBuilderApprovals ? (account?.master ?? account) : account;
  const approved = approver?.builders;
  if (!approved && rules.checksFreeBuilders) return reject("builderUnapproved");
  if (f === 0) return null;
  if (f > (approved?.get(b) ?? 0)) return reject("builderUnapproved");
  if (hasPerps && f > MAX_PERP_FEE) return reject("builderFeeTooHigh", "0.1% for perps");
  if (f > MAX_SPOT_FEE) return reject("builderFeeTooHigh", "1% for spot");
  return checkFitness(state, b);
}

/** A builder must keep its perp account apart, in the standard mode. */
function checkFitness({ accounts, perps }: ExchangeState, builder: Address): Refusal | null {
  if (accounts.profiles.get(builder)?.backer) return reject("builderMode");
  const value = perps.accounts.get(builder)?.wholeValue ?? 0;
  return value >= MIN_BUILDER_VALUE ? null : reject("builderUnfunded");
}
