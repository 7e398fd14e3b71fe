import { encodeRecord } from "@hl-replica/protocol";
import { batchesOf, type RecordWriter } from "./record-writer.ts";
import type { Member, Roster } from "./roster.ts";
import type { Shelf, ShelfView } from "./shelf.ts";
import type { Freeze } from "./table.ts";

interface Shelving<Value> {
  readonly roster: Roster<Value & Member>;
  readonly shelf: Shelf;
  /** Of one who is awake. Null if the shelf is still right. */
  recordsOf(value: Value): readonly object[] | null;
  /** For one who is asleep, if its bytes are not simply its records. */
  write?(out: RecordWriter, shelf: ShelfView, id: number): void;
}

/** Every member's records as they are now, oldest member first. They are encoded when they are read. */
export function shelvedRecords<Value>(
  freeze: Freeze,
  shelving: Shelving<Value>,
): Iterable<Uint8Array> {
  const { roster, write } = shelving;
  const shelf = shelving.shelf.frozen(freeze);
  const awake = new Map<number, readonly object[]>();
  for (const value of roster.awake()) {
    const records = shelving.recordsOf(value);
    if (records) awake.set(value.id, records);
  }
  return batchesOf(roster.size, (out, place) => {
    const id = roster.roll.idAt(place);
    const records = awake.get(id);
    if (records) for (const record of records) out.raw(encodeRecord(record));
    else if (write) write(out, shelf, id);
    else out.shelved(shelf, id);
  });
}
