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
import { dirname } from "node:path";
import { makeFolder, syncFolder } from "../durable-file.ts";
import { damaged, writing } from "../faults.ts";
import { isSameLine } from "./streams.ts";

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
    if (this.#size < this.offset) {
      closeSync(this.#descriptor);
      const cause = `it has ${this.#size} bytes, and ${offset} were written to it`;
      throw damaged(
        path,
        cause,
        "Put the whole file back, or remove it to go on without its lines.",
      );
    }
  }

  get unflushedBytes(): number {
    return this.offset - this.#size;
  }

  append(line: string): void {
    const length = Buffer.byteLength(line);
    if (this.offset < this.#size && !this.#holds(line, length)) this.cutRest();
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
  }

  sync(): void {
    this.flush();
    writing(this.path, () => fdatasyncSync(this.#descriptor));
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #holds(line: string, length: number): boolean {
    const stored = Buffer.allocUnsafe(length);
    const read = readSync(this.#descriptor, stored, 0, length, this.offset);
    return read === length && isSameLine(stored.toString(), line);
  }
}
