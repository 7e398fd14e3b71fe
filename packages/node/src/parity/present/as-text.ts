import { type Document, type Part, printable, type Row } from "./document.ts";

const MAX_ROWS = 25;

/** The verdict comes last, where a terminal leaves it in sight. */
export function asText({ sections, verdict, closing }: Document): string[] {
  return [
    ...sections.flatMap(({ title, parts }) => {
      const lines = parts.flatMap(partLines);
      return [`== ${title} ==`, ...lines, ...(lines.at(-1) === "" ? [] : [""])];
    }),
    ...[verdict, ...closing].map(printable),
  ];
}

export function partLines(part: Part): string[] {
  if (part.kind === "text") return [printable(part.text)];
  if (part.kind === "table") return [...tableLines(part.head, part.rows), ""];
  const width = Math.max(...part.fields.map(([label]) => label.length)) + 1;
  return [
    printable(part.heading),
    ...part.fields.map(([label, value]) => `  ${`${label}:`.padEnd(width)} ${printable(value)}`),
  ];
}

function tableLines(head: readonly string[], rows: readonly Row[]): string[] {
  const shown = rows.slice(0, MAX_ROWS).map(({ cells }) => cells);
  const isNumber = head.map((_, at) => typeof shown[0]?.[at] === "number");
  const grid = [head, ...shown].map((cells) => cells.map(printable));
  const widths = head.map((_, at) => Math.max(...grid.map((cells) => cells[at]?.length ?? 0)));
  const lines = grid.map((cells) => {
    const padded = cells.map((cell, at) => {
      return isNumber[at] ? cell.padStart(widths[at] ?? 0) : cell.padEnd(widths[at] ?? 0);
    });
    return `  ${padded.join("  ")}`.trimEnd();
  });
  const more = rows.length - shown.length;
  return more > 0 ? [...lines, `  and ${more} more in the JSON and HTML reports`] : lines;
}
