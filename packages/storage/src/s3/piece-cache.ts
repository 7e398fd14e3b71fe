// Keeps downloaded pieces on disk. A piece is named by a hash of where it came from and of the
// object's ETag, so a key's text never reaches a path and a changed object is never found. It starts
// with a checksum, so one that a crash has cut is fetched again, and no write needs to be synced.
import { accessSync, constants, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { readFile, rename, rm, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { InputError, messageOf } from "@hl-replica/protocol";
import { isRunning } from "../folder-lock.ts";

/** Another size of piece, or another form, needs another folder. */
const LAYOUT = "s3-pieces-v1";
export const PIECE_BYTES = 8 * 1024 * 1024;
const CHECKSUM_BYTES = 4;
const PIECE_NAME = /^[0-9a-f]{64}-\d+$/;
const DRAFT_NAME = /^[0-9a-f]{64}-\d+\.(\d+)$/;

export class PieceCache {
  readonly #folder: string;
  readonly #maxBytes: number;
  readonly #warn: (message: string) => void;
  /** The sizes of the files that can make room, least recently used first. */
  readonly #spare = new Map<string, number>();
  /** Those that this run has yet to read. Removing one would make the user pay for it again. */
  readonly #reserved = new Map<string, number>();
  #bytes = 0;
  #hasFailed = false;

  constructor(folder: string, maxBytes: number, warn: (message: string) => void) {
    this.#folder = join(folder, LAYOUT);
    this.#maxBytes = maxBytes;
    this.#warn = warn;
    try {
      mkdirSync(this.#folder, { recursive: true });
      accessSync(this.#folder, constants.W_OK);
      this.#takeStock();
    } catch (error) {
      throw new InputError("unreadable", `${folder}: cannot cache here (${messageOf(error)})`);
    }
  }

  /** Whether the piece is here. If so, it stays until it has been read. */
  reserve(name: string, length: number): boolean {
    if (this.#spare.get(name) !== CHECKSUM_BYTES + length) return this.#reserved.has(name);
    this.#spare.delete(name);
    this.#reserved.set(name, CHECKSUM_BYTES + length);
    return true;
  }

  /** Of a piece that is reserved. */
  async read(name: string): Promise<Buffer | null> {
    const size = this.#reserved.get(name);
    if (size === undefined) return null;
    const path = join(this.#folder, name);
    const file = await readFile(path).catch(() => null);
    const piece = file?.length === size ? file.subarray(CHECKSUM_BYTES) : null;
    const isWhole = piece !== null && file?.readUInt32LE() === crc32(piece, crc32(name));
    if (isWhole) await utimes(path, new Date(), new Date()).catch(() => {});
    else this.#warn(`${path} is gone or damaged, and is downloaded again`);
    this.#reserved.delete(name);
    this.#spare.set(name, size);
    return isWhole ? piece : null;
  }

  /** A cache that cannot be written does not stop the replay. */
  async write(name: string, piece: Buffer): Promise<void> {
    if (this.#hasFailed) return;
    const path = join(this.#folder, name);
    const draft = `${path}.${process.pid}`;
    const size = CHECKSUM_BYTES + piece.length;
    const checksum = Buffer.alloc(CHECKSUM_BYTES);
    checksum.writeUInt32LE(crc32(piece, crc32(name)));
    try {
      this.#remove(name);
      if (!this.#makeRoom(size)) return;
      this.#bytes += size;
      await writeFile(draft, [checksum, piece]);
      await rename(draft, path);
      this.#spare.set(name, size);
    } catch (error) {
      if (!this.#hasFailed) this.#warn(`${path}: nothing more is cached (${messageOf(error)})`);
      this.#hasFailed = true;
      await rm(draft, { force: true }).catch(() => {});
    }
  }

  #makeRoom(size: number): boolean {
    if (size > this.#maxBytes) return false;
    for (const name of this.#spare.keys()) {
      if (this.#bytes + size <= this.#maxBytes) break;
      this.#remove(name);
    }
    return this.#bytes + size <= this.#maxBytes;
  }

  #remove(name: string): void {
    const size = this.#spare.get(name);
    if (size === undefined) return;
    rmSync(join(this.#folder, name), { force: true });
    this.#spare.delete(name);
    this.#bytes -= size;
  }

  #takeStock(): void {
    const pieces: { name: string; size: number; usedAt: number }[] = [];
    for (const name of readdirSync(this.#folder)) {
      const path = join(this.#folder, name);
      const writer = Number(DRAFT_NAME.exec(name)?.[1]);
      if (writer && !isRunning(writer)) rmSync(path, { force: true });
      const stats = PIECE_NAME.test(name) ? statSync(path, { throwIfNoEntry: false }) : undefined;
      if (stats?.isFile()) pieces.push({ name, size: stats.size, usedAt: stats.mtimeMs });
    }
    for (const { name, size } of pieces.sort((a, b) => a.usedAt - b.usedAt)) {
      this.#spare.set(name, size);
      this.#bytes += size;
    }
  }
}
