import { MAX_ROWS, OTHERS } from "./report.ts";

const MAX_NAME_LENGTH = 400;

/** Rows of counts under names that come from the files, and so could be anything. */
export class Table<Row> {
  readonly #rows: Map<string, Row>;
  readonly #newRow: () => Row;

  constructor(newRow: () => Row, rows: Iterable<[string, Row]> = []) {
    this.#newRow = newRow;
    this.#rows = new Map(rows);
  }

  row(name: string): Row {
    return this.#rows.get(name) ?? this.#add(name.slice(0, MAX_NAME_LENGTH));
  }

  entries(): [string, Row][] {
    return [...this.#rows].map(([name, row]) => [name, { ...row }]);
  }

  #add(name: string): Row {
    const key = this.#rows.has(name) || this.#rows.size < MAX_ROWS ? name : OTHERS;
    const row = this.#rows.get(key) ?? this.#newRow();
    this.#rows.set(key, row);
    return row;
  }
}
