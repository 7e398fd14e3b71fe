// Every perp account and position is a row of numbers. `PerpAccount` and `Position` are the handles
// through which the rules work on one user's rows, and exist only while that user is awake. What
// must visit millions (funding, the risk index, ranking, snapshots) reads the rows itself.
import type { Micros, Millis } from "@hl-replica/protocol";
import { invariant } from "../invariant.ts";
import { RUN, Table } from "../layout/table.ts";
import type { MarginTable } from "./margin/margin-table.ts";
import type { Market } from "./market.ts";
import type { Perps } from "./perps.ts";

// An account's columns: one float, then ints.
export const CASH = 0;
/** The id of an address. */
export const USER = 2;
export const DEX = 3;
/** The user's accounts are chained in the order in which they were opened. */
export const NEXT_ACCOUNT = 4;
/** An account's positions are chained by asset. */
export const FIRST_POSITION = 5;

// A position's columns: six floats, then ints.
export const LOTS = 0;
export const ENTRY_NTL = 1;
export const ISOLATED_CASH = 2;
export const FUNDING_ALL_TIME = 3;
export const FUNDING_SINCE_OPEN = 4;
export const FUNDING_SINCE_CHANGE = 5;
export const ACCOUNT = 12;
export const NEXT_POSITION = 13;
/** Its market's place in its dex. */
export const MARKET = 14;
export const LEVERAGE = 15;
export const IS_CROSS = 16;
/** A place in `marginTables`. */
export const TABLE = 17;
/** Its place among its market's holders. */
export const HOLDER = 18;
/** Its row in its market's risk index, or 0. */
export const WATCH = 19;

/** So few chains of positions have no others to overlap their cache misses with. */
const FEW_CHAINS = 2;
const scratch = new Int32Array(RUN);

export interface PartialLiquidation {
  readonly height: number;
  readonly time: Millis;
}

export class PerpRows {
  /** By the id of an address. */
  readonly firstAccounts = new Table(1);
  readonly accounts = new Table(3);
  readonly positions = new Table(10);
  /** By account. */
  readonly lastPartials = new Map<number, PartialLiquidation>();
  /** Every table that a position has held. */
  readonly marginTables: MarginTable[] = [];
  /** By index. */
  readonly #dexes: Perps[] = [];
  readonly #tablePlaces = new Map<MarginTable, number>();

  dexOf(account: number): Perps {
    const dex = this.#dexes[this.accounts.int(account, DEX)];
    invariant(dex, "an account is in a dex");
    return dex;
  }

  marketOf({ markets }: Perps, position: number): Market {
    const market = markets[this.positions.int(position, MARKET)];
    invariant(market, "a position is in a market");
    return market;
  }

  tableOf(position: number): MarginTable {
    const table = this.marginTables[this.positions.int(position, TABLE)];
    invariant(table, "a position has a margin table");
    return table;
  }

  setTable(position: number, table: MarginTable): void {
    let place = this.#tablePlaces.get(table);
    if (place === undefined) {
      place = this.marginTables.push(table) - 1;
      this.#tablePlaces.set(table, place);
    }
    this.positions.setInt(position, TABLE, place);
  }

  /** The id of the position's owner. */
  userOf(position: number): number {
    return this.accounts.int(this.positions.int(position, ACCOUNT), USER);
  }

  /** The dex's accounts that have a position, in runs that are in the cache and last until the next. */
  *holdingAccounts({ index }: Perps): Generator<Int32Array> {
    const { accounts } = this;
    const run = new Int32Array(RUN);
    for (let row = 1; row < accounts.end; ) {
      let count = 0;
      for (; count < RUN && row < accounts.end; row++) {
        const holds = accounts.int(row, FIRST_POSITION) !== 0 && accounts.int(row, DEX) === index;
        if (holds) run[count++] = row;
      }
      const taken = run.subarray(0, count);
      this.prefetchPositions(taken);
      yield taken;
    }
  }

