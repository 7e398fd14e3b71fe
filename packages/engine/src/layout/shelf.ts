import { type Freeze, type FrozenTable, Table } from "./table.ts";

// The columns of an id.
const FIRST = 0;
const LAST = 1;
const LENGTH = 2;

/** A cell is its content, and then the row of the next. */
const CELL_WORDS = 8;
const CELL_BYTES = 60;
const NEXT = 15;

/** Some bytes for each id, outside the collected heap. Cells are reused, so it needs no compacting. */
export class Shelf {
  readonly #index = new Table(2);
  readonly #cells = new Table(CELL_WORDS);
  readonly #view = new ShelfView(this.#index, this.#cells);
  /** The first of a chain of unused cells. */
  #spare = 0;

  /** Null if the id has none. */
  read(id: number): Buffer | null {
    return id < 0 ? null : this.#view.read(id);
  }

  /** In the place of what the id had. */
  put(id: number, parts: readonly Uint8Array[]): void {
    const index = this.#index;
    if (index.int(id, LENGTH) > 0) {
      this.#cells.setInt(index.int(id, LAST), NEXT, this.#spare);
      this.#spare = index.int(id, FIRST);
      index.setInt(id, LENGTH, 0);
    }
    for (const part of parts) this.append(id, viewOf(part), 0, part.length);
  }

  append(id: number, source: DataView, start: number, end: number): void {
    const index = this.#index;
    const cells = this.#cells;
    const length = index.int(id, LENGTH);
    let cell = length === 0 ? 0 : index.int(id, LAST);
    for (let from = start, used = length % CELL_BYTES; from < end; used = 0) {
      if (used === 0) {
        const next = this.#takeCell();
        if (cell === 0) index.setInt(id, FIRST, next);
        else cells.setInt(cell, NEXT, next);
        cell = next;
      }
      const count = Math.min(end - from, CELL_BYTES - used);
      copyBytes(source, from, cells.writablePage(cell).view, 8 * cells.startOf(cell) + used, count);
      from += count;
    }
    index.setInt(id, LAST, cell);
    index.setInt(id, LENGTH, length + end - start);
  }

  frozen(freeze: Freeze): ShelfView {
    return new ShelfView(freeze(this.#index), freeze(this.#cells));
  }

  #takeCell(): number {
    const cell = this.#spare;
    if (cell === 0) return this.#cells.add();
    this.#spare = this.#cells.int(cell, NEXT);
    return cell;
  }
}

export class ShelfView {
  readonly #index: FrozenTable;
  readonly #cells: FrozenTable;

  constructor(index: FrozenTable, cells: FrozenTable) {
    this.#index = index;
    this.#cells = cells;
  }

  lengthOf(id: number): number {
    return this.#index.int(id, LENGTH);
  }

  read(id: number): Buffer | null {
    const length = this.lengthOf(id);
    if (length === 0) return null;
    const bytes = Buffer.allocUnsafe(length);
    this.copy(id, viewOf(bytes), 0);
    return bytes;
  }

  copy(id: number, target: DataView, start: number): void {
    const cells = this.#cells;
    const end = start + this.lengthOf(id);
    let cell = this.#index.int(id, FIRST);
    for (let to = start; to < end; to += CELL_BYTES) {
      const count = Math.min(end - to, CELL_BYTES);
      copyBytes(cells.page(cell).view, 8 * cells.startOf(cell), target, to, count);
      cell = cells.int(cell, NEXT);
    }
  }
}

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** For so few, a loop is quicker than making the two views that `set` needs. */
function copyBytes(
  source: DataView,
  from: number,
  target: DataView,
  to: number,
  count: number,
): void {
  let at = 0;
  for (; at + 4 <= count; at += 4) target.setInt32(to + at, source.getInt32(from + at, true), true);
  for (; at < count; at++) target.setUint8(to + at, source.getUint8(from + at));
}
