import { isRecord, stringifyJson } from "@hl-replica/protocol";

/** A value is undefined where a record leaves the field out. */
export interface FieldDifference {
  readonly field: string;
  readonly a: unknown;
  readonly b: unknown;
  /** Both are lists of the same items. */
  readonly isOrder: boolean;
}

/** Null if the two are equal. */
export function firstField(a: unknown, b: unknown): FieldDifference | null {
  const found = differenceIn(a, b);
  return found && { ...found, field: found.field.replace(/^\./, "") };
}

function differenceIn(a: unknown, b: unknown): FieldDifference | null {
  if (a === b || Object.is(a, b)) return null;
  if (Array.isArray(a) && Array.isArray(b)) return differenceInLists(a, b);
  if (!isRecord(a) || !isRecord(b)) return { field: "", a, b, isOrder: false };
  for (const name in a) {
    const found = differenceIn(a[name], b[name]);
    if (found) return { ...found, field: `.${name}${found.field}` };
  }
  for (const name in b) {
    if (!(name in a)) return { field: `.${name}`, a: undefined, b: b[name], isOrder: false };
  }
  return null;
}

function differenceInLists(a: unknown[], b: unknown[]): FieldDifference | null {
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const found = differenceIn(a[at], b[at]);
    if (!found) continue;
    if (a.length === b.length && asSet(a) === asSet(b)) {
      return { field: `[${at}]`, a: a[at], b: b[at], isOrder: true };
    }
    return { ...found, field: `[${at}]${found.field}` };
  }
  return null;
}

function asSet(items: unknown[]): string {
  return items.map(stringifyJson).sort().join();
}