  /** Brings into the cache at most a run of accounts, with their positions. */
  prefetchPositions(accounts: Int32Array): void {
    let rows = this.accounts.gather(copyOf(accounts), FIRST_POSITION);
    while (rows.length > FEW_CHAINS) rows = this.positions.gather(rows, NEXT_POSITION);
  }

  /** 0 if the user has none in the dex. */
  findAccount(user: number, { index }: Perps): number {
    const { accounts } = this;
    let row = this.firstAccounts.int(user, 0);
    while (row !== 0 && accounts.int(row, DEX) !== index) row = accounts.int(row, NEXT_ACCOUNT);
    return row;
  }

  addAccount(user: number, dex: Perps): number {
    const { accounts, firstAccounts } = this;
    const row = accounts.add();
    accounts.setInt(row, USER, user);
    accounts.setInt(row, DEX, dex.index);
    this.#dexes[dex.index] = dex;
    let last = firstAccounts.int(user, 0);
    if (last === 0) {
      firstAccounts.setInt(user, 0, row);
    } else {
      while (accounts.int(last, NEXT_ACCOUNT) !== 0) last = accounts.int(last, NEXT_ACCOUNT);
      accounts.setInt(last, NEXT_ACCOUNT, row);
    }
    return row;
  }

  addCash(dex: Perps, account: number, amount: Micros): void {
    const cash = this.accounts.addFloat(account, CASH, amount);
    invariant(Number.isSafeInteger(cash), "cash stays exact");
    dex.changed.add(account);
  }

  /** 0 if it has none. */
  findPosition(account: number, market: Market): number {
    const row = this.#after(account, this.#before(account, market.place));
    return row !== 0 && this.positions.int(row, MARKET) === market.place ? row : 0;
  }

  /** A flat one with the market's defaults. The account must have none in that market. */
  addPosition(account: number, market: Market): number {
    const { positions } = this;
    const before = this.#before(account, market.place);
    const row = positions.add();
    const { ints } = positions.writablePage(row);
    const at = 2 * positions.startOf(row);
    ints[at + ACCOUNT] = account;
    ints[at + MARKET] = market.place;
    ints[at + LEVERAGE] = market.defaultLeverage;
    ints[at + IS_CROSS] = Number(market.isCrossByDefault);
    ints[at + NEXT_POSITION] = this.#after(account, before);
    this.setTable(row, market.table);
    this.#link(account, before, row);
    return row;
  }

  removePosition(row: number): void {
    const { positions } = this;
    const account = positions.int(row, ACCOUNT);
    const before = this.#before(account, positions.int(row, MARKET));
    this.#link(account, before, positions.int(row, NEXT_POSITION));
    positions.remove(row);
  }

  /** Whether, orders aside, it is all that a new position would be. */
  isUnused(row: number, market: Market): boolean {
    const { positions } = this;
    return (
      positions.float(row, LOTS) === 0 &&
      positions.float(row, FUNDING_ALL_TIME) === 0 &&
      positions.int(row, LEVERAGE) === market.defaultLeverage &&
      positions.int(row, IS_CROSS) === Number(market.isCrossByDefault)
    );
  }

  /** The account's last position in a market before this place, or 0. */
  #before(account: number, place: number): number {
    const { positions } = this;
    let before = 0;
    let row = this.accounts.int(account, FIRST_POSITION);
    for (
      ;
      row !== 0 && positions.int(row, MARKET) < place;
      row = positions.int(row, NEXT_POSITION)
    ) {
      before = row;
    }
    return before;
  }

  #after(account: number, position: number): number {
    return position === 0
      ? this.accounts.int(account, FIRST_POSITION)
      : this.positions.int(position, NEXT_POSITION);
  }

  #link(account: number, before: number, row: number): void {
    if (before === 0) this.accounts.setInt(account, FIRST_POSITION, row);
    else this.positions.setInt(before, NEXT_POSITION, row);
  }
}

/** It lasts until the next. A new array would lie outside the heap, and so hurry the collector. */
function copyOf(run: Int32Array): Int32Array {
  scratch.set(run);
  return scratch.subarray(0, run.length);
}
