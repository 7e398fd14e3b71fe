// A report as it is laid out. The text and the page are both made from this, so they say the same.

export type Cell = string | number;

export type Part =
  | { readonly kind: "text"; readonly text: string }
  /** Labelled values under one line that says where they are from. */
  | { readonly kind: "record"; readonly heading: string; readonly fields: readonly Field[] }
  | { readonly kind: "table"; readonly head: readonly string[]; readonly rows: readonly Row[] };

export type Field = readonly [label: string, value: string];

export interface Row {
  readonly cells: readonly Cell[];
  readonly isFaulty?: boolean;
}

export interface Section {
  readonly title: string;
  readonly parts: readonly Part[];
}

export interface Document {
  readonly verdict: string;
  readonly tone: "good" | "bad" | "open";
  readonly figures: readonly (readonly [label: string, count: number])[];
  readonly sections: readonly Section[];
  /** What was read, and where it ended. */
  readonly closing: readonly string[];
}

const MAX_VALUE_LENGTH = 20_000;

export function text(sentence: string): Part {
  return { kind: "text", text: sentence };
}

/** No section if it has nothing to say. */
export function section(title: string, parts: readonly Part[]): Section[] {
  const filled = parts.filter((part) => part.kind !== "table" || part.rows.length > 0);
  return filled.length > 0 ? [{ title, parts: filled }] : [];
}

/** What comes from a file can neither begin a line, nor turn the direction of writing. */
export function printable(value: Cell): string {
  const whole = String(value);
  const cut = whole.length > MAX_VALUE_LENGTH ? "… (the JSON report has the rest)" : "";
  return whole.slice(0, MAX_VALUE_LENGTH).replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, "\uFFFD") + cut;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
