import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { join } from "node:path";
import { InputError, MAX_LINE_BYTES, type Millis, messageOf } from "@hl-replica/protocol";
import { rankOf, streamFiles } from "./stream-files.ts";

const CHUNK_BYTES = 1024 * 1024;
const LISTING_PAUSE: Millis = 100;
const NEWLINE = 10;
const LINE_START = '{"local_time"';
const HEIGHT = /"block_number": ?(\d{1,15})/;
const HEIGHT_WITHIN = 200;

export interface TailedLine {
  readonly height: number;
  readonly bytes: Buffer;
  /** The file and byte. */
  readonly place: string;
}

/** Follows one stream of a running node from hour to hour, and gives only whole lines. */
export class LineTail {
  readonly #root: string;
  readonly #folder: string;
  #file: { readonly name: string; readonly path: string; readonly descriptor: number } | null =
    null;
  /** Where `#buffer` begins, which is always the start of a line. */
  #offset = 0;
  #buffer: Buffer = Buffer.alloc(0);
  #sizeSeen = 0;
  #lastListing: Millis = -Infinity;

  /** Starts in the last file that begins at or before `height`. */
  constructor(root: string, folder: string, height: number) {
    this.#root = root;
    this.#folder = folder;
    for (const name of this.#list().reverse()) {
      this.#open(name);
      const first = this.#nextInFile();
      this.#open(name);
      if (first && first.height <= height) break;
    }
  }

  /** Null if there is none yet. */
  next(): TailedLine | null {
    for (;;) {
      const line = this.#nextInFile();
      if (line || performance.now() - this.#lastListing < LISTING_PAUSE) return line;
      const rank = this.#file ? rankOf(this.#file.name) : -1;
      const later = this.#list().find((name) => rankOf(name) > rank);
      if (later === undefined) {
        this.#lastListing = performance.now();
        return null;
      }
      // The node may have finished this file since it was last read.
      const last = this.#nextInFile();
      if (last) return last;
      this.#open(later);
    }
  }

  close(): void {
    if (this.#file) closeSync(this.#file.descriptor);
    this.#file = null;
  }

  #nextInFile(): TailedLine | null {
    while (this.#file) {
      const end = this.#buffer.indexOf(NEWLINE);
      if (end < 0) {
        if (this.#readMore(this.#file)) continue;
        return null;
      }
      const place = `${this.#file.path} at byte ${this.#offset}`;
      const whole = this.#buffer.subarray(0, end);
      this.#buffer = this.#buffer.subarray(end + 1);
      this.#offset += end + 1;
      // A node that crashed in a line begins the next one right behind its stump.
      const restart = whole.indexOf(LINE_START, 1) < 0 ? 0 : whole.lastIndexOf(LINE_START);
      const bytes = whole.subarray(restart);
      const start = bytes.toString("latin1", 0, HEIGHT_WITHIN);
      const height = HEIGHT.exec(start)?.[1];
      if (height !== undefined) return { height: Number(height), bytes, place };
      if (start.trim()) throw new InputError("badShape", `${place}: the line has no block_number`);
    }
    return null;
  }

  /** Reads the unfinished line again from its start, because its writer may have replaced it. */
  #readMore({ path, descriptor }: { path: string; descriptor: number }): boolean {
    const { size } = fstatSync(descriptor);
    if (size < this.#offset) {
      throw new InputError("cutOff", `${path} has shrunk. Start again from a new snapshot.`);
    }
    if (this.#buffer.length > MAX_LINE_BYTES) {
      throw new InputError("tooLarge", `${path}: a line is over ${MAX_LINE_BYTES} bytes long`);
    }
    if (size === this.#sizeSeen && this.#offset + this.#buffer.length >= size) return false;
    this.#sizeSeen = size;
    const bytes = Buffer.allocUnsafe(
      Math.min(size - this.#offset, 2 * this.#buffer.length + CHUNK_BYTES),
    );
    this.#buffer = bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, this.#offset));
    return this.#buffer.length > 0;
  }

  #list(): string[] {
    try {
      return streamFiles(this.#root, this.#folder);
    } catch (error) {
      throw new InputError(
        "unreadable",
        `${join(this.#root, this.#folder)}: cannot list it (${messageOf(error)})`,
      );
    }
  }

  #open(name: string): void {
    this.close();
    const path = join(this.#root, name);
    try {
      this.#file = { name, path, descriptor: openSync(path, "r") };
    } catch (error) {
      throw new InputError("unreadable", `${path}: cannot open it (${messageOf(error)})`);
    }
    this.#offset = 0;
    this.#buffer = Buffer.alloc(0);
    this.#sizeSeen = 0;
  }
}
