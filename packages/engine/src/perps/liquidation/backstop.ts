import { type Address, floorDiv } from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import { tidyOrders } from "../../orders/reduce-only.ts";
import type { PerpAccount } from "../account.ts";
import { ENTRY_LIMIT, exposure } from "../margin/exposure.ts";
import type { MarginPool } from "../margin/pool.ts";
import { assignTrade } from "../settlement.ts";
import { bankruptcyPx, liquidationNotes, recordTakeover } from "./terms.ts";

/** Below two thirds of its maintenance margin, a pool passes whole to a liquidator who can carry it. */
export function tryBackstop(ctx: BlockContext, pool: MarginPool, user: Address): void {
  const { account } = pool;
  const liquidator = account.dex.account(user);
  if (3 * pool.equity >= 2 * pool.maintenance || liquidator === account) return;
  // A HIP-3 liquidator takes only assets that allow cross margin.
  const isOpen = pool.positions.every(({ market }) => market.marginMode === "normal");
  if (account.dex.index > 0 && !isOpen) return;
  if (!canCarry(liquidator, pool)) return;

  recordTakeover(ctx, pool);
  const keptCash = pool.isolated ? account.cash : 0;
  const prices = pool.positions.map((position) => ({
    position,
    px: bankruptcyPx(pool, position, "down"),
  }));
  for (const { position, px } of prices) {
    const side = position.lots > 0 ? "Long" : "Short";
    const dir = `Liquidated ${pool.isolated ? "Isolated" : "Cross"} ${side}`;
    const receiver = liquidator.position(position.market);
    const notes = { ...liquidationNotes(position, "backstop"), dir };
    assignTrade(ctx, position, receiver, position.size, px, notes);
    tidyOrders(ctx, receiver);
  }

  // Prices are rounded, so a little is left over or missing. It goes with the positions.
  const remainder = account.cash - keptCash;
  account.addCash(-remainder);
  liquidator.addCash(remainder);
}

function canCarry(liquidator: PerpAccount, pool: MarginPool): boolean {
  let needed = Math.max(0, -pool.equity);
  for (const { market, notional, size } of pool.positions) {
    // One price unit a lot is the most that rounding can cost.
    needed += floorDiv(notional, liquidator.position(market).leverage) + size;
  }
  return needed <= liquidator.freeMargin && exposure(liquidator) + 2 * pool.notional <= ENTRY_LIMIT;
}
