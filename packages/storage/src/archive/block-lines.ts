import { createReadStream } from "node:fs";
import { join } from "node:path";
import { InputError } from "@hl-replica/protocol";
import { rankOf, streamFiles } from "../outputs/stream-files.ts";

const NEWLINE = 0x0a;
const READ_BYTES = 1024 * 1024;

/** Whole lines of one file. */
export interface LineRun {
  readonly first: number;
  readonly last: number;
  /** The file's folder, as `YYYYMMDD`. */
  readonly date: string;
  bytes(): AsyncIterable<Uint8Array>;
}

/** Where a block's line begins. */
interface Cursor {
  readonly file: string;
  readonly height: number;
  readonly offset: number;
}

/** Finds blocks in a node's own `replica_cmds`, in which each line is the next block, without parsing. */
export class BlockLines {
  readonly #root: string;
  /** After the last run, so that a growing file is counted once. */
  #cursor: Cursor | null = null;

  constructor(dataFolder: string) {
    this.#root = dataFolder;
  }

  /** The first run of these blocks that is kept. It begins later than `from` if that block is gone. */
  async find(from: number, to: number): Promise<LineRun | null> {
    const files = streamFiles(this.#root, "replica_cmds").filter((file) => rankOf(file) <= to);
    const holding = files.findLastIndex((file) => rankOf(file) <= from);
    for (const file of files.slice(Math.max(0, holding))) {
      const known = this.#cursor;
      const isKnown = known?.file === file && known.height <= from;
      const top = isKnown ? known : { file, height: rankOf(file), offset: 0 };
      const start = await this.#advance(top, from);
      const end = await this.#advance(start, to + 1);
      if (end.height === start.height) continue;
      this.#cursor = end;
      const date = file.split("/").at(-2) ?? "";
      const bytes = (): AsyncIterable<Uint8Array> => this.#bytes(start, end);
      return { first: start.height, last: end.height - 1, date, bytes };
    }
    return null;
  }

  /** As far as the file has whole lines. */
  async #advance(cursor: Cursor, goal: number): Promise<Cursor> {
    let { file, height, offset } = cursor;
    if (height >= goal) return cursor;
    let position = offset;
    for await (const chunk of this.#read(file, offset, Infinity)) {
      for (let at = chunk.indexOf(NEWLINE); at >= 0; at = chunk.indexOf(NEWLINE, at + 1)) {
        offset = position + at + 1;
        if (++height === goal) return { file, height, offset };
      }
      position += chunk.length;
    }
    return { file, height, offset };
  }

  async *#bytes({ file, offset }: Cursor, end: Cursor): AsyncGenerator<Uint8Array> {
    let left = end.offset - offset;
    for await (const chunk of this.#read(file, offset, end.offset)) {
      left -= chunk.length;
      yield chunk;
    }
    if (left > 0) throw new InputError("cutOff", `${join(this.#root, file)} has become shorter.`);
  }

  #read(file: string, start: number, end: number): AsyncIterable<Buffer> {
    const range = { start, end: end - 1, highWaterMark: READ_BYTES };
    return createReadStream(join(this.#root, file), range);
  }
}
