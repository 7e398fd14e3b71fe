import { type Address, DAY, floorDiv, formatUsd, MICROS_PER_USD } from "@hl-replica/protocol";
import type { ExchangeState } from "../state.ts";
import type { Follower, Vault } from "../vaults/vaults.ts";

const MAX_FOLLOWERS = 100;

/** `portfolio` and `apr` only keep their places, for history to fill. */
export function vaultDetails(state: ExchangeState, vault: Vault, user: Address | null): object {
  const { terms, equity } = vault;
  const own = user && vault.followers.get(user);
  const view = (holder: string, follower: Follower): object =>
    followerView(state, vault, holder, follower);
  const followers = [...vault.followers]
    .sort(([, a], [, b]) => Number(b.shares - a.shares))
    .slice(0, MAX_FOLLOWERS)
    .map(([holder, follower]) => view(holder === vault.leader ? "Leader" : holder, follower));
  const isFree = own && state.time >= own.lockedUntil;
  return {
    name: terms.name,
    vaultAddress: vault.address,
    leader: vault.leader,
    description: terms.description,
    portfolio: [],
    apr: 0,
    followerState: own ? view(user, own) : null,
    leaderFraction: equity === 0 ? 0 : vault.worthOf(vault.sharesOf(vault.leader)) / equity,
    leaderCommission: vault.commissionPercent / 100,
    followers,
    maxDistributable: vault.withdrawable / MICROS_PER_USD,
    maxWithdrawable: isFree ? vault.worthOf(own.shares) / MICROS_PER_USD : 0,
    isClosed: vault.isClosed,
    relationship: relationshipOf(vault),
    allowDeposits: vault.allowsDeposits && !vault.parent,
    alwaysCloseOnWithdraw: vault.alwaysCloseOnWithdraw,
  };
}

export function vaultSummaries({ vaults }: ExchangeState): object[] {
  return [...vaults.byAddress.values()].map((vault) => ({
    name: vault.terms.name,
    vaultAddress: vault.address,
    leader: vault.leader,
    tvl: formatUsd(vault.equity),
    isClosed: vault.isClosed,
    relationship: relationshipOf(vault),
    createTimeMillis: vault.terms.created,
  }));
}

export function userVaultEquities({ vaults }: ExchangeState, user: Address): object[] {
  return [...(vaults.followed.get(user) ?? [])].map((vault) => ({
    vaultAddress: vault.address,
    equity: formatUsd(vault.worthOf(vault.sharesOf(user))),
    lockedUntilTimestamp: vault.followers.get(user)?.lockedUntil,
  }));
}

export function leadingVaults({ vaults }: ExchangeState, user: Address): object[] {
  const led = [...vaults.byAddress.values()].filter(
    ({ leader, isClosed }) => leader === user && !isClosed,
  );
  return led.map(({ address, terms }) => ({ address, name: terms.name }));
}

function followerView(
  { time }: ExchangeState,
  vault: Vault,
  user: string,
  follower: Follower,
): object {
  const value = vault.worthOf(follower.shares);
  return {
    user,
    vaultEquity: formatUsd(value),
    pnl: formatUsd(value - follower.basis),
    allTimePnl: formatUsd(value - follower.basis + follower.realized),
    daysFollowing: floorDiv(time - follower.joined, DAY),
    vaultEntryTime: follower.joined,
    lockupUntil: follower.lockedUntil,
  };
}

function relationshipOf({ parent, children }: Vault): object {
  if (children.length === 0) return { type: parent ? "child" : "normal" };
  return { type: "parent", data: { childAddresses: children.map(({ address }) => address) } };
}
