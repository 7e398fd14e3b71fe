// Records are a stored format that every later release must open. They say what the state is, and
// never how memory holds it. Nothing in a record is changed later, by either state.

import { InputError } from "@hl-replica/protocol";
import type { RecordReader } from "../layout/record-reader.ts";
import type { Key } from "../layout/record-writer.ts";
import type { Freeze } from "../layout/table.ts";
import type { ExchangeState } from "../state.ts";

/** A section whose records are needed before there can be a state at all. */
export interface OpeningSection<Saved> {
  save(state: ExchangeState): Iterable<Saved>;
}

export interface Section<Saved> extends OpeningSection<Saved> {
  /** Gets the records in their saved order, after those of all earlier sections. */
  load(state: ExchangeState, record: Saved): void;
}

/** A section too large for its records to be made between two blocks. */
export interface FreezingSection {
  /**
   * Records, or batches of them encoded. They show the state as it is now, however late they are
   * read. An empty batch lets whoever reads them pause.
   */
  freeze(state: ExchangeState, freeze: Freeze): Iterable<object>;
}

/** One with records for every user, which pass between bytes and rows without being objects. */
export interface PackedSection extends FreezingSection {
  /** The first field of each record, which is an address. */
  readonly owner: Key;
  /** Reads the other fields of one record. `id` is the owner's. */
  read(state: ExchangeState, id: number, record: RecordReader): void;
}

/** Reads one section's records into one state. */
export interface SectionReader {
  read(id: number, record: RecordReader): void;
  /** Fetches into the cache what `read` is about to need for these owners. */
  prefetch?(ids: Int32Array): void;
  finish?(): void;
}

/** A packed section whose records are not in the order of their owners. */
export interface ScatteredSection extends Omit<PackedSection, "read"> {
  open(state: ExchangeState): SectionReader;
}

export type LateSection<Saved> = FreezingSection & Pick<Section<Saved>, "load">;
export type AnySection = Section<unknown> | LateSection<unknown> | PackedSection | ScatteredSection;

/** What a record refers to, which an earlier record must have made. */
export function known<Value>(
  value: Value | null | undefined,
  kind: string,
  id: string | number,
): Value {
  if (value !== null && value !== undefined) return value;
  throw missing(kind, id);
}

export function missing(kind: string, id: string | number): InputError {
  return new InputError("badShape", `the snapshot refers to ${kind} ${id}, but does not hold it`);
}
