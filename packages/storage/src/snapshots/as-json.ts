import { toHex } from "@hl-replica/protocol";
import { SNAPSHOT_VERSION } from "./encoding.ts";
import type { SnapshotReader } from "./snapshot-reader.ts";

/** One JSON object in parts, with a record on each line. Bigints and bytes become strings. */
export function* snapshotAsJson(reader: SnapshotReader): Generator<string> {
  yield `${JSON.stringify({ version: SNAPSHOT_VERSION, ...reader.head }).slice(0, -1)},"state":{`;
  const records = reader.records();
  let open: string | null = null;
  let step = records.next();
  for (; !step.done; step = records.next()) {
    const [section, record] = step.value;
    const start = `${open === null ? "" : "],"}\n${JSON.stringify(section)}:[`;
    yield `${section === open ? "," : start}\n${JSON.stringify(record, printable)}`;
    open = section;
  }
  yield `${open === null ? "" : "]"}},\n${JSON.stringify(step.value).slice(1)}\n`;
}

// The holder is asked, because a Buffer has turned itself into an object by now.
function printable(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  if (original instanceof Uint8Array) return toHex(original);
  return typeof value === "bigint" ? String(value) : value;
}
