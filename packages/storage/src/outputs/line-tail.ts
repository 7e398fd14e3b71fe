import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError, MAX_LINE_BYTES, type Millis, messageOf } from "@hl-replica/protocol";
import { rankOf, streamFiles } from "./stream-files.ts";

const CHUNK_BYTES = 1024 * 1024;
const LISTING_PAUSE: Millis = 100;
const NEWLINE = 10;
const HEIGHT_WITHIN = 40;

/** Enough of a stream's lines to follow it without parsing them. */
interface LineForm {
  /** It occurs nowhere else in a line. */
  readonly start: string;
  readonly end: string;
  readonly heightKey: string;
  readonly height: RegExp;
  readonly ifShrunk: string;
}

export const LINE_FORMS = {
  events: {
    start: '{"local_time"',
    end: "}",
    heightKey: "block_number",
    height: /^\s*:\s*(\d{1,15})/,
    ifShrunk: "Start again from a new snapshot.",
  },
  evmBlocks: {
    start: '["20',
    end: "]",
    heightKey: "number",
    height: /^\s*:\s*"(0x[0-9a-fA-F]{1,12})"/,
    ifShrunk: "If its chain was reverted, start again with a new history.",
  },
} satisfies Record<string, LineForm>;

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
  readonly #form: LineForm;
  #file: { readonly name: string; readonly path: string; readonly descriptor: number } | null =
    null;
  /** Where `#buffer` begins, which is always the start of a line. */
  #offset = 0;
  #buffer: Buffer = Buffer.alloc(0);
  #sizeSeen = 0;
  #isTailTried = false;
  #lastListing: Millis = -Infinity;

  /** Starts in the last file that begins at or before `height`. */
  constructor(root: string, folder: string, height: number, form: LineForm = LINE_FORMS.events) {
    this.#form = form;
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
      if (this.#reopenIfReplaced()) continue;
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
      let length = this.#buffer.indexOf(NEWLINE) + 1;
      if (length === 0) {
        if (this.#readMore(this.#file)) continue;
        if (!this.#lacksOnlyNewline()) return null;
        length = this.#buffer.length;
      }
      const place = `${this.#file.path} at byte ${this.#offset}`;
      const end = this.#buffer[length - 1] === NEWLINE ? length - 1 : length;
      const bytes = withoutStump(this.#buffer.subarray(0, end), this.#form);
      this.#buffer = this.#buffer.subarray(length);
      this.#offset += length;
      const height = heightIn(bytes, this.#form);
      if (height !== null) return { height, bytes, place };
      if (bytes.toString().trim())
        throw new InputError(
          "badShape",
          `${place}: the line has no whole number as ${this.#form.heightKey}`,
        );
    }
    return null;
  }

  /** A saved or copied file often ends so. No part of a line is JSON by itself. */
  #lacksOnlyNewline(): boolean {
    if (this.#isTailTried || this.#buffer.at(-1) !== this.#form.end.charCodeAt(0)) return false;
    this.#isTailTried = true;
    try {
      JSON.parse(withoutStump(this.#buffer, this.#form).toString().trim());
      return true;
    } catch {
      return false;
    }
  }

  /** rsync brings a file up to date by putting a longer one in its place. */
  #reopenIfReplaced(): boolean {
    if (!this.#file) return false;
    const { name, path, descriptor } = this.#file;
    const named = statSync(path, { throwIfNoEntry: false });
    if (!named || named.ino === fstatSync(descriptor).ino) return false;
    const offset = this.#offset;
    this.#open(name);
    this.#offset = offset;
    return true;
  }

  /** Reads the unfinished line again from its start, because its writer may have replaced it. */
  #readMore({ path, descriptor }: { path: string; descriptor: number }): boolean {
    const { size } = fstatSync(descriptor);
    if (size < this.#offset) {
      throw new InputError("cutOff", `${path} has shrunk. ${this.#form.ifShrunk}`);
    }
    if (this.#buffer.length > MAX_LINE_BYTES) {
      throw new InputError("tooLarge", `${path}: a line is over ${MAX_LINE_BYTES} bytes long`);
    }
    if (size === this.#sizeSeen && this.#offset + this.#buffer.length >= size) return false;
    this.#sizeSeen = size;
    this.#isTailTried = false;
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

/** A node that crashed in a line begins the next one right behind its stump. */
function withoutStump(line: Buffer, { start }: LineForm): Buffer {
  return line.indexOf(start, 1) < 0 ? line : line.subarray(line.lastIndexOf(start));
}

/** It is found without parsing the line, which may not be wanted. */
function heightIn(line: Buffer, { heightKey, height }: LineForm): number | null {
  const key = `"${heightKey}"`;
  const at = line.indexOf(key);
  if (at < 0) return null;
  const start = at + key.length;
  const digits = height.exec(line.toString("latin1", start, start + HEIGHT_WITHIN))?.[1];
  return digits === undefined ? null : Number(digits);
}
