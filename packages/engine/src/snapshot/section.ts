// Records are a stored format that every later release must open. They say what the state is, and
// never how memory holds it. Nothing in a record is changed later, by either state.

import { InputError } from "@hl-replica/protocol";
import type { RecordReader } from "../layout/record-reader.ts";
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

/** A section with records for every user, which pass between bytes and rows without being objects. */
export interface PackedSection {
  /** Batches of encoded records. They show the state as it is now, however late they are read. */
  freeze(state: ExchangeState, freeze: Freeze): Iterable<Uint8Array>;
  /** Reads the fields of one record. */
  read(state: ExchangeState, record: RecordReader): void;
}

/** What a record refers to, which an earlier record must have made. */
export function known<Value>(
  value: Value | null | undefined,
  kind: string,
  id: string | number,
): Value {
  if (value !== null && value !== undefined) return value;
  throw new InputError("badShape", `the snapshot refers to ${kind} ${id}, but does not hold it`);
}
