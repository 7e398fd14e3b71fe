// Finds the accounts that may be liquidatable without visiting the others. Each healthy pool gives
// every one of its positions a mark to wake it at, such that it stays healthy as long as no
// position's mark gets there, whatever the others do. A change of cash wakes an account too.

import type { Micros } from "@hl-replica/protocol";
import { invariant } from "../../invariant.ts";
import { RUN } from "../../layout/table.ts";
import type { MarginTable } from "../margin/margin-table.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import {
  CASH,
  FIRST_POSITION,
  IS_CROSS,
  ISOLATED_CASH,
  LOTS,
  MARKET,
  NEXT_POSITION,
  TABLE,
  WATCH,
} from "../rows.ts";

/** `inDebt`: the cross cash is negative, with no cross position to liquidate. */
export type Health = "healthy" | "inDebt" | "liquidatable";

/** Takes the row of every account that has changed, or whose mark to wake at has been reached. */
export function takeCandidates(perps: Perps): Int32Array {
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

/** A position that has been looked at, and the mark that it is about to be given. */
class Seen {
  row = 0;
  watch = 0;
  place = 0;
  lots = 0;
  /** A fraction of the mark, or one of the two below. */
  safeMove = 0;
}
const NO_MARK = -1;
/** Of a cross position, until its pool is complete. */
const AS_ITS_POOL = -2;

// After funding this runs for every account, so it reuses its objects.
const cross = new Stakes();
const isolated = new Stakes();
const seen: Seen[] = [];
let seenCount = 0;

/** Puts a candidate back to sleep, unless it is liquidatable. */
export function watch(perps: Perps, account: number): Health {
  seenCount = 0;
  const health = examine(perps, account);
  setWatches(perps);
  return health;
}

/** Watches them all, and gives those that are not healthy. */
export function watchAll(perps: Perps, candidates: Int32Array): number[] {
  const troubled: number[] = [];
  for (let start = 0; start < candidates.length; start += RUN) {
    const run = candidates.subarray(start, start + RUN);
    perps.rows.prefetchPositions(run);
    seenCount = 0;
    for (const account of run) if (examine(perps, account) !== "healthy") troubled.push(account);
    setWatches(perps);
  }
  return troubled;
}

/** Adds the account's positions to `seen`. */
function examine({ markets, rows }: Perps, account: number): Health {
  const { accounts, positions, marginTables } = rows;
  const first = seenCount;
  let isLiquidatable = false;
  cross.start(accounts.float(account, CASH));
  for (let row = accounts.int(account, FIRST_POSITION); row !== 0; ) {
    if (seenCount === seen.length) seen.push(new Seen());
    const { floats, ints } = positions.page(row);
    const at = positions.startOf(row);
    const own = seen[seenCount++];
    const place = ints[2 * at + MARKET] ?? 0;
    const market = markets[place];
    const table = marginTables[ints[2 * at + TABLE] ?? 0];
    invariant(own && market && table, "a position has a market and a margin table");
    own.row = row;
    own.place = place;
    own.watch = ints[2 * at + WATCH] ?? 0;
    own.lots = floats[at + LOTS] ?? 0;
    row = ints[2 * at + NEXT_POSITION] ?? 0;

    if (own.lots === 0) {
      own.safeMove = NO_MARK;
    } else if (ints[2 * at + IS_CROSS]) {
      cross.add(own.lots, market, table);
      own.safeMove = AS_ITS_POOL;
    } else {
      isolated.start(floats[at + ISOLATED_CASH] ?? 0);
      isolated.add(own.lots, market, table);
      isLiquidatable ||= isolated.isLiquidatable;
      own.safeMove = isolated.safeMove;
    }
  }
  isLiquidatable ||= cross.isLiquidatable;
  for (let at = first; at < seenCount; at++) {
    const own = seen[at];
    if (own && isLiquidatable) own.safeMove = NO_MARK;
    else if (own?.safeMove === AS_ITS_POOL) own.safeMove = cross.safeMove;
  }
  if (isLiquidatable) return "liquidatable";
  return cross.equity < cross.maintenance ? "inDebt" : "healthy";
}

function setWatches({ markets, watchTurn }: Perps): void {
  for (let at = 0; at < seenCount; at++) {
    const own = seen[at];
    if (own) markets[own.place]?.risks.prefetch(own.watch);
  }
  for (let at = 0; at < seenCount; at++) {
    const own = seen[at];
    const market = own && markets[own.place];
    invariant(market, "it has just been seen");
    const { markPx, risks } = market;
    const distance = Math.floor(markPx * own.safeMove) + 1;
    const isShort = own.lots < 0;
    const wakePx = isShort ? markPx + distance : markPx - distance;
    if (own.safeMove === NO_MARK || wakePx <= 0) {
      if (own.watch !== 0) risks.clear(own.row);
    } else if (own.watch === 0) risks.set(own.row, wakePx, isShort, watchTurn);
    else risks.move(own.watch, wakePx, isShort, watchTurn);
  }
}
