import {
  closeSync,
  constants,
  fdatasyncSync,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  writeSync,
} from "node:fs";
import { open } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "@hl-replica/protocol";
import { makeFolder, syncFolder } from "../durable-file.ts";
import { damaged, writing } from "../faults.ts";
import { isSameLine } from "./streams.ts";

const REMEDY = "Put the whole file back, or remove it to go on without its lines.";
/** A minute of mainnet's blocks is some 200 MB, for which `sync` would hold up the chain. */
const WRITE_BACK_BYTES = 16 * 1024 * 1024;

/**
 * One output file, written from an offset on. Lines that a crashed run already wrote there are
 * compared and left alone, so a program that follows the file sees each of them once.
 */
export class StreamFile {
  readonly path: string;
  /** The end of the last line, whether or not it has been flushed. */
  offset: number;
  readonly #descriptor: number;
  #size: number;
  #pending: string[] = [];
  #dirtyBytes = 0;
  #isWritingBack = false;

  /** A file that has been removed begins anew. */
  constructor(path: string, offset: number) {
    this.path = path;
    this.#descriptor = writing(path, () => {
      makeFolder(dirname(path));
      const descriptor = openSync(path, constants.O_RDWR | constants.O_CREAT);
      syncFolder(dirname(path));
      return descriptor;
    });
    this.#size = fstatSync(this.#descriptor).size;
    this.offset = this.#size === 0 ? 0 : offset;
    if (this.offset === 0 || this.#read(offset - 1, 1) === "\n") return;
    closeSync(this.#descriptor);
    const cause =
      this.#size < offset
        ? `it has ${this.#size} bytes, and ${offset} were written to it`
        : `a line ended at byte ${offset}, and now none does`;
    throw damaged(path, cause, REMEDY);
  }

  get unflushedBytes(): number {
    return this.offset - this.#size;
  }

  append(line: string): void {
    const length = Buffer.byteLength(line);
    if (this.offset < this.#size) this.#cutUnlessHeld(line, length);
    if (this.offset >= this.#size) this.#pending.push(line);
    this.offset += length;
  }

  cutRest(): void {
    if (this.offset >= this.#size) return;
    writing(this.path, () => ftruncateSync(this.#descriptor, this.offset));
    this.#size = this.offset;
  }

  flush(): void {
    if (this.#pending.length === 0) return;
    const bytes = Buffer.from(this.#pending.join(""));
    this.#pending = [];
    writing(this.path, () => {
      for (let done = 0; done < bytes.length; ) {
        done += writeSync(this.#descriptor, bytes, done, bytes.length - done, this.#size + done);
      }
    });
    this.#size += bytes.length;
    this.#dirtyBytes += bytes.length;
    if (this.#dirtyBytes >= WRITE_BACK_BYTES && !this.#isWritingBack) void this.#writeBack();
  }

  sync(): void {
    this.flush();
    writing(this.path, () => fdatasyncSync(this.#descriptor));
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  /** On a descriptor of its own, so that the next `sync` still hears of a failure. */
  async #writeBack(): Promise<void> {
    this.#dirtyBytes = 0;
    this.#isWritingBack = true;
    await open(this.path, "r+")
      .then((file) => file.datasync().finally(() => file.close()))
      .catch(() => {});
    this.#isWritingBack = false;
  }

  #cutUnlessHeld(line: string, length: number): void {
    const stored = this.#read(this.offset, length);
    if (isSameLine(stored, line)) return;
    // A crash leaves a line short, or with a power cut, filled with zeros.
    const isTorn = stored.includes("\0") || (this.#size < length && !stored.includes("\n"));
    if (this.offset === 0 && !isTorn) throw foreignFile(this.path);
    this.cutRest();
  }

  #read(offset: number, length: number): string {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.toString("utf8", 0, readSync(this.#descriptor, bytes, 0, length, offset));
  }
}

export function foreignFile(path: string): InputError {
  const cause = `${path} holds lines that this chain did not write`;
  return new InputError("unavailable", `${cause}. Move it away.`);
}
