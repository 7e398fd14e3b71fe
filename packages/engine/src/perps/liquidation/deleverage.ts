import { floorDiv, type Lots, type Px } from "@hl-replica/protocol";
import { rebalance } from "../../accounts/shared-collateral.ts";
import type { BlockContext } from "../../block/context.ts";
import { ASSISTANCE_FUND } from "../../fees/collect.ts";
import { tidyOrders } from "../../orders/reduce-only.ts";
import { MarginPool } from "../margin/pool.ts";
import type { Position } from "../position.ts";
import { assignTrade } from "../settlement.ts";
import type { DeleverageQueues } from "./deleverage-queues.ts";
import { bankruptcyPx, liquidationNotes, recordTakeover } from "./terms.ts";

/** Closes a pool that is under water against the other side, at the mark before the move. */
export function deleverage(ctx: BlockContext, pool: MarginPool, queues: DeleverageQueues): void {
  recordTakeover(ctx, pool);
  const prices = pool.positions.map((position) => ({ position, px: closingPx(pool, position) }));
  const keptCash = pool.isolated ? pool.account.cash : 0;

  for (const { position, px } of prices) {
    const notes = { ...liquidationNotes(position, "backstop"), dir: "Auto-Deleveraging" };
    while (position.lots !== 0) {
      const other = queues.against(position);
      const lots = Math.min(position.size, other.size);
      rebalance(ctx, other.profile);
      const otherPool = MarginPool.of(other);
      const otherKeptCash = otherPool.isolated ? other.account.cash : 0;
      assignTrade(ctx, position, other, lots, bearablePx(other, lots, px), notes);
      tidyOrders(ctx, other);
      writeOff(otherPool, otherKeptCash);
    }
  }
  writeOff(pool, keptCash);
}

/** The previous mark, unless the pool was already under water at the previous marks. */
function closingPx(pool: MarginPool, position: Position): Px {
  let previousEquity = pool.equity;
  for (const { lots, market } of pool.positions) {
    previousEquity += lots * (market.previousMarkPx - market.markPx);
  }
  if (previousEquity >= 0) return position.market.previousMarkPx;
  return bankruptcyPx(pool, position, position.lots > 0 ? "up" : "down");
}

/** `px`, moved toward the mark as far as needed to leave the counterparty solvent. */
function bearablePx(other: Position, lots: Lots, px: Px): Px {
  const { markPx } = other.market;
  const maxLoss = floorDiv(Math.max(0, MarginPool.of(other).equity), lots);
  return other.lots > 0 ? Math.max(px, markPx - maxLoss) : Math.min(px, markPx + maxLoss);
}

/** A closed pool owes nothing: what nobody on the other side could bear falls to the protocol. */
function writeOff(pool: MarginPool, keptCash: number): void {
  const { dex } = pool.account;
  const debt = keptCash - pool.account.cash;
  if (pool.notional > 0 || debt <= 0) return;
  const fund = dex.account(ASSISTANCE_FUND);
  const covered = Math.min(debt, fund.withdrawable);
  fund.addCash(-covered);
  dex.uncoveredLoss += BigInt(debt - covered);
  pool.account.addCash(debt);
}
