import type { ImportReport, LeftOut } from "@hl-replica/engine";
import { printable } from "../parity/present/document.ts";

const STATUSES = { imported: "Imported", skipped: "Skipped", unknown: "Unknown" };

export function describeImport(report: ImportReport): string[] {
  const { sections, imported, leftOut, checks } = report;
  const group = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [title, ...lines.map((line) => `  ${printable(line)}`), ""] : [];
  const keys = Object.entries(STATUSES).flatMap(([wanted, title]) => {
    const lines = sections
      .filter(({ status }) => status === wanted)
      .map(({ path, count, bytes, reason }) => {
        const size = `${count > 1 ? `${count} times, ` : ""}${bytes} bytes`;
        return `${path} (${size})${reason ? `: ${reason}` : ""}`;
      });
    return group(title, lines);
  });
  const agreement = Object.entries(checks).map(
    ([name, { matched, total, first }]) =>
      `${name}: ${matched} of ${total}${first ? `. First to differ: ${first}` : ""}`,
  );
  const counts = Object.entries(imported).map(([kind, count]) => `${kind}: ${count}`);
  return [
    ...keys,
    ...group("Records", counts),
    ...group("Checks", agreement),
    ...leftOut.map(describeLeftOut),
  ];
}

export function describeLeftOut({ kind, count, first }: LeftOut): string {
  return `left out: ${kind} (${count}). First: ${printable(first)}`;
}
