import {
  type ActionOf,
  type ActionResponse,
  type Address,
  formatUsd,
  lowerCase,
  MICROS_PER_USD,
  roundUnits,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { collectFee } from "../fees/collect.ts";
import { castVote } from "../governance/ballots.ts";
import { DexPocket, mainPocket, mint, spotPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import { OK, reject, voted } from "../wording.ts";
import { type Withdrawal, withdrawalKey } from "./bridge.ts";

const MIN_DEPOSIT = 5 * MICROS_PER_USD;

export function voteOnDeposit(
  ctx: BlockContext,
  validator: Address,
  action: ActionOf<"VoteEthDepositAction">,
): ActionResponse {
  const { state, events } = ctx;
  const { user, usd, ethId } = action;
  const id = `${ethId.h} ${ethId.i}`;
  if (usd < MIN_DEPOSIT) return reject("depositTooSmall");
  if (state.bridge.credited.has(id)) return voted(false);

  return castVote(ctx, validator, action, () => {
    // A deposit cannot be sent back, so one that the perp account has no room for goes to spot.
    const wei = BigInt(usd) * WEI_PER_MICRO;
    const pocket = new DexPocket(state.perps, user);
    mint(state, pocket.fits(wei) ? pocket : spotPocket(state, user, state.spot.usdc), wei);
    state.bridge.credited.add(id);
    events.ledgerUpdate([user], { type: "deposit", usdc: formatUsd(usd) });
    return OK;
  });
}

/** It debits at once. Its ledger entry comes when validators have seen it paid. */
export function requestWithdrawal(
  { state }: BlockContext,
  user: Address,
  action: ActionOf<"withdraw3">,
): ActionResponse {
  const pocket = mainPocket(state, user);
  const amount = roundUnits(action.amount, USD_DECIMALS);
  const fee = state.governance.settings.withdrawFee;
  const nonce = action.time * 1000;
  const key = withdrawalKey({ user, nonce });
  if (amount * WEI_PER_MICRO > pocket.available) return reject("insufficientBalance");
  if (amount <= fee) return reject("belowWithdrawFee");
  if (!Number.isSafeInteger(Number(amount))) return reject("balanceTooLarge");
  // The signers of a multi-sig account each have their own nonces.
  if (state.bridge.withdrawals.has(key)) return reject("duplicateNonce", action.time);

  pocket.take(amount * WEI_PER_MICRO);
  collectFee(state, state.perps, fee);
  const destination = lowerCase(action.destination);
  const usd = Number(amount) - fee;
  state.bridge.withdrawals.set(key, { user, destination, usd, fee, nonce, isSigned: false });
  return OK;
}

/** The inner signature is for the contract on the other chain, and is not checked here. */
export function signWithdrawal(
  ctx: BlockContext,
  validator: Address,
  { signature: _signature, ...subject }: ActionOf<"ValidatorSignWithdrawalAction">,
): ActionResponse {
  const withdrawal = pending(ctx, subject);
  if (!withdrawal) return reject("unknownWithdrawal");
  if (withdrawal.isSigned) return voted(false);
  return castVote(ctx, validator, subject, () => {
    withdrawal.isSigned = true;
    return OK;
  });
}

export function finalizeWithdrawal(
  ctx: BlockContext,
  validator: Address,
  action: ActionOf<"VoteEthFinalizedWithdrawalAction">,
): ActionResponse {
  const { bridge, spot } = ctx.state;
  const withdrawal = pending(ctx, action);
  if (!withdrawal) return reject("unknownWithdrawal");
  if (!withdrawal.isSigned) return reject("notSignedYet");
  return castVote(ctx, validator, action, () => {
    const { user, usd, nonce, fee } = withdrawal;
    bridge.withdrawals.delete(withdrawalKey(withdrawal));
    spot.usdc.supply -= BigInt(usd) * WEI_PER_MICRO;
    const delta = { type: "withdraw", usdc: formatUsd(usd), nonce, fee: formatUsd(fee) } as const;
    ctx.events.ledgerUpdate([user], delta);
    return OK;
  });
}

function pending(
  { state }: BlockContext,
  named: Pick<Withdrawal, "user" | "destination" | "usd" | "nonce">,
): Withdrawal | null {
  const found = state.bridge.withdrawals.get(withdrawalKey(named));
  return found?.destination === named.destination && found.usd === named.usd ? found : null;
}
