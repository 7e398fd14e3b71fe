import { createReadStream } from "node:fs";
import { readdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { InputError, type JsonLine, messageOf, readJsonLines } from "@hl-replica/protocol";
import { extract } from "tar-stream";
import { unpack } from "./unpack.ts";

/** A file, or a member of an archive. It can be read any number of times, and never as a whole. */
export interface Source {
  readonly name: string;
  /** Gzip is unpacked, and so is LZ4 unless the caller `keepsLz4`. */
  open(keepsLz4?: boolean): AsyncIterable<Uint8Array>;
}

const TAR_MAGIC_OFFSET = 257;
const HEAD_BYTES = 512;

export function linesOf(source: Source): AsyncGenerator<JsonLine> {
  return readJsonLines(source.open(), source.name);
}

export async function isFolder(path: string): Promise<boolean> {
  const stats = await stat(path).catch((error: unknown) => {
    throw new InputError("unreadable", `${path}: cannot open it (${messageOf(error)})`);
  });
  if (stats.isDirectory() || stats.isFile()) return stats.isDirectory();
  throw new InputError("unsupported", `${path} is a pipe or a device. Save it to a file first.`);
}

/** Every file below a folder, by name. Hidden files and folders are left out. */
export async function filesBelow(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => {
    throw new InputError("unreadable", `${folder}: cannot list it (${messageOf(error)})`);
  });
  const files: string[] = [];
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    if (entry.name.startsWith(".")) continue;
    const path = join(folder, entry.name);
    const isBranch = entry.isSymbolicLink() ? await isFolder(path) : entry.isDirectory();
    if (isBranch) for (const file of await filesBelow(path)) files.push(file);
    else if (entry.isFile() || entry.isSymbolicLink()) files.push(path);
  }
  return files;
}

/** A file as it stands or, if it is gzip or LZ4, as it unpacks. */
export function fileSource(path: string): Source {
  return { name: path, open: (keepsLz4) => unpack(path, fileBytes(path), keepsLz4) };
}

export async function* fileBytes(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path);
}

/** The members of a tar archive, or else the file itself. */
export async function sourcesIn(path: string): Promise<Source[]> {
  const file = fileSource(path);
  try {
    const head = await leadingBytes(file.open(!path.endsWith(".tar.lz4")));
    if (head.toString("latin1", TAR_MAGIC_OFFSET, TAR_MAGIC_OFFSET + 5) !== "ustar") return [file];

    const sources: Source[] = [];
    for await (const { name } of members(file)) {
      if (name.split("/").at(-1)?.startsWith(".")) continue;
      const fullName = `${path}/${name}`;
      sources.push({
        name: fullName,
        open: (keepsLz4) => unpack(fullName, memberBytes(file, name), keepsLz4),
      });
    }
    return sources;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("unreadable", `${path}: cut off or damaged (${messageOf(error)})`);
  }
}

/** Its first few hundred bytes at least. */
export async function leadingBytes(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of chunks) {
    head = Buffer.concat([head, chunk]);
    if (head.length >= HEAD_BYTES) break;
  }
  return head;
}

async function* members(
  archive: Source,
): AsyncGenerator<{ name: string; bytes: AsyncIterable<unknown> }> {
  // A failure reaches the loop through the destroyed stream, so the callback has nothing to do.
  for await (const entry of pipeline(archive.open(), extract(), () => {})) {
    if (entry.header.type === "file") yield { name: entry.header.name, bytes: entry };
    entry.resume();
  }
}

async function* memberBytes(archive: Source, name: string): AsyncGenerator<Uint8Array> {
  for await (const member of members(archive)) {
    if (member.name !== name) continue;
    for await (const chunk of member.bytes) if (chunk instanceof Uint8Array) yield chunk;
    return;
  }
}
