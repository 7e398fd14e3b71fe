import { type Address, formatUsd, type Micros, mulDiv } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { invariant } from "../invariant.ts";
import type { ExchangeState } from "../state.ts";
import { mainPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import type { Vault } from "./vaults.ts";

export function canReceive(state: ExchangeState, user: Address, amount: Micros): boolean {
  return mainPocket(state, user).fits(BigInt(amount) * WEI_PER_MICRO);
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
  mainPocket(state, user).give(BigInt(net) * WEI_PER_MICRO);
  if (commission > 0) {
    mainPocket(state, vault.leader).give(BigInt(commission) * WEI_PER_MICRO);
    const usdc = formatUsd(commission);
    events.ledgerUpdate([vault.leader], {
      type: "vaultLeaderCommission",
      user: vault.leader,
      usdc,
    });
  }
  return { basis, commission, net };
}
