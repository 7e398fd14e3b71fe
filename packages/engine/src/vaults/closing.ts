// How a vault frees the margin that a withdrawal needs.
import {
  floorDiv,
  type Lots,
  type Micros,
  mulDiv,
  type Px,
  roundToTick,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { cancel } from "../orders/cancel.ts";
import { sendProtocolOrder } from "../orders/protocol-order.ts";
import { slippagePx } from "../orders/triggers.ts";
import type { Position } from "../perps/position.ts";
import type { Vault } from "./vaults.ts";

const PARTS = 5;
const SLIPPAGE_PERCENT = 3;
/** No taker fee of the main dex is above one part in this many. */
const FEE_ONE_IN = 2000;

/** False if there is nothing to pay with, and nothing that could be done about it. */
export function canMakeRoom(vault: Vault, amount: Micros): boolean {
  if (vault.withdrawable >= amount) return true;
  const afterCancels = vault.accounts.reduce((sum, { crossValue, totals }) => {
    return sum + Math.max(0, crossValue - Math.max(totals.initial, totals.transferFloor));
  }, 0);
  if (afterCancels >= amount) return true;
  return positionsOf(vault).some((position) => affordableClose(position, 1, amount) !== null);
}

/** Cancels orders, those that hold least first. Then it closes a fifth of each position at a time. */
export function makeRoom(ctx: BlockContext, vault: Vault, amount: Micros): void {
  const { equity } = vault;
  const stillOwed = (): Micros => amount - Math.max(0, equity - vault.equity);
  const isEnough = (): boolean => vault.withdrawable >= stillOwed();
  if (vault.alwaysCloseOnWithdraw) {
    for (const position of positionsOf(vault)) {
      close(ctx, position, -mulDiv(-position.size, amount, equity), stillOwed());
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
    for (const { position, lots } of fifths) close(ctx, position, lots, stillOwed());
  }
}

function close(ctx: BlockContext, position: Position, wanted: Lots, budget: Micros): void {
  const terms = affordableClose(position, Math.min(wanted, position.size), budget);
  if (!terms) return;
  const kind = { tif: "Ioc", reduceOnly: true, label: "Vault Close" } as const;
  sendProtocolOrder(ctx, position, { isBuy: position.lots < 0, ...terms, ...kind });
}

/**
 * An order that cannot lose more than `budget` against the mark: its limit gives way first, and then
 * its size. Otherwise a tiny withdrawal could sell the others' positions into its sender's own bids.
 */
function affordableClose(
  { market, lots: held }: Position,
  wanted: Lots,
  budget: Micros,
): { px: Px; lots: Lots } | null {
  const { markPx } = market;
  const isBuy = held < 0;
  const side = isBuy ? 1 : -1;
  const widest = slippagePx(market, isBuy, markPx, SLIPPAGE_PERCENT);
  const best = market.book.crossedLevel(isBuy, widest);
  if (!best || wanted === 0 || budget <= 0) return null;

  const fee = Math.ceil(markPx / FEE_ONE_IN);
  const costPerLot = (px: Px): Micros => Math.max(0, side * (px - markPx)) + fee;
  const bearable = floorDiv(budget, wanted);
  if (costPerLot(widest) <= bearable) return { px: widest, lots: wanted };

  const exact = markPx + side * Math.max(0, bearable - fee);
  const onTick = roundToTick(exact, market, isBuy ? "down" : "up");
  const px = isBuy ? Math.max(onTick, best.px) : Math.min(onTick, best.px);
  const lots = Math.min(wanted, floorDiv(budget, costPerLot(px)));
  return lots > 0 ? { px, lots } : null;
}

function positionsOf({ accounts }: Vault): Position[] {
  return accounts.flatMap((account) => account.listPositions()).filter(({ lots }) => lots !== 0);
}
