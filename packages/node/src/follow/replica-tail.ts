import { type FileHandle, open, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import {
  atPlace,
  decodeReplicaLine,
  InputError,
  MAX_LINE_BYTES,
  type Millis,
  messageOf,
  parseJson,
  type RecordedBlock,
} from "@hl-replica/protocol";
import { rankOf, streamFiles } from "@hl-replica/storage";

const CHUNK_BYTES = 1024 * 1024;
const NEWLINE = 10;
const LISTING_PAUSE: Millis = 100;
/** A program that copies the folder may bring a later file before an earlier one. */
const HOLE_PATIENCE: Millis = 2000;
/** A node that restarts writes its latest blocks again, so the next may be in any of a few runs. */
const MAX_RUNS_WATCHED = 4;
const STATED_HEIGHT = /"height"\s*:\s*(\d{1,15})\s*\}\s*$/;

/** Follows the `replica_cmds` of a running node, from file to file and across its restarts. */
export class ReplicaTail {
  readonly #root: string;
  readonly #patience: Millis;
  #cursors: Cursor[] = [];
  #height: number;
  #lastListing: Millis = -Infinity;
  #holeSince: Millis | null = null;

  /** `root` holds the `replica_cmds` folder. The first block given is the one after `height`. */
  constructor(root: string, height: number, patience: Millis = HOLE_PATIENCE) {
    this.#root = root;
    this.#height = height;
    this.#patience = patience;
  }

  /**
   * The blocks that are there now. Where a file also holds the block before the next one, that is
   * given again, so that the caller can tell whether the file continues the same chain.
   */
  async *available(): AsyncGenerator<RecordedBlock> {
    yield* this.#read();
    while (performance.now() - this.#lastListing >= LISTING_PAUSE) {
      const height = this.#height;
      const files = this.#list();
      await this.#watch(files.filter((file) => rankOf(file) <= height + 1));
      yield* this.#read();
      if (this.#height > height) continue;
      this.#lastListing = performance.now();
      this.#refuseHole(files.find((file) => rankOf(file) > height + 1));
    }
  }

  async close(): Promise<void> {
    await this.#watch([]);
  }

  async *#read(): AsyncGenerator<RecordedBlock> {
    for (const cursor of this.#cursors) {
      for (let next = await cursor.from(this.#height); next; ) {
        const { height } = next.block;
        if (height > this.#height + 1) throw this.#hole(next.place, height);
        if (height > this.#height) this.#holeSince = null;
        this.#height = height;
        yield next;
        next = await cursor.from(height);
      }
    }
  }

  /** Keeps the last file of each run that may hold the next block, latest first. */
  async #watch(files: readonly string[]): Promise<void> {
    const lastOfRun = new Map(files.map((file) => [dirname(dirname(file)), file]));
    const wanted = files.filter((file) => lastOfRun.get(dirname(dirname(file))) === file);
    const before = new Map(this.#cursors.map((cursor) => [cursor.path, cursor]));
    this.#cursors = [];
    for (const file of wanted.slice(-MAX_RUNS_WATCHED).reverse()) {
      const path = join(this.#root, file);
      const cursor = before.get(path) ?? new Cursor(path, rankOf(file));
      before.delete(path);
      await cursor.reopenIfReplaced();
      this.#cursors.push(cursor);
    }
    for (const cursor of before.values()) await cursor.close();
  }

  #list(): string[] {
    try {
      return streamFiles(this.#root, "replica_cmds");
    } catch (error) {
      const folder = join(this.#root, "replica_cmds");
      throw new InputError("unreadable", `${folder}: cannot list it (${messageOf(error)})`);
    }
  }

  #refuseHole(later: string | undefined): void {
    this.#holeSince = later === undefined ? null : (this.#holeSince ?? performance.now());
    if (later === undefined || performance.now() - (this.#holeSince ?? 0) < this.#patience) return;
    throw this.#hole(join(this.#root, later), rankOf(later));
  }

  #hole(place: string, found: number): InputError {
    const cause = `it goes on at block ${found}, and no uncompressed file has block ${this.#height + 1}`;
    const remedy = `Start anew from a snapshot of block ${found - 1} or later.`;
    return new InputError("missingBlocks", `${place}: ${cause}. ${remedy}`);
  }
}

/** A place in one growing file. A line counts once its newline is there. */
class Cursor {
  readonly path: string;
  #file: FileHandle | null = null;
  /** Where `#buffer` begins, which is always the start of a line. */
  #offset = 0;
  #buffer: Buffer = Buffer.alloc(0);
  #lineNumber = 0;
  #countedHeight: number;

  constructor(path: string, firstHeight: number) {
    this.path = path;
    this.#countedHeight = firstHeight;
  }

  /** The next block of at least that height. Earlier ones are passed over without being parsed. */
  async from(height: number): Promise<RecordedBlock | null> {
    for (let line = await this.#line(); line; line = await this.#line()) {
      const end = line.toString("latin1", Math.max(0, line.length - 64));
      if (!end.trim() && !line.toString().trim()) continue;
      const expected = Number(STATED_HEIGHT.exec(end)?.[1] ?? this.#countedHeight);
      this.#countedHeight = expected + 1;
      if (expected < height) continue;
      const place = `${this.path}:${this.#lineNumber}`;
      const text = line.toString().trim();
      const recorded = atPlace(place, () => decodeReplicaLine(parseJson(text), expected, place));
      this.#countedHeight = recorded.block.height + 1;
      if (recorded.block.height >= height) return { ...recorded, chars: text.length };
    }
    return null;
  }

  /** rsync brings a file up to date by putting a longer one in its place. */
  async reopenIfReplaced(): Promise<void> {
    const named = await stat(this.path).catch(() => null);
    if (this.#file && named && named.ino !== (await this.#file.stat()).ino) await this.close();
  }

  async close(): Promise<void> {
    await this.#file?.close();
    this.#file = null;
  }

  async #line(): Promise<Buffer | null> {
    let end = this.#buffer.indexOf(NEWLINE);
    while (end < 0) {
      if (!(await this.#readMore())) return null;
      end = this.#buffer.indexOf(NEWLINE);
    }
    const line = this.#buffer.subarray(0, end);
    this.#buffer = this.#buffer.subarray(end + 1);
    this.#offset += end + 1;
    this.#lineNumber++;
    return line;
  }

  /** Reads the unfinished line again from its start, because its writer may have replaced it. */
  async #readMore(): Promise<boolean> {
    const { path } = this;
    const had = this.#buffer.length;
    if (had > MAX_LINE_BYTES)
      throw new InputError("tooLarge", `${path}: a line is over ${MAX_LINE_BYTES} bytes long`);
    this.#file ??= await open(path, "r").catch((error: unknown) => {
      throw new InputError("unreadable", `${path}: cannot open it (${messageOf(error)})`);
    });
    const { size } = await this.#file.stat();
    if (size < this.#offset) {
      const remedy = "If its chain was reverted, start anew with an empty data directory.";
      throw new InputError("cutOff", `${path} has shrunk. ${remedy}`);
    }
    if (size === this.#offset + had) return false;
    const bytes = Buffer.allocUnsafe(Math.min(size - this.#offset, 2 * had + CHUNK_BYTES));
    const { bytesRead } = await this.#file.read(bytes, 0, bytes.length, this.#offset);
    this.#buffer = bytes.subarray(0, bytesRead);
    return bytesRead > 0;
  }
}
