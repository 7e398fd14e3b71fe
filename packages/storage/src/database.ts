// LevelDB skips damaged records without a word and does not check what it reads, so each value
// here carries a checksum over its key and itself. Each write also replaces the token of the write
// before it, so a write that was skipped leaves a token too many.
import { statSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { InputError, isRecord } from "@hl-replica/protocol";
import { Level } from "level";
import { causeOf, damaged, isUnwritable, tooNew, WriteError } from "./faults.ts";

const VERSION_KEY = "version";
/** Spent tokens linger as deletions. The version's key keeps every other scan away from them. */
const TOKENS = "write/";
const CHECKSUM_DIGITS = 8;
/** Keys of all ages interleave, so the larger each flush, the less LevelDB has to rewrite. */
const WRITE_BUFFER_BYTES = 64 * 1024 * 1024;
const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
/** Below this, a second call for the checksum costs more than joining key and value. */
const SHORT_VALUE_CHARS = 1000;

/** Each compaction holds one of Node's four threads for I/O, so all databases take turns. */
let lastCompaction: Promise<void> = Promise.resolve();

export interface Range {
  readonly gte: string;
  readonly lt: string;
  readonly reverse?: boolean;
  readonly limit?: number;
}

/** Null deletes the key. */
export type Changes = Iterable<readonly [key: string, value: string | null]>;

export interface DatabaseTerms {
  readonly version: number;
  /** What the user can do if it is damaged. */
  readonly remedy: string;
}

/** Ordered text keys and values in one folder, with a format version. */
export class Database {
  readonly path: string;
  readonly #level: Level<string, string>;
  readonly #remedy: string;
  #writes = 0;
  /** A write that fails counts for ever. */
  #unfinished = 0;
  #lastWrite: Promise<unknown> = Promise.resolve();
  /** Set while `reclaim` waits for its turn. */
  #unreclaimed: Range | null = null;

  private constructor(path: string, remedy: string) {
    this.path = path;
    this.#level = new Level(path, { writeBufferSize: WRITE_BUFFER_BYTES });
    this.#remedy = remedy;
  }

  static async open(path: string, { version, remedy }: DatabaseTerms): Promise<Database> {
    const database = new Database(path, remedy);
    try {
      await database.#level.open();
      database.#checkTables();
      await database.#settleVersion(version);
      await database.#checkTokens();
    } catch (error) {
      await database.close();
      throw database.#whyUnopened(error);
    }
    return database;
  }

  get(key: string): string | undefined {
    try {
      const stored = this.#level.getSync(key);
      return stored === undefined ? undefined : this.#checked(key, stored);
    } catch (error) {
      throw error instanceof InputError ? error : this.damage(causeOf(error));
    }
  }

  /** Sees the database as it is at the call, however long the reading takes. */
  entries(range: Range): AsyncGenerator<[key: string, value: string]> {
    return this.#read(this.#level.iterator(range));
  }

  /** All or nothing. If `isDurable`, it and all earlier writes survive a power cut. */
  write(changes: Changes, isDurable: boolean): Promise<void> {
    // It starts within this call if it can, so that the caller's next work runs beside it.
    const writeNow = (): Promise<void> => this.#writeNow(changes, isDurable);
    const written = this.#unfinished++ === 0 ? writeNow() : this.#lastWrite.then(writeNow);
    // LevelDB would put a later write behind the torn record of a failed one, and lose it there.
    this.#lastWrite = written;
    return written;
  }

  async clear(range: Range): Promise<void> {
    await this.#level.clear(range).catch((error: unknown) => {
      throw new WriteError(this.path, error);
    });
  }

  /**
   * Frees, in the background, the disk of a log's deleted beginning. No new key falls there, so
   * LevelDB would leave much of it for good. A later range takes the place of one that still waits.
   */
  reclaim(range: Range): void {
    if (!this.#unreclaimed) lastCompaction = lastCompaction.then(() => this.#compact());
    this.#unreclaimed = range;
  }

  damage(cause: string): InputError {
    return damaged(this.path, cause, this.#remedy);
  }

  async close(): Promise<void> {
    await this.#lastWrite.catch(() => {});
    await this.#level.close();
  }

  async #writeNow(changes: Changes, isDurable: boolean): Promise<void> {
    try {
      const batch = this.#level.batch();
      for (const [key, value] of changes) {
        if (value === null) batch.del(key);
        else batch.put(key, checksum(key, value) + value);
      }
      batch.del(tokenOf(this.#writes)).put(tokenOf(++this.#writes), "");
      await batch.write({ sync: isDurable });
      this.#unfinished--;
    } catch (error) {
      throw new WriteError(this.path, error);
    }
  }

  /** LevelDB reports a failure of this at the next write. */
  async #compact(): Promise<void> {
    const [level, range] = [this.#level, this.#unreclaimed];
    this.#unreclaimed = null;
    if (!range || level.status !== "open") return;
    if ("compactRange" in level && typeof level.compactRange === "function")
      await level.compactRange(range.gte, range.lt);
  }

  #whyUnopened(error: unknown): Error {
    if (error instanceof InputError || error instanceof WriteError) return error;
    if (isRecord(error) && isRecord(error.cause) && error.cause.code === "LEVEL_LOCKED") {
      const cause = `${this.path} is in use by another process`;
      return new InputError("unavailable", `${cause}. Stop that first.`);
    }
    return isUnwritable(error) ? new WriteError(this.path, error) : this.damage(causeOf(error));
  }

  /** LevelDB opens a table only when a read needs it, which may be days later. */
  #checkTables(): void {
    const level = this.#level;
    if (!("getProperty" in level) || typeof level.getProperty !== "function") return;
    const tables = String(level.getProperty("leveldb.sstables"));
    for (const [, number = "", bytes] of tables.matchAll(/^ (\d+):(\d+)\[/gm)) {
      const name = `${number.padStart(6, "0")}.ldb`;
      // A compaction may have removed it since.
      const size = statSync(join(this.path, name), { throwIfNoEntry: false })?.size ?? Infinity;
      if (size < Number(bytes)) throw this.damage(`${name} has ${size} of its ${bytes} bytes`);
    }
  }

  async #checkTokens(): Promise<void> {
    const [token, later] = await this.#level.keys({ ...under(TOKENS), limit: 2 }).all();
    if (token === undefined || later !== undefined)
      throw this.damage("some of its writes are lost");
    this.#writes = Number.parseInt(token.slice(TOKENS.length), 16);
  }

  async #settleVersion(version: number): Promise<void> {
    // Bare, so that any release can read it.
    const stored = this.#level.getSync(VERSION_KEY);
    if (stored === String(version)) return;
    if (Number(stored) > version) throw tooNew(this.path, stored, version);
    // An older one keeps its records, and its own release must not read those that follow.
    const isOlder = Number(stored) >= 1;
    const [first] = await this.#level.keys({ limit: 1 }).all();
    if (first !== undefined && !isOlder) throw this.damage("it has no format version");
    const batch = this.#level.batch().put(VERSION_KEY, String(version));
    if (!isOlder) batch.put(tokenOf(0), "");
    await batch.write({ sync: true }).catch((error: unknown) => {
      throw new WriteError(this.path, error);
    });
  }

  async *#read(iterator: AsyncIterable<[string, string]>): AsyncGenerator<[string, string]> {
    try {
      for await (const [key, stored] of iterator) yield [key, this.#checked(key, stored)];
    } catch (error) {
      throw error instanceof InputError ? error : this.damage(causeOf(error));
    }
  }

  #checked(key: string, stored: string): string {
    const value = stored.slice(CHECKSUM_DIGITS);
    if (stored.startsWith(checksum(key, value))) return value;
    throw this.damage(`the record ${JSON.stringify(key)} fails its checksum`);
  }
}

function tokenOf(write: number): string {
  return TOKENS + sortable(write);
}

function checksum(key: string, value: string): string {
  return hexOf(value.length < SHORT_VALUE_CHARS ? crc32(key + value) : crc32(value, crc32(key)));
}

/** Eight digits. `toString(16)` is slow for a number that V8 holds as a double. */
function hexOf(word: number): string {
  const high = `${HEX_PAIRS[word >>> 24]}${HEX_PAIRS[(word >>> 16) & 255]}`;
  return `${high}${HEX_PAIRS[(word >>> 8) & 255]}${HEX_PAIRS[word & 255]}`;
}

/** A whole number as text that sorts as the number does. */
export function sortable(count: number): string {
  return hexOf(Math.floor(count / 2 ** 32)).slice(2) + hexOf(count % 2 ** 32);
}

/** Every key that begins with the prefix, which ends in a slash. */
export function under(prefix: string): Range {
  return { gte: prefix, lt: `${prefix.slice(0, -1)}0` };
}
