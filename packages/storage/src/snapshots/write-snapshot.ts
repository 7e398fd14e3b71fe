import { crc32 } from "node:zlib";
import { encodeRecord, endOfValue } from "@hl-replica/protocol";
import { writeWholeFile } from "../durable-file.ts";
import { writing } from "../faults.ts";
import {
  Digester,
  type Digests,
  FRAME_PREFIX_BYTES,
  HEAD,
  MAGIC,
  type Sections,
  SNAPSHOT_VERSION,
  type SnapshotHead,
  TAIL,
} from "./encoding.ts";

/** A frame ends with the record that takes it this far. Validators sign a file's bytes, so it is fixed. */
const FRAME_BYTES = 1024 * 1024;
/** Records that are objects take microseconds each. */
const RECORDS_PER_STEP = 1000;

/** A snapshot file's bytes, made as they are read. */
export class SnapshotContent implements Iterable<Uint8Array> {
  /** Right once all has been read. */
  digests = new Digester().finish();
  readonly #parts: Generator<Uint8Array>;

  constructor(head: SnapshotHead, sections: Sections) {
    this.#parts = this.#make(head, sections);
  }

  /** The next part, after a few milliseconds at most. It is often empty, and null at the end. */
  next(): Uint8Array | null {
    return this.#parts.next().value ?? null;
  }

  [Symbol.iterator](): Iterator<Uint8Array> {
    return this.#parts;
  }

  *#make(head: SnapshotHead, sections: Sections): Generator<Uint8Array> {
    const digester = new Digester();
    yield Buffer.from(`${MAGIC}${SNAPSHOT_VERSION}\n`);
    yield frame(HEAD, [encodeRecord(head)]);
    for (const [name, records] of sections) {
      for (const parts of frameContents(records)) {
        for (const part of parts) digester.add(name, part);
        yield parts.length > 0 ? frame(name, parts) : new Uint8Array();
      }
    }
    this.digests = digester.finish();
    yield frame(TAIL, [encodeRecord(this.digests)]);
  }
}

/** Holds one frame in memory. After a crash the file is either whole or absent. */
export function writeSnapshot(path: string, head: SnapshotHead, sections: Sections): Digests {
  const content = new SnapshotContent(head, sections);
  writing(path, () => writeWholeFile(path, content));
  return content.digests;
}

/** What a snapshot of these sections would say. */
export function digestsOf(sections: Sections): Digests {
  const digester = new Digester();
  for (const [name, records] of sections) {
    for (const parts of frameContents(records)) for (const part of parts) digester.add(name, part);
  }
  return digester.finish();
}

/** The parts of each frame of one section. An empty list only says that some work has been done. */
function* frameContents(records: Iterable<unknown>): Generator<Uint8Array[]> {
  const parts: Uint8Array[] = [];
  let room = FRAME_BYTES;
  let count = 0;
  for (const record of records) {
    const isBatch = record instanceof Uint8Array;
    let bytes = isBatch ? record : encodeRecord(record);
    while (bytes.length >= room) {
      let end = 0;
      while (end < room) end = isBatch ? endOfValue(bytes, end) : bytes.length;
      yield [...parts.splice(0), bytes.subarray(0, end)];
      bytes = bytes.subarray(end);
      room = FRAME_BYTES;
    }
    if (bytes.length > 0) parts.push(bytes);
    room -= bytes.length;
    if (isBatch || ++count % RECORDS_PER_STEP === 0) yield [];
  }
  yield parts;
}

function frame(name: string, parts: readonly Uint8Array[]): Buffer {
  const bytes = Buffer.concat([
    Buffer.alloc(FRAME_PREFIX_BYTES),
    Buffer.from(`${name}\n`),
    ...parts,
  ]);
  const body = bytes.subarray(FRAME_PREFIX_BYTES);
  bytes.writeUInt32BE(body.length, 0);
  bytes.writeUInt32BE(crc32(body), 4);
  return bytes;
}
