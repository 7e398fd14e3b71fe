// Finds the accounts that may be liquidatable without visiting the others. Each healthy pool gives
// every one of its positions a mark to wake it at, such that it stays healthy as long as no
// position's mark gets there, whatever the others do. A change of cash wakes an account too.
import type { Micros } from "@hl-replica/protocol";
import type { MarginTable } from "../margin/margin-table.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import { CASH, FIRST_POSITION, IS_CROSS, ISOLATED_CASH, LOTS, NEXT_POSITION } from "../rows.ts";

/** `inDebt`: the cross cash is negative, with no cross position to liquidate. */
export type Health = "healthy" | "inDebt" | "liquidatable";

/** Takes the row of every account that has changed, or whose mark to wake at has been reached. */
export function takeCandidates(perps: Perps): number[] {
  const wake = (account: number): void => perps.changed.add(account);
  for (const { risks, markPx } of perps.markets) risks.takeReached(markPx, wake);
  perps.watchTurn++;
  return perps.changed.take();
}

/** The sums over one pool that decide how far its marks may move. */
class Stakes {
  equity: Micros = 0;
  maintenance: Micros = 0;
  /**
   * If every mark moves against the pool by some fraction, it loses that fraction of this: the
   * notional, and for a short the growth of its maintenance margin at the highest tier's rate.
   */
  atStake = 0;
  count = 0;

  start(cash: Micros): void {
    this.equity = cash;
    this.maintenance = 0;
    this.atStake = 0;
    this.count = 0;
  }

  add(lots: number, { markPx }: Market, table: MarginTable): void {
    const notional = Math.abs(lots) * markPx;
    this.equity += lots * markPx;
    this.maintenance += table.maintenance(notional);
    this.atStake += lots > 0 ? notional : notional * (1 + table.highestMaintenanceRate);
    this.count++;
  }

  get isLiquidatable(): boolean {
    return this.count > 0 && this.equity < this.maintenance;
  }

  /** Two micros a position cover the flooring of its maintenance and the doubles used here. */
  get safeMove(): number {
    return Math.max(0, this.equity - this.maintenance - 2 * this.count) / this.atStake;
  }
}

// After funding, `watch` runs for every account, so it makes no object.
const cross = new Stakes();
const isolated = new Stakes();

/** Puts a candidate back to sleep, unless it is liquidatable. */
export function watch(perps: Perps, account: number): Health {
  const { rows } = perps;
  const { accounts, positions } = rows;
  const first = accounts.int(account, FIRST_POSITION);
  let isLiquidatable = false;
  cross.start(accounts.float(account, CASH));
  for (let row = first; row !== 0; row = positions.int(row, NEXT_POSITION)) {
    const lots = positions.float(row, LOTS);
    if (lots === 0) continue;
    if (positions.int(row, IS_CROSS)) cross.add(lots, rows.marketOf(perps, row), rows.tableOf(row));
    else isLiquidatable ||= isolatedStakes(perps, row).isLiquidatable;
  }
  isLiquidatable ||= cross.isLiquidatable;

  for (let row = first; row !== 0; row = positions.int(row, NEXT_POSITION)) {
    const lots = positions.float(row, LOTS);
    const { markPx, risks } = rows.marketOf(perps, row);
    let wakePx = 0;
    if (lots !== 0 && !isLiquidatable) {
      const { safeMove } = positions.int(row, IS_CROSS) ? cross : isolatedStakes(perps, row);
      const distance = Math.floor(markPx * safeMove) + 1;
      wakePx = lots > 0 ? markPx - distance : markPx + distance;
    }
    if (wakePx > 0) risks.set(row, wakePx, lots < 0, perps.watchTurn);
    else risks.clear(row);
  }
  if (isLiquidatable) return "liquidatable";
  return cross.equity < cross.maintenance ? "inDebt" : "healthy";
}

function isolatedStakes(perps: Perps, row: number): Stakes {
  const { rows } = perps;
  isolated.start(rows.positions.float(row, ISOLATED_CASH));
  isolated.add(rows.positions.float(row, LOTS), rows.marketOf(perps, row), rows.tableOf(row));
  return isolated;
}
