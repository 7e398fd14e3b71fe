// How a vault frees the margin that a withdrawal needs.
import { type Lots, type Micros, mulDiv, type Px } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { cancel } from "../orders/cancel.ts";
import { sendProtocolOrder } from "../orders/protocol-order.ts";
import { slippagePx } from "../orders/triggers.ts";
import type { Position } from "../perps/position.ts";
import type { Vault } from "./vaults.ts";

const PARTS = 5;
const SLIPPAGE_PERCENT = 3;

/** False if there is nothing to pay with, and nothing that could be done about it. */
export function canMakeRoom(vault: Vault, amount: Micros): boolean {
  if (vault.withdrawable >= amount) return true;
  const afterCancels = vault.accounts.reduce((sum, { crossValue, totals }) => {
    return sum + Math.max(0, crossValue - Math.max(totals.initial, totals.transferFloor));
  }, 0);
  return afterCancels >= amount || positionsOf(vault).some(canClose);
}

/** Cancels orders, those that hold least first. Then it closes a fifth of each position at a time. */
export function makeRoom(ctx: BlockContext, vault: Vault, amount: Micros): void {
  const { equity } = vault;
  const isEnough = (): boolean => vault.withdrawable >= amount - Math.max(0, equity - vault.equity);
  if (vault.alwaysCloseOnWithdraw) {
    for (const position of positionsOf(vault)) {
      close(ctx, position, -mulDiv(-position.size, amount, equity));
    }
  }
  if (isEnough()) return;

  const orders = vault.accounts
    .flatMap((account) => account.listPositions())
    .flatMap(({ orders: own, leverage }) =>
      (own?.list() ?? []).map((order) => ({ order, margin: (order.lots * order.px) / leverage })),
    )
    .filter(({ order }) => !order.reduceOnly)
    .sort((a, b) => a.margin - b.margin || a.order.oid - b.order.oid);
  for (const { order } of orders) if (!isEnough()) cancel(ctx, order, "vaultWithdrawalCanceled");

  const fifths = positionsOf(vault).map((position) => {
    return { position, lots: Math.ceil(position.size / PARTS) };
  });
  for (let round = 0; round < PARTS && !isEnough(); round++) {
    for (const { position, lots } of fifths) close(ctx, position, lots);
  }
}

function close(ctx: BlockContext, position: Position, wanted: Lots): void {
  const lots = Math.min(wanted, position.size);
  if (lots === 0 || !canClose(position)) return;
  const isBuy = position.lots < 0;
  const terms = { isBuy, px: limitOf(position), lots, tif: "Ioc", reduceOnly: true } as const;
  sendProtocolOrder(ctx, position, { ...terms, label: "Vault Close" });
}

function canClose(position: Position): boolean {
  return position.market.book.crossedLevel(position.lots < 0, limitOf(position)) !== null;
}

function limitOf({ market, lots }: Position): Px {
  return slippagePx(market, lots < 0, market.markPx, SLIPPAGE_PERCENT);
}

function positionsOf({ accounts }: Vault): Position[] {
  return accounts.flatMap((account) => account.listPositions()).filter(({ lots }) => lots !== 0);
}
