// Running totals of a user's deposits, profit and volume. Amounts are USD as doubles, for charts.
import { type Address, isPerpCoin, type LedgerDelta, type Millis } from "@hl-replica/protocol";
import type { Activity } from "./activity.ts";

/** What no event tells: the worth of an account, and of tokens, after the block. */
export interface Appraiser {
  /** `children` are the vaults whose worth is part of this one's. */
  account(user: Address): Worth & { readonly children?: readonly Address[] };
  tokens(name: string, amount: string): number;
}

export interface Worth {
  readonly total: number;
  readonly perp: number;
  readonly unrealizedPnl: number;
}

export interface Sample extends Worth {
  /** The last block that it counts. Version 1 stored none. */
  readonly height?: number;
  readonly time: Millis;
  readonly netDeposits: number;
  /** In perps: closed profit and funding, less fees. */
  readonly realizedPnl: number;
  readonly volume: number;
  readonly perpVolume: number;
}

/** The lists that bear on a user's totals. */
export const TOTALLED = ["fills", "funding", "ledger", "interest", "rewards"] as const;

/** The users whose totals a block changes. One may come several times. */
export function* usersIn(activity: Activity): Generator<Address> {
  for (const kind of TOTALLED) yield* activity[kind].keys();
}

/** The user's totals after the blocks. Without earlier ones, what the user had counts as deposited. */
export function nextSample(
  last: Sample | undefined,
  user: Address,
  blocks: readonly { readonly activity: Activity }[],
  { height, time }: { readonly height: number; readonly time: Millis },
  appraiser: Appraiser,
): Sample {
  let { netDeposits = 0, realizedPnl = 0, volume = 0, perpVolume = 0 } = last ?? {};
  const { children = [], total, perp, unrealizedPnl } = appraiser.account(user);
  for (const { activity } of blocks) {
    for (const fill of activity.fills.get(user) ?? []) {
      const notional = Number(fill.px) * Number(fill.sz);
      volume += notional;
      if (!isPerpCoin(fill.coin)) continue;
      perpVolume += notional;
      realizedPnl += Number(fill.closedPnl) - Number(fill.fee);
    }
    for (const { delta } of activity.funding.get(user) ?? []) realizedPnl += Number(delta.usdc);
    for (const { delta } of activity.ledger.get(user) ?? []) {
      const isWithin =
        "destination" in delta &&
        [delta.user, delta.destination].some((end) => children.includes(end));
      if (!isWithin) netDeposits += inflow(user, delta, appraiser);
    }
    netDeposits -= distributedCommission(user, activity);
  }
  if (!last) netDeposits = total - realizedPnl - unrealizedPnl;
  return { height, time, total, perp, unrealizedPnl, netDeposits, realizedPnl, volume, perpVolume };
}

/** A distribution's entries leave out the leader's share. That is in the leader's own ledger. */
function distributedCommission(vault: Address, { ledger }: Activity): number {
  const distributions = (ledger.get(vault) ?? []).filter(
    ({ delta }) => delta.type === "vaultDistribution" && delta.vault === vault,
  );
  if (distributions.length === 0) return 0;
  const hashes = new Set(distributions.map(({ hash }) => hash));
  let commission = 0;
  for (const { hash, delta } of [...ledger.values()].flat()) {
    if (delta.type === "vaultLeaderCommission" && hashes.has(hash))
      commission += Number(delta.usdc);
  }
  return commission;
}

/** What came in from outside the account. Vault shares, loans and stakes are inside it. */
function inflow(user: Address, delta: LedgerDelta, appraiser: Appraiser): number {
  switch (delta.type) {
    case "deposit":
      return Number(delta.usdc);
    case "withdraw":
      return -Number(delta.usdc) - Number(delta.fee);
    case "internalTransfer":
    case "subAccountTransfer":
      return (
        Number(delta.usdc) * (Number(delta.destination === user) - Number(delta.user === user))
      );
    case "spotTransfer":
    case "send":
      return (
        Number(delta.usdcValue) * (Number(delta.destination === user) - Number(delta.user === user))
      );
    case "spotGenesis":
      return appraiser.tokens(delta.token, delta.amount);
    case "vaultCreate":
    case "vaultDeposit":
      return delta.vault === user ? Number(delta.usdc) : 0;
    case "vaultDistribution":
      return delta.vault === user ? -Number(delta.usdc) : 0;
    case "vaultWithdraw":
      return delta.vault === user ? -Number(delta.netWithdrawnUsd) - Number(delta.commission) : 0;
    default:
      return 0;
  }
}
