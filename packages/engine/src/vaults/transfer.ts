import {
  type ActionOf,
  type ActionResponse,
  type Address,
  formatUsd,
  least,
  type Micros,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { DexPocket, mainPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import { OK, reject } from "../wording.ts";
import { canMakeRoom, makeRoom } from "./closing.ts";
import { payOut } from "./payout.ts";
import type { Vault } from "./vaults.ts";

export function vaultTransfer(
  ctx: BlockContext,
  user: Address,
  { vaultAddress, isDeposit, usd }: ActionOf<"vaultTransfer">,
): ActionResponse {
  const { byAddress } = ctx.state.vaults;
  const vault = byAddress.get(vaultAddress);
  if (!vault) return reject("unknownVault", vaultAddress);
  if (vault.isClosed) return reject("vaultClosed");
  if (usd === 0) return reject("invalidAmount");
  if (vault.parent?.address === user) return fundChild(ctx, user, vault, isDeposit ? usd : -usd);
  if (vault.parent || byAddress.has(user)) return reject("noDeposits");
  return isDeposit ? deposit(ctx, user, vault, usd) : withdraw(ctx, user, vault, usd);
}

function deposit(ctx: BlockContext, user: Address, vault: Vault, amount: Micros): ActionResponse {
  const { state, events, now } = ctx;
  const from = mainPocket(state, user);
  const to = new DexPocket(state.perps, vault.address);
  const wei = BigInt(amount) * WEI_PER_MICRO;
  const isLeader = user === vault.leader;
  if (!vault.allowsDeposits && !isLeader) return reject("noDeposits");
  if (wei > from.available) return reject("insufficientBalance");
  if (!to.fits(wei)) return reject("balanceTooLarge");
  // The old shares of a vault that has lost everything are worthless, and its leader starts it anew.
  const isWiped = vault.shares > 0n && vault.equity === 0;
  const mayRestart = isLeader || vault.terms.isProtocol;
  if (isWiped ? !mayRestart : !isLeader && !vault.hasRoomFor(amount)) {
    return reject("leaderShare");
  }

  for (const [follower, { shares }] of isWiped ? [...vault.followers] : []) {
    state.vaults.redeem(vault, follower, shares);
  }
  state.vaults.issue(vault, user, amount, now);
  from.take(wei);
  to.give(wei);
  const usdc = formatUsd(amount);
  events.ledgerUpdate([user, vault.address], { type: "vaultDeposit", vault: vault.address, usdc });
  return OK;
}

/**
 * What closing positions costs comes out of the withdrawal. If the book cannot take enough of them,
 * only the part that has been freed is withdrawn.
 */
function withdraw(ctx: BlockContext, user: Address, vault: Vault, asked: Micros): ActionResponse {
  const { events, now } = ctx;
  const follower = vault.followers.get(user);
  if (!follower || asked > vault.worthOf(follower.shares)) return reject("vaultEquity");
  if (now < follower.lockedUntil) return reject("vaultLocked");
  const before = {
    equity: vault.equity,
    shares: vault.shares,
    own: vault.worthOf(follower.shares),
  };
  const sharesWorth = (amount: Micros): bigint => {
    if (amount >= before.own) return follower.shares;
    return least(follower.shares, (BigInt(amount) * before.shares) / BigInt(before.equity) + 1n);
  };
  if (user === vault.leader && !vault.leaderMayRedeem(sharesWorth(asked) - 1n)) {
    return reject("leaderShare");
  }
  if (!canMakeRoom(vault, asked)) return reject("vaultIlliquid");

  makeRoom(ctx, vault, asked);
  const closingCost = Math.min(asked, Math.max(0, before.equity - vault.equity));
  const amount = Math.min(asked - closingCost, vault.withdrawable);
  const shares = sharesWorth(amount + closingCost);
  const { basis, commission, net } = payOut(ctx, vault, user, shares, amount);
  events.ledgerUpdate([user, vault.address], {
    type: "vaultWithdraw",
    vault: vault.address,
    user,
    requestedUsd: formatUsd(amount + closingCost),
    commission: formatUsd(commission),
    closingCost: formatUsd(closingCost),
    basis: formatUsd(basis),
    netWithdrawnUsd: formatUsd(net),
  });
  return OK;
}

/** A negative amount returns funds to the parent. No shares change hands. */
function fundChild(
  ctx: BlockContext,
  parent: Address,
  child: Vault,
  amount: Micros,
): ActionResponse {
  const { perps } = ctx.state;
  const [user, destination] = amount > 0 ? [parent, child.address] : [child.address, parent];
  const from = new DexPocket(perps, user);
  const to = new DexPocket(perps, destination);
  const wei = BigInt(Math.abs(amount)) * WEI_PER_MICRO;
  if (wei > from.available) return reject("insufficientBalance");
  if (!to.fits(wei)) return reject("balanceTooLarge");

  from.take(wei);
  to.give(wei);
  const usdc = formatUsd(Math.abs(amount));
  const delta = { type: "internalTransfer", usdc, user, destination, fee: "0.0" } as const;
  ctx.events.ledgerUpdate([user, destination], delta);
  return OK;
}
