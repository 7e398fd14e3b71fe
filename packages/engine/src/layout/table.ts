const PAGE_BITS = 10;
const PAGE_ROWS = 1 << PAGE_BITS;
const IN_PAGE = PAGE_ROWS - 1;

/** Three views of the same memory. */
export interface Page {
  readonly floats: Float64Array;
  readonly ints: Int32Array;
  readonly bytes: Uint8Array;
  /** A frozen table has it too, so it must be copied before it is changed. */
  isShared: boolean;
}

export type FrozenTable = Pick<Table, "float" | "int" | "page" | "startOf">;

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
    const floats = this.#pages[index]?.floats.slice() ?? new Float64Array(PAGE_ROWS * this.#words);
    const { buffer } = floats;
    const page = {
      floats,
      ints: new Int32Array(buffer),
      bytes: new Uint8Array(buffer),
      isShared: false,
    };
    this.#pages[index] = page;
    return page;
  }
}
