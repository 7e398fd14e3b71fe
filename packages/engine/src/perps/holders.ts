import type { Market } from "./market.ts";
import type { Position } from "./position.ts";
import { HOLDER } from "./rows.ts";

/** A market's positions that are not flat, in the order in which they were opened. */
export class Holders implements Iterable<Position> {
  readonly #market: Market;
  /** With a 0 where one has left. */
  #rows = new Int32Array(8);
  #end = 0;
  #size = 0;

  constructor(market: Market) {
    this.#market = market;
  }

  get size(): number {
    return this.#size;
  }

  /** Above the place of every holder. */
  get end(): number {
    return this.#end;
  }

  /** A copy, so that they may trade meanwhile. */
  rows(): Int32Array {
    const rows = new Int32Array(this.#size);
    for (let from = 0, to = 0; from < this.#end; from++) {
      const row = this.#rows[from] ?? 0;
      if (row !== 0) rows[to++] = row;
    }
    return rows;
  }

  add(row: number): void {
    if (this.#end === this.#rows.length) this.#makeRoom();
    this.#market.dex.rows.positions.setInt(row, HOLDER, this.#end);
    this.#rows[this.#end++] = row;
    this.#size++;
  }

  /** For loading: makes `count` places, and `put` must then fill each. */
  expect(count: number): void {
    this.#rows = new Int32Array(count + (count >> 3) + 8);
    this.#end = count;
    this.#size = count;
  }

  put(row: number, place: number): void {
    this.#market.dex.rows.positions.setInt(row, HOLDER, place);
    this.#rows[place] = row;
  }

  remove(row: number): void {
    this.#rows[this.#market.dex.rows.positions.int(row, HOLDER)] = 0;
    this.#size--;
  }

  /** It wakes them all. */
  *[Symbol.iterator](): Generator<Position> {
    for (const row of this.rows()) yield this.#market.positionAt(row);
  }

  #makeRoom(): void {
    const rows = this.rows();
    const { positions } = this.#market.dex.rows;
    if (rows.length < this.#end)
      for (const [place, row] of rows.entries()) positions.setInt(row, HOLDER, place);
    this.#rows = new Int32Array(2 * rows.length + 8);
    this.#rows.set(rows);
    this.#end = rows.length;
  }
}
