import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { decimal } from "../format.ts";
import { Note } from "./layout.tsx";

const ROWS_AT_ONCE = 50;

/** `number` aligns right, `text` wraps, and `wide` and `narrow` are for one size of screen. */
type Look = "number" | "text" | "wide" | "wide number" | "narrow";

export type Column<Row> = readonly [
  head: string,
  cell: (row: Row) => ComponentChildren,
  look?: Look,
];

interface TableProps<Row> {
  readonly rows: readonly Row[];
  readonly columns: readonly Column<Row>[];
  /** Said in place of a table without rows. */
  readonly empty: ComponentChildren;
  /** Lets the focus stay with its row in a list that moves. */
  readonly keyOf?: (row: Row) => string | number;
}

export function Table<Row>({ rows, columns, empty, keyOf }: TableProps<Row>): VNode {
  const [shown, setShown] = useState(ROWS_AT_ONCE);
  if (rows.length === 0) return <Note>{empty}</Note>;
  return (
    <div class="table">
      <table>
        <thead>
          <tr>
            {columns.map(([head, , look]) => (
              <th key={head} scope="col" class={look}>
                {head}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row, at) => (
            <tr key={keyOf?.(row) ?? at}>
              {columns.map(([head, cell, look]) => (
                <td key={head} class={look}>
                  {cell(row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <button type="button" class="more" onClick={() => setShown(shown + 4 * ROWS_AT_ONCE)}>
          Show more ({decimal(rows.length - shown)} left)
        </button>
      )}
    </div>
  );
}
