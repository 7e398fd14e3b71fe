// LevelDB skips damaged records without a word and does not check what it reads, so each value
// here carries a checksum over its key and itself.
import { crc32 } from "node:zlib";
import { InputError } from "@hl-replica/protocol";
import { Level } from "level";
import { causeOf, damaged, isOutOfRoom, tooNew, WriteError } from "./faults.ts";

const VERSION_KEY = "version";
const CHECKSUM_DIGITS = 8;
const WRITE_BUFFER_BYTES = 16 * 1024 * 1024;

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

  private constructor(path: string, remedy: string) {
    this.path = path;
    this.#level = new Level(path, { writeBufferSize: WRITE_BUFFER_BYTES });
    this.#remedy = remedy;
  }

  static async open(path: string, { version, remedy }: DatabaseTerms): Promise<Database> {
    const database = new Database(path, remedy);
    await database.#level.open().catch((error: unknown) => {
      if (isOutOfRoom(error)) throw new WriteError(path, error);
      if (!/lock/i.test(causeOf(error))) throw database.damage(causeOf(error));
      throw new InputError("unavailable", `${path} is in use by another process. Stop that first.`);
    });
    try {
      await database.#settleVersion(version);
    } catch (error) {
      await database.close();
      throw error;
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
  async write(changes: Changes, isDurable: boolean): Promise<void> {
    try {
      const batch = this.#level.batch();
      for (const [key, value] of changes) {
        if (value === null) batch.del(key);
        else batch.put(key, checksum(key, value) + value);
      }
      await batch.write({ sync: isDurable });
    } catch (error) {
      throw new WriteError(this.path, error);
    }
  }

  async clear(range: Range): Promise<void> {
    await this.#level.clear(range).catch((error: unknown) => {
      throw new WriteError(this.path, error);
    });
  }

  damage(cause: string): InputError {
    return damaged(this.path, cause, this.#remedy);
  }

  close(): Promise<void> {
    return this.#level.close();
  }

  async #settleVersion(version: number): Promise<void> {
    // Bare, so that any release can read it.
    const stored = this.#level.getSync(VERSION_KEY);
    if (stored === String(version)) return;
    if (Number(stored) > version) throw tooNew(this.path, stored, version);
    const [first] = await this.#level.keys({ limit: 1 }).all();
    if (first !== undefined) throw this.damage("it has no format version");
    await this.#level.put(VERSION_KEY, String(version), { sync: true }).catch((error: unknown) => {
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

function checksum(key: string, value: string): string {
  return crc32(value, crc32(key)).toString(16).padStart(CHECKSUM_DIGITS, "0");
}

/** A whole number as text that sorts as the number does. */
export function sortable(count: number): string {
  return count.toString(16).padStart(14, "0");
}

/** Every key that begins with the prefix, which ends in a slash. */
export function under(prefix: string): Range {
  return { gte: prefix, lt: `${prefix.slice(0, -1)}0` };
}
