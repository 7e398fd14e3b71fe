/** A set of small whole numbers, in a byte each. */
export class Flags {
  #bytes = new Uint8Array(64);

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

  /** Empties it. */
  take(): number[] {
    const rows = this.#added;
    let count = 0;
    for (const row of rows) {
      if (this.flags.has(row)) rows[count++] = row;
      this.flags.set(row, false);
    }
    rows.length = count;
    this.#added = [];
    return rows;
  }
}
