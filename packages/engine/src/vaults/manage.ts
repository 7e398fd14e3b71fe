// What a vault's leader can do besides trading.
import {
  type ActionOf,
  type ActionResponse,
  type Address,
  formatUsd,
  MICROS_PER_USD,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { collectFee } from "../fees/collect.ts";
import { clearUser } from "../orders/close-out.ts";
import { tidyOrders } from "../orders/reduce-only.ts";
import { ENTRY_LIMIT } from "../perps/margin/exposure.ts";
import { assignTrade } from "../perps/settlement.ts";
import type { ExchangeState } from "../state.ts";
import { DexPocket, mainPocket, WEI_PER_MICRO } from "../transfers/pockets.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import { payOut, payUser } from "./payout.ts";
import { Vault } from "./vaults.ts";

const CREATION_FEE = 10_000 * MICROS_PER_USD;
const MIN_INITIAL = 100 * MICROS_PER_USD;
const MIN_DISTRIBUTION = 10 * MICROS_PER_USD;
const NETTING = { dir: "Net Child Vaults", category: "NetChildVaultPositions" } as const;

export function createVault(
  { state, now, events }: BlockContext,
  leader: Address,
  { name, description, initialUsd }: ActionOf<"createVault">,
): ActionResponse {
  const { vaults, accounts, perps } = state;
  const pocket = mainPocket(state, leader);
  const wei = BigInt(initialUsd) * WEI_PER_MICRO;
  const cost = wei + BigInt(CREATION_FEE) * WEI_PER_MICRO;
  if (name.length < 3 || name.length > 50) return reject("textLength", "Vault name", 3, 50);
  if (description.length < 10 || description.length > 250) {
    return reject("textLength", "Description", 10, 250);
  }
  if (initialUsd < MIN_INITIAL) return reject("vaultTooSmall");
  if (cost > pocket.available) return reject("vaultUnfunded");
  if (initialUsd > ENTRY_LIMIT) return reject("balanceTooLarge");
  if (vaults.names.has(name)) return reject("nameTaken");

  const { user: address } = accounts.createKeyless(`vault ${leader} ${name}`);
  const terms = { leader, name, description, created: now, isProtocol: false };
  const vault = vaults.add(new Vault(perps.account(address), terms));
  vaults.issue(vault, leader, initialUsd, now);
  pocket.take(cost);
  new DexPocket(perps, address).give(wei);
  collectFee(state, perps, CREATION_FEE);
  const amounts = { usdc: formatUsd(initialUsd), fee: formatUsd(CREATION_FEE) };
  events.ledgerUpdate([leader, address], { type: "vaultCreate", vault: address, ...amounts });
  return { status: "ok", response: { type: "createVault", data: address } };
}

export function modifyVault(
  { state }: BlockContext,
  user: Address,
  action: ActionOf<"vaultModify">,
): ActionResponse {
  const vault = ledVault(state, user, action.vaultAddress);
  if ("status" in vault) return vault;
  vault.allowsDeposits = action.allowDeposits ?? vault.allowsDeposits;
  vault.alwaysCloseOnWithdraw = action.alwaysCloseOnWithdraw ?? vault.alwaysCloseOnWithdraw;
  return OK;
}

/** Redeems the same fraction of everyone's shares. Zero redeems them all, and closes the vault. */
export function distribute(
  ctx: BlockContext,
  user: Address,
  { vaultAddress, usd }: ActionOf<"vaultDistribute">,
): ActionResponse {
  const { state, events } = ctx;
  const vault = ledVault(state, user, vaultAddress);
  if ("status" in vault) return vault;
  if (vault.terms.isProtocol) return reject("protocolVault");
  const { equity, account } = vault;
  const closes = usd === 0;
  if (closes && account.listPositions().some(({ lots }) => lots !== 0)) {
    return reject("vaultHasPositions");
  }
  if (!closes && usd < MIN_DISTRIBUTION) return reject("distributionTooSmall");
  // An isolated position under water makes the equity less than the free cash.
  if (usd > Math.min(vault.withdrawable, equity)) return reject("insufficientBalance");
  const parts = [...vault.followers].map(([follower, held]) => {
    const shares = closes ? held.shares : (held.shares * BigInt(usd)) / BigInt(equity);
    const amount = Number((held.shares * BigInt(closes ? equity : usd)) / vault.shares);
    return { follower, shares, amount };
  });

  if (closes) clearUser(ctx, account.profile, "vaultWithdrawalCanceled");
  for (const { follower, shares, amount } of parts) {
    const { net } = payOut(ctx, vault, follower, shares, amount);
    const delta = { type: "vaultDistribution", vault: vaultAddress, usdc: formatUsd(net) } as const;
    events.ledgerUpdate([follower, vaultAddress], delta);
  }
  if (!closes) return OK;
  // What the rounding has left.
  const rest = account.withdrawable;
  account.addCash(-rest);
  payUser(state, user, rest);
  vault.isClosed = true;
  return OK;
}

/** Sent for the parent. Longs and shorts of its children cancel out at the mark, with no fee. */
export function netChildPositions(
  ctx: BlockContext,
  parentAddress: Address,
  { childVaultAddresses, assets }: ActionOf<"NetChildVaultPositionsAction">,
): ActionResponse {
  const { vaults, perps } = ctx.state;
  const children = [...new Set(childVaultAddresses)];
  const isChild = (child: Address): boolean =>
    vaults.byAddress.get(child)?.parent?.address === parentAddress;
  if (children.length < 2 || !children.every(isChild)) return reject("notChildren");
  if (assets.some((asset) => !perps.markets[asset])) return reject("invalidAsset");

  for (const asset of new Set(assets)) {
    const positions = children.flatMap((child) => perps.peek(child).positions.get(asset) ?? []);
    for (const long of positions) {
      for (const short of positions) {
        const lots = Math.min(long.lots, -short.lots);
        if (lots > 0) assignTrade(ctx, long, short, lots, long.market.markPx, NETTING);
      }
    }
    for (const position of positions) tidyOrders(ctx, position);
  }
  return OK;
}

function ledVault({ vaults }: ExchangeState, user: Address, address: Address): Vault | Refusal {
  const vault = vaults.byAddress.get(address);
  if (!vault) return reject("unknownVault", address);
  if (vault.leader !== user) return reject("notLeader");
  return vault.isClosed ? reject("vaultClosed") : vault;
}
