import { bulkMemory } from "./bulk-memory.ts";

const PAGE_BITS = 10;
const PAGE_ROWS = 1 << PAGE_BITS;
const IN_PAGE = PAGE_ROWS - 1;
/** A table with more is large. Small ones count toward a collection, since states come and go. */
const FEW_PAGES = 8;

const NO_INTS = new Int32Array(PAGE_ROWS * 32);

/** How many rows are gathered at a time. So many fit the cache, with the rows that they lead to. */
export const RUN = 128;

/** Three views of the same memory. */
export interface Page {
  readonly floats: Float64Array;
  readonly ints: Int32Array;
  readonly view: DataView;
  /** A frozen table has it too, so it must be copied before it is changed. */
  isShared: boolean;
}

export type FrozenTable = Pick<Table, "float" | "int" | "page" | "startOf" | "gather">;

/** Gives a table as it is now, whatever happens to it later. */
export type Freeze = (table: Table) => FrozenTable;

/**
 * Rows of numbers outside the collected heap. A row is `words` times eight bytes, and a column is a
 * place in it, counted in floats or in ints. What was never written is zero. Rows lie in pages, so
 * growing moves nothing, and freezing copies only the pages that change afterwards.
 */
export class Table {
  readonly #words: number;
  #pages: (Page | null)[] = [];
  readonly #free: number[] = [];
  #end = 1;
  #frozenCount = 0;
  /** Only keeps the reads that prefetch from being optimized away. */
  #edges = 0;

  constructor(words: number) {
    this.#words = words;
  }

  /** Above every row that `add` has given. */
  get end(): number {
    return this.#end;
  }

  /** A row of zeros. It is never row 0, which can so stand for none. */
  add(): number {
    return this.#free.pop() ?? this.#end++;
  }

  remove(row: number): void {
    const start = this.startOf(row);
    this.writablePage(row).floats.fill(0, start, start + this.#words);
    this.#free.push(row);
  }

  float(row: number, column: number): number {
    const page = this.#pages[row >> PAGE_BITS];
    return page ? (page.floats[(row & IN_PAGE) * this.#words + column] ?? 0) : 0;
  }

  int(row: number, column: number): number {
    const page = this.#pages[row >> PAGE_BITS];
    return page ? (page.ints[2 * (row & IN_PAGE) * this.#words + column] ?? 0) : 0;
  }

  setFloat(row: number, column: number, value: number): void {
    this.writablePage(row).floats[(row & IN_PAGE) * this.#words + column] = value;
  }

  setInt(row: number, column: number, value: number): void {
    this.writablePage(row).ints[2 * (row & IN_PAGE) * this.#words + column] = value;
  }

  /** Gives the sum. */
  addFloat(row: number, column: number, amount: number): number {
    const { floats } = this.writablePage(row);
    const at = (row & IN_PAGE) * this.#words + column;
    const sum = (floats[at] ?? 0) + amount;
    floats[at] = sum;
    return sum;
  }

  /**
   * Puts in the place of each row one of its ints, and drops the zeros. It also brings the whole rows
   * into the cache: here the misses overlap, and so cost a tenth of what each would cost alone.
   */
  gather(rows: Int32Array, column: number): Int32Array {
    const pages = this.#pages;
    const width = 2 * this.#words;
    let edges = this.#edges;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at] ?? 0;
      const ints = pages[row >> PAGE_BITS]?.ints ?? NO_INTS;
      const start = (row & IN_PAGE) * width;
      edges |= (ints[start] ?? 0) | (ints[start + width - 1] ?? 0);
      rows[at] = ints[start + column] ?? 0;
    }
    this.#edges = edges & 1;
    let count = 0;
    for (const value of rows) if (value !== 0) rows[count++] = value;
    return rows.subarray(0, count);
  }

  /** Brings the start of a row into the cache, for a caller who has many to fetch. */
  prefetch(row: number): void {
    this.#edges = (this.#edges | this.int(row, 0)) & 1;
  }

  /** Where the row starts in its page, in floats. */
  startOf(row: number): number {
    return (row & IN_PAGE) * this.#words;
  }

  /** Only to read from. */
  page(row: number): Page {
    return this.#pages[row >> PAGE_BITS] ?? this.#ownPage(row >> PAGE_BITS);
  }

  writablePage(row: number): Page {
    const page = this.#pages[row >> PAGE_BITS];
    return page && !page.isShared ? page : this.#ownPage(row >> PAGE_BITS);
  }

  /** Until `thaw` is called, the first change to each page copies it. */
  freeze(): FrozenTable {
    const frozen = new Table(this.#words);
    frozen.#pages = [...this.#pages];
    for (const page of this.#pages) if (page) page.isShared = true;
    this.#frozenCount++;
    return frozen;
  }

  /** Says that one frozen table is no longer read. */
  thaw(): void {
    if (--this.#frozenCount > 0) return;
    for (const page of this.#pages) if (page) page.isShared = false;
  }

  #ownPage(index: number): Page {
    while (this.#pages.length <= index) this.#pages.push(null);
    const bytes = Float64Array.BYTES_PER_ELEMENT * PAGE_ROWS * this.#words;
    const buffer = index < FEW_PAGES ? new ArrayBuffer(bytes) : bulkMemory(bytes);
    const floats = new Float64Array(buffer);
    floats.set(this.#pages[index]?.floats ?? []);
    const page = {
      floats,
      ints: new Int32Array(buffer),
      view: new DataView(buffer),
      isShared: false,
    };
    this.#pages[index] = page;
    return page;
  }
}
