import { crc32 } from "node:zlib";
import { encodeRecord } from "@hl-replica/protocol";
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

const FRAME_BYTES = 1024 * 1024;

/** Holds one frame in memory. After a crash the file is either whole or absent. */
export function writeSnapshot(path: string, head: SnapshotHead, sections: Sections): Digests {
  const digester = new Digester();
  let digests = digester.finish();
  function* content(): Generator<string | Uint8Array> {
    yield `${MAGIC}${SNAPSHOT_VERSION}\n`;
    yield frame(HEAD, encodeRecord(head));
    for (const [name, records] of batches(sections)) {
      digester.add(name, records);
      yield frame(name, records);
    }
    digests = digester.finish();
    yield frame(TAIL, encodeRecord(digests));
  }
  writing(path, () => writeWholeFile(path, content()));
  return digests;
}

/** What a snapshot of these sections would say. */
export function digestsOf(sections: Sections): Digests {
  const digester = new Digester();
  for (const [name, records] of batches(sections)) digester.add(name, records);
  return digester.finish();
}

function* batches(sections: Sections): Generator<[name: string, records: Uint8Array]> {
  for (const [name, records] of sections) {
    const parts: Uint8Array[] = [];
    let length = 0;
    for (const record of records) {
      const bytes = record instanceof Uint8Array ? record : encodeRecord(record);
      parts.push(bytes);
      length += bytes.length;
      if (length < FRAME_BYTES) continue;
      yield [name, Buffer.concat(parts.splice(0))];
      length = 0;
    }
    if (length > 0) yield [name, Buffer.concat(parts)];
  }
}

function frame(name: string, values: Uint8Array): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(FRAME_PREFIX_BYTES), Buffer.from(`${name}\n`), values]);
  const body = bytes.subarray(FRAME_PREFIX_BYTES);
  bytes.writeUInt32BE(body.length, 0);
  bytes.writeUInt32BE(crc32(body), 4);
  return bytes;
}
