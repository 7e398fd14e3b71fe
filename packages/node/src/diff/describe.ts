import { stringifyJson } from "@hl-replica/protocol";
import { printable } from "../parity/present/document.ts";
import type { Difference, SectionDifference } from "./compare-section.ts";
import type { SnapshotDifference } from "./compare-snapshots.ts";
import type { RecordKey } from "./record-keys.ts";

const MAX_VALUE_CHARS = 300;

export function describeSnapshotDifference({ a, b, sections }: SnapshotDifference): string[] {
  if (sections.length === 0) {
    return [`The snapshots are equal: height ${a.height}, state digest ${a.stateDigest}`];
  }
  const count = sections.length === 1 ? "1 section differs" : `${sections.length} sections differ`;
  return [
    ...sections.flatMap((one) => [heading(one), ...detail(one.first).map((line) => `  ${line}`)]),
    `${count} between A at height ${a.height} and B at height ${b.height}`,
  ].map(printable);
}

function heading({ section, changed, onlyInA, onlyInB, first }: SectionDifference): string {
  if (first.kind === "order") return `${section}: the same records, in another order`;
  if (first.kind === "encoding") return `${section}: the same records, encoded differently`;
  const counts = Object.entries({ changed, "only in A": onlyInA, "only in B": onlyInB });
  const parts = counts.filter(([, count]) => count > 0).map(([name, count]) => `${count} ${name}`);
  return `${section}: ${parts.join(", ")}`;
}

function detail(first: Difference): string[] {
  switch (first.kind) {
    case "field":
    case "orderInField": {
      const note = first.kind === "field" ? "" : " (the same items, in another order)";
      const place = [keyText(first.key), `${first.field}${note}`].filter(Boolean).join(": ");
      return [place, `  A: ${valueText(first.a)}`, `  B: ${valueText(first.b)}`];
    }
    case "onlyInA":
    case "onlyInB":
      return [
        `only in ${first.kind.at(-1)}: ${keyText(first.key)}`,
        `  ${valueText(first.record)}`,
      ];
    case "order":
      return [`record ${first.position}`, `  A: ${keyText(first.a)}`, `  B: ${keyText(first.b)}`];
    case "encoding":
      return [];
  }
}

function keyText(key: RecordKey): string {
  const bare = (value: unknown): string =>
    typeof value === "string" && /^\w{1,66}$/.test(value) ? value : valueText(value);
  return Object.entries(key)
    .map(([name, value]) => `${name} ${bare(value)}`)
    .join(", ");
}

function valueText(value: unknown): string {
  const text = value === undefined ? "(absent)" : stringifyJson(value);
  return text.length > MAX_VALUE_CHARS ? `${text.slice(0, MAX_VALUE_CHARS)}…` : text;
}
