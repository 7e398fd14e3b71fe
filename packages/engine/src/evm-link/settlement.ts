// What Core does around an EVM block: it hands over transfers before, and acts on logs after.
import {
  type ActionResponse,
  type Delivery,
  type Deposit,
  type EvmEffects,
  type ExecutedEvmBlock,
  HYPE_EXTRA_DECIMALS,
  HYPE_SYSTEM_ADDRESS,
  timesPow10,
  USDC_EXTRA_DECIMALS,
  USDC_WALLETS,
  type WrittenByContract,
} from "@hl-replica/protocol";
import { rebalanceTouched } from "../accounts/shared-collateral.ts";
import type { BlockContext } from "../block/context.ts";
import type { EvmContract, Token } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { sendFromEvm } from "../transfers/sends.ts";
import { type Refusal, reject } from "../wording.ts";
import { delay, isDelayed } from "./delayer.ts";
import { evmAddressOf, gasOf } from "./outbox.ts";
import { record, runSystemAction } from "./system-actions.ts";

/** For the system transactions of one block. Transfers beyond it wait for the next. */
const MAX_DELIVERY_GAS = 30_000_000;
const NATIVE: EvmContract = { address: HYPE_SYSTEM_ADDRESS, extraDecimals: HYPE_EXTRA_DECIMALS };

export function takeDeliveries({ state }: BlockContext): Delivery[] {
  const { spot, evmOutbox, accounts, chain } = state;
  if (!spot.usdc.evmContract) {
    // The first EVM block installs this contract, which then sends actions of its own.
    spot.usdc.evmContract = { address: USDC_WALLETS[chain], extraDecimals: USDC_EXTRA_DECIMALS };
    accounts.users.add(USDC_WALLETS[chain]);
  }

  const deliveries: Delivery[] = [];
  let gas = 0;
  for (const [user, transfers] of evmOutbox) {
    for (const [at, { token, wei, call }] of transfers.entries()) {
      gas += Math.max(gasOf(call), gasOf(null));
      if (gas > MAX_DELIVERY_GAS) {
        evmOutbox.set(user, transfers.slice(at));
        return deliveries;
      }
      const { address, extraDecimals } = token.evmContract ?? NATIVE;
      const contract = token === spot.hype ? null : address;
      const amount = timesPow10(wei, extraDecimals);
      deliveries.push({ user, systemAddress: evmAddressOf(state, token), contract, amount, call });
    }
    evmOutbox.delete(user);
  }
  return deliveries;
}

/** Transfers first, then actions. An account that a transfer creates cannot act in that block. */
export function settleEvmBlock(ctx: BlockContext, made: ExecutedEvmBlock & EvmEffects): void {
  const { block, changes, faults, deposits, written } = made;
  const { evmLink, accounts } = ctx.state;
  ctx.events.evmBlocks.push({ block, changes, faults });
  evmLink.nextBaseFee = made.nextBaseFee;

  const wereUsers = written.map(({ user }) => accounts.users.has(user));
  for (const deposit of deposits) credit(ctx, deposit);
  for (const [at, one] of written.entries()) take(ctx, one, wereUsers[at] === true);
}

function credit(ctx: BlockContext, deposit: Deposit): void {
  const { user: destination, systemAddress: user, txHash: evmTxHash } = deposit;
  const { token, index, link } = tokenBehind(ctx.state, deposit);
  // What is below one wei of Core's stays with the system address.
  const wei = timesPow10(deposit.amount, -(link?.extraDecimals ?? 0));
  const nonce = ctx.state.evmLink.nextNonce++;
  const action = { type: "SystemSpotSendAction", destination, token: index, wei } as const;
  record(ctx, { user, nonce, evmTxHash, action }, (): ActionResponse => {
    if (!token || !link) return reject("notItsContract", deposit.contract, index);
    const res = sendFromEvm(ctx, { user, destination, token, wei, nonce });
    rebalanceTouched(ctx);
    return res;
  });
}

/** The link is null unless the log came from the token's own contract. */
function tokenBehind(
  { spot }: ExchangeState,
  { systemAddress, contract }: Deposit,
): { token: Token | undefined; index: number; link: EvmContract | null } {
  if (systemAddress === HYPE_SYSTEM_ADDRESS) {
    return { token: spot.hype, index: spot.hype.index, link: NATIVE };
  }
  const index = Number.parseInt(systemAddress.slice(4), 16);
  const token = spot.tokens.get(index);
  return {
    token,
    index,
    link: token?.evmContract?.address === contract ? token.evmContract : null,
  };
}

function take(ctx: BlockContext, written: WrittenByContract, wasUser: boolean): void {
  const origin = {
    user: written.user,
    nonce: ctx.state.evmLink.nextNonce++,
    evmTxHash: written.txHash,
  };
  if ("fault" in written) {
    const action = { type: "undecodable", data: written.data } as const;
    record(ctx, { ...origin, action }, () => reject("undecodable", written.fault));
    return;
  }
  const sent = { ...origin, action: written.action };
  record(ctx, sent, () => {
    const refusal = checkSender(ctx.state, written, wasUser);
    return refusal ?? (isDelayed(sent.action) ? delay(ctx, sent) : runSystemAction(ctx, sent));
  });
}

function checkSender(
  { governance }: ExchangeState,
  { user, id }: Extract<WrittenByContract, { id: number }>,
  wasUser: boolean,
): Refusal | null {
  if (governance.disabledCoreWriterActions.has(id)) return reject("coreWriterDisabled", id);
  return wasUser ? null : reject("mustDeposit", user);
}
