/** From there, going through all flags is quicker than sorting. */
const DENSE_FROM_ONE_IN = 32;

/** A set of small whole numbers, in a byte each. */
export class Flags {
  #bytes = new Uint8Array(64);

  /** Above every number that it holds. */
  get end(): number {
    return this.#bytes.length;
  }

  has(row: number): boolean {
    return row < this.#bytes.length && this.#bytes[row] === 1;
  }

  set(row: number, isSet: boolean): void {
    if (row >= this.#bytes.length) {
      const bytes = new Uint8Array(2 * row);
      bytes.set(this.#bytes);
      this.#bytes = bytes;
    }
    this.#bytes[row] = isSet ? 1 : 0;
  }

  copy(): Flags {
    const copy = new Flags();
    copy.#bytes = this.#bytes.slice();
    return copy;
  }
}

/** A set of rows that is filled, and then emptied all at once. Its order means nothing. */
export class RowSet {
  readonly flags = new Flags();
  #added: number[] = [];

  /** Every row that has entered since the set was emptied, in that order. Some may have left. */
  get added(): readonly number[] {
    return this.#added;
  }

  has(row: number): boolean {
    return this.flags.has(row);
  }

  add(row: number): void {
    if (this.flags.has(row)) return;
    this.flags.set(row, true);
    this.#added.push(row);
  }

  delete(row: number): void {
    if (!this.flags.has(row)) return;
    this.flags.set(row, false);
    if (this.#added.at(-1) === row) this.#added.pop();
  }

  list(): number[] {
    return [...new Set(this.#added)].filter((row) => this.has(row));
  }

  /** Empties it. They come in rising order, which is that of memory. */
  take(): Int32Array {
    const { flags } = this;
    const rows = new Int32Array(this.#added.length);
    let count = 0;
    const takeIfHeld = (row: number): void => {
      if (!flags.has(row)) return;
      rows[count++] = row;
      flags.set(row, false);
    };
    const isDense = rows.length > flags.end / DENSE_FROM_ONE_IN;
    if (isDense) for (let row = 0; row < flags.end; row++) takeIfHeld(row);
    else for (const row of this.#added) takeIfHeld(row);
    this.#added = [];
    return isDense ? rows.subarray(0, count) : rows.subarray(0, count).sort();
  }
}
