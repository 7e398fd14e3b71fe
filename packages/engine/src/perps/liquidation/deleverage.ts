import { floorDiv, type Lots, type Px } from "@hl-replica/protocol";
import { rebalance } from "../../accounts/shared-collateral.ts";
import type { BlockContext } from "../../block/context.ts";
import { ASSISTANCE_FUND } from "../../fees/collect.ts";
import { invariant } from "../../invariant.ts";
import { byOwner } from "../../orders/participant.ts";
import { tidyOrders } from "../../orders/reduce-only.ts";
import { MarginPool } from "../margin/pool.ts";
import type { Market } from "../market.ts";
import type { Position } from "../position.ts";
import { assignTrade } from "../settlement.ts";
import { bankruptcyPx, liquidationNotes, recordTakeover } from "./terms.ts";

/** Each side of each market in the order of deleveraging. It is ranked once for a whole sweep. */
export class DeleverageQueues {
  /** The next in line is last. */
  readonly #longs = new Map<Market, Position[]>();
  readonly #shorts = new Map<Market, Position[]>();

  /** The first in line on the other side from `position`. */
  against(position: Position): Position {
    const { market } = position;
    const isOpposite = (other: Position): boolean => other.lots * position.lots < 0;
    const queues = position.lots > 0 ? this.#shorts : this.#longs;
    let queue = queues.get(market) ?? [];
    for (let last = queue.at(-1); last && !isOpposite(last); last = queue.at(-1)) queue.pop();
    if (queue.length === 0) {
      queue = ranked([...market.holders].filter(isOpposite)).reverse();
      queues.set(market, queue);
    }
    const next = queue.at(-1);
    invariant(next, "longs equal shorts");
    return next;
  }
}

/** By profit times leverage, highest first. A pool with no equity has nothing to give, and is last. */
function ranked(positions: readonly Position[]): Position[] {
  const scored = positions.map((position) => {
    const equity = MarginPool.of(position).backedEquity;
    const { notional, entryNtl, lots } = position;
    const gain = lots > 0 ? notional / Math.max(1, entryNtl) : entryNtl / notional;
    return { position, score: equity > 0 ? gain * (notional / equity) : -1 };
  });
  scored.sort((a, b) => b.score - a.score || byOwner(a.position, b.position));
  return scored.map(({ position }) => position);
}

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
