import { type Address, formatUsd, type Micros, mulDiv } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { invariant } from "../invariant.ts";
import type { ExchangeState } from "../state.ts";
import { mainPocket, spotPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import type { Vault } from "./vaults.ts";

/** A full perp account is paid in spot, so that no receiver can hold up the others. */
export function payUser(state: ExchangeState, user: Address, amount: Micros): void {
  const wei = BigInt(amount) * WEI_PER_MICRO;
  const pocket = mainPocket(state, user);
  (pocket.fits(wei) ? pocket : spotPocket(state, user, state.spot.usdc)).give(wei);
}

/** Redeems shares for `amount`, less the leader's commission on the profit in it. */
export function payOut(
  { state, events }: BlockContext,
  vault: Vault,
  user: Address,
  shares: bigint,
  amount: Micros,
): { basis: Micros; commission: Micros; net: Micros } {
  const follower = vault.followers.get(user);
  const basis = state.vaults.redeem(vault, user, shares);
  const profit = user === vault.leader ? 0 : Math.max(0, amount - basis);
  const commission = mulDiv(profit, vault.commissionPercent, 100);
  const net = amount - commission;
  if (follower) follower.realized += net - basis;

  let missing = amount;
  for (const account of vault.accounts) {
    const taken = Math.min(missing, account.withdrawable);
    account.addCash(-taken);
    missing -= taken;
  }
  invariant(missing === 0, "a vault pays only what it has free");
  payUser(state, user, net);
  if (commission > 0) {
    payUser(state, vault.leader, commission);
    const usdc = formatUsd(commission);
    events.ledgerUpdate([vault.leader], {
      type: "vaultLeaderCommission",
      user: vault.leader,
      usdc,
    });
  }
  return { basis, commission, net };
}
