import type { AddressTable, Px } from "@hl-replica/protocol";
import { PriorityQueue } from "js-sdsl";
import { type Freeze, type FrozenTable, Table } from "../../layout/table.ts";
import { ACCOUNT, type PerpRows, USER, WATCH } from "../rows.ts";

// The columns of a watch.
/** The price, negated if it waits for a fall. It is 0 in a row that is unused or only reserved. */
const KEY = 0;
const TURN = 1;
const WATCHER = 4;
/** 0 once the position has been pruned. */
const POSITION = 5;

const GROUP_BITS = 5;

export interface Watch {
  readonly px: Px;
  readonly isAbove: boolean;
  readonly account: number;
  readonly isOrphan: boolean;
}

/**
 * The marks at which one market's holders are to be looked at again. Funding moves every one of
 * them, so they are not kept in order: each group of rows only knows a bound on its keys.
 */
export class Watches {
  readonly #rows: PerpRows;
  readonly #table = new Table(3);
  /** By group: no watch in it waits for a lower rise, or for a higher fall. */
  readonly #risesFrom: number[] = [];
  readonly #fallsFrom: number[] = [];

  constructor(rows: PerpRows) {
    this.#rows = rows;
  }

  /** It takes the place of the position's earlier watch. Equal marks are ordered by turn, then by user. */
  set(position: number, px: Px, isAbove: boolean, turn: number): void {
    this.move(
      this.#rows.positions.int(position, WATCH) || this.#addFor(position),
      px,
      isAbove,
      turn,
    );
  }

  /** For loading: gives a position the row for a watch, so that watches lie as positions do. */
  reserve(position: number): void {
    this.#addFor(position);
  }

  /** Calls `use` with each reserved row and the id of its user. */
  eachReserved(use: (row: number, user: number) => void): void {
    const table = this.#table;
    for (let row = 1; row < table.end; row++) {
      if (table.float(row, KEY) === 0 && table.int(row, POSITION) !== 0)
        use(row, this.#rows.accounts.int(table.int(row, WATCHER), USER));
    }
  }

  /** The same as `set`, by the row of the earlier watch. */
  move(row: number, px: Px, isAbove: boolean, turn: number): void {
    const key = isAbove ? px : -px;
    const { floats } = this.#table.writablePage(row);
    const at = this.#table.startOf(row);
    floats[at + KEY] = key;
    floats[at + TURN] = turn;
    this.#bound(row >> GROUP_BITS, key);
  }

  /** Brings a watch into the cache. */
  prefetch(row: number): void {
    this.#table.prefetch(row);
  }

  /** The same for many. It overwrites the list. */
  prefetchAll(rows: Int32Array): void {
    this.#table.gather(rows, POSITION);
  }

  /** One that still wakes the account, but no longer moves with a position. */
  addOrphan(account: number, px: Px, isAbove: boolean, turn: number): void {
    this.move(this.#add(account), px, isAbove, turn);
  }

  /** For a position that is about to be pruned. */
  abandon(position: number): void {
    const row = this.#rows.positions.int(position, WATCH);
    if (row === 0) return;
    if (this.#table.float(row, KEY) === 0) this.#remove(row);
    else this.#table.setInt(row, POSITION, 0);
  }

  clear(position: number): void {
    const row = this.#rows.positions.int(position, WATCH);
    if (row !== 0) this.#remove(row);
  }

  /** Removes every watch whose mark `px` equals or has passed, and names its account. */
  takeReached(px: Px, onReached: (account: number) => void): void {
    const rises = this.#risesFrom;
    const falls = this.#fallsFrom;
    for (let group = 0; group < rises.length; group++) {
      if (px < (rises[group] ?? 0) && px > (falls[group] ?? 0)) continue;
      rises[group] = Number.POSITIVE_INFINITY;
      falls[group] = 0;
      for (let row = group << GROUP_BITS; row < (group + 1) << GROUP_BITS; row++) {
        const key = this.#table.float(row, KEY);
        if (key === 0) continue;
        if (key <= (key > 0 ? px : -px)) {
          onReached(this.#table.int(row, WATCHER));
          this.#remove(row);
        } else {
          this.#bound(group, key);
        }
      }
    }
  }

  /** As they are now: those that wait for a rise, then the others, each as they would be reached. */
  frozen(freeze: Freeze, addresses: AddressTable): Generator<Watch> {
    return inOrder(freeze(this.#table), this.#table.end, this.#rows, addresses);
  }

  #add(account: number): number {
    const row = this.#table.add();
    this.#table.setInt(row, WATCHER, account);
    if (row >> GROUP_BITS === this.#risesFrom.length) {
      this.#risesFrom.push(Number.POSITIVE_INFINITY);
      this.#fallsFrom.push(0);
    }
    return row;
  }

  #addFor(position: number): number {
    const { positions } = this.#rows;
    const row = this.#add(positions.int(position, ACCOUNT));
    this.#table.setInt(row, POSITION, position);
    positions.setInt(position, WATCH, row);
    return row;
  }

  #bound(group: number, key: number): void {
    if (key < 0) this.#fallsFrom[group] = Math.max(this.#fallsFrom[group] ?? 0, -key);
    else this.#risesFrom[group] = Math.min(this.#risesFrom[group] ?? 0, key);
  }

  #remove(row: number): void {
    const position = this.#table.int(row, POSITION);
    if (position !== 0) this.#rows.positions.setInt(position, WATCH, 0);
    this.#table.remove(row);
  }
}

/** From a heap, because one sort of a large market's watches would take half a second. */
function* inOrder(
  table: FrozenTable,
  end: number,
  { accounts }: PerpRows,
  addresses: AddressTable,
): Generator<Watch> {
  const keys = new Float64Array(end);
  const rows: number[] = [];
  for (let row = 1; row < end; row++) {
    keys[row] = table.float(row, KEY);
    if (keys[row] !== 0) rows.push(row);
  }
  // An account's owner never changes, so the live rows can be asked.
  const userOf = (row: number): number => accounts.int(table.int(row, WATCHER), USER);
  const compare = (a: number, b: number): number => {
    const first = keys[a] ?? 0;
    const second = keys[b] ?? 0;
    if (first !== second) return (first * second < 0 ? first > 0 : first < second) ? -1 : 1;
    return table.float(a, TURN) - table.float(b, TURN) || addresses.compare(userOf(a), userOf(b));
  };
  const queue = new PriorityQueue(rows, compare, false);
  for (let row = queue.pop(); row !== undefined; row = queue.pop()) {
    const key = keys[row] ?? 0;
    const isOrphan = table.int(row, POSITION) === 0;
    yield { px: Math.abs(key), isAbove: key > 0, account: table.int(row, WATCHER), isOrphan };
  }
}
