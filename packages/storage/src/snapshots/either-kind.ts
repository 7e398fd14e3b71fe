// A snapshot that a user names: ours or the official node's, packed or not. Its content decides.
import { closeSync, fstatSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { atPlace, InputError, isLz4, messageOf, PackedCursor } from "@hl-replica/protocol";
import { WriteError, writing } from "../faults.ts";
import { makeScratchFolder, removeFolder } from "../scratch-folder.ts";
import { fileSource } from "../sources.ts";

const MAX_UNPACKED_SNAPSHOT_BYTES = 16 * 1024 ** 3;
const GZIP_MAGIC = 0x1f8b;

export interface SnapshotFile {
  /** Of the unpacked bytes. */
  readonly path: string;
  /** Null unless it is the official node's. */
  readonly readOfficial: (<T>(read: (cursor: PackedCursor) => T) => T) | null;
}

/** Both kinds are read out of order, so a packed one is first unpacked into a temporary folder. */
export async function withSnapshotFile<T>(
  name: string,
  use: (file: SnapshotFile) => T | Promise<T>,
): Promise<T> {
  const start = firstBytes(name);
  if (start.readUInt16BE(0) !== GZIP_MAGIC && !isLz4(start)) return use(describe(name));
  const folder = makeScratchFolder();
  const path = join(folder, "unpacked.rmp");
  try {
    await unpackInto(name, path);
    return await use(describe(path));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.code, error.message.split(path).join(`${name} (unpacked)`));
  } finally {
    removeFolder(folder);
  }
}

function describe(path: string): SnapshotFile {
  // The official file is one MessagePack map. Ours begins with a letter.
  const marker = firstBytes(path).readUInt8(0);
  const isMap = marker >> 4 === 8 || marker === 0xde || marker === 0xdf;
  return { path, readOfficial: isMap ? (read) => atPlace(path, () => walk(path, read)) : null };
}

function walk<T>(path: string, read: (cursor: PackedCursor) => T): T {
  const descriptor = openSync(path, "r");
  try {
    const { size } = fstatSync(descriptor);
    const readAt = (into: Buffer, position: number): void => {
      const wanted = Math.min(into.length, size - position);
      if (readSync(descriptor, into, 0, wanted, position) === wanted) return;
      throw new InputError("unreadable", "it has become shorter while it was being read");
    };
    return read(new PackedCursor({ size, readAt }));
  } finally {
    closeSync(descriptor);
  }
}

async function unpackInto(name: string, path: string): Promise<void> {
  const descriptor = writing(path, () => openSync(path, "wx"));
  try {
    let size = 0;
    for await (const chunk of fileSource(name).open()) {
      size += chunk.length;
      if (size > MAX_UNPACKED_SNAPSHOT_BYTES) {
        throw new InputError("tooLarge", `${name} unpacks to over 16 GiB`);
      }
      writing(path, () => writeFileSync(descriptor, chunk));
    }
  } catch (error) {
    if (error instanceof InputError || error instanceof WriteError) throw error;
    throw new InputError("unreadable", `${name}: cut off or damaged (${messageOf(error)})`);
  } finally {
    closeSync(descriptor);
  }
}

/** Four of them, padded with zeros. */
function firstBytes(path: string): Buffer {
  const bytes = Buffer.alloc(4);
  try {
    // Opening a pipe would wait for its writer.
    if (!statSync(path).isFile()) throw new Error("it is not a file");
    const descriptor = openSync(path, "r");
    readSync(descriptor, bytes);
    closeSync(descriptor);
  } catch (error) {
    throw new InputError("unreadable", `${path}: cannot open it (${messageOf(error)})`);
  }
  return bytes;
}
