// The sections that a report has with a state and without one.
import type { ParityReport, Verdicts } from "../report.ts";
import { unsupportedPart } from "./differences.ts";
import { type Part, type Section, section, text } from "./document.ts";

export type Column = readonly [title: string, verdict: keyof Verdicts];

/** The faulty rows first, then the frequent ones. */
export function verdictTable(
  title: string,
  rows: Record<string, Verdicts>,
  columns: readonly Column[],
): Part {
  const total = (row: Verdicts): number => row.matched + row.unchecked;
  const sorted = Object.entries(rows).sort(
    ([, a], [, b]) =>
      b.mismatched - a.mismatched || b.unsupported - a.unsupported || total(b) - total(a),
  );
  return {
    kind: "table",
    head: [title, ...columns.map(([name]) => name)],
    rows: sorted.map(([name, row]) => ({
      cells: [name, ...columns.map(([, verdict]) => row[verdict])],
      isFaulty: row.mismatched + row.unsupported > 0,
    })),
  };
}

export function unsupportedSection({
  unsupportedByName,
  firstUnsupported,
}: Pick<ParityReport, "unsupportedByName" | "firstUnsupported">): Section[] {
  const names = Object.entries(unsupportedByName).sort(([, a], [, b]) => b - a);
  return section("Unsupported actions", [
    ...(firstUnsupported ? [unsupportedPart(firstUnsupported)] : []),
    ...names.map(([name, count]) => text(`unsupported: ${name} (${count})`)),
  ]);
}

export function span({
  firstHeight,
  height,
}: Pick<ParityReport, "firstHeight" | "height">): string {
  return firstHeight === height ? `block ${height}` : `blocks ${firstHeight} to ${height}`;
}
