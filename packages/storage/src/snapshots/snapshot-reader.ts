import { closeSync, openSync, readSync, statSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { crc32 } from "node:zlib";
import {
  decodeRecord,
  decodeRecords,
  InputError,
  messageOf,
  parseShape,
} from "@hl-replica/protocol";
import { damaged, tooNew } from "../faults.ts";
import {
  Digester,
  type Digests,
  FRAME_PREFIX_BYTES,
  HEAD,
  MAGIC,
  MAX_FRAME_BYTES,
  SNAPSHOT_VERSION,
  type SnapshotHead,
  snapshotHead,
  TAIL,
} from "./encoding.ts";

const FIRST_LINE = new RegExp(`^${MAGIC}(\\d{1,9})\n`);
const FIRST_LINE_BYTES = MAGIC.length + 10;
const REMEDY =
  "Use another copy. In a data directory, remove it: the node then starts from an older one.";

/** Reads a snapshot a frame at a time, and checks each before it gives anything of it. */
export class SnapshotReader {
  readonly head: SnapshotHead;
  readonly #path: string;
  readonly #descriptor: number;
  /** Where each section's frames begin, once `index` has run. */
  readonly #starts = new Map<string, number[]>();
  #offset = 0;
  /** A new one for each frame would set off a full collection every 64 MB. */
  #buffer = Buffer.alloc(0);

  constructor(path: string) {
    this.#path = path;
    try {
      // Opening a pipe would wait for its writer.
      if (!statSync(path).isFile()) throw new Error("it is not a file");
      this.#descriptor = openSync(path, "r");
    } catch (error) {
      throw new InputError("unreadable", `${path}: cannot open it (${messageOf(error)})`);
    }
    try {
      this.#readVersion();
      const { name, values } = this.#frame();
      if (name !== HEAD) throw this.#damage("it has no head");
      this.head = parseShape(snapshotHead, decodeRecord(values));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /**
   * Whole records, still encoded, whose bytes last until the next frame. Returns the digests, once
   * they have been checked against all that it gave.
   */
  *frames(): Generator<[section: string, records: Uint8Array], Digests> {
    const digester = new Digester();
    for (;;) {
      const { name, values } = this.#frame();
      if (name === TAIL) return this.#checked(digester.finish(), decodeRecord(values));
      digester.add(name, values);
      yield [name, values];
    }
  }

  /** The same, decoded. */
  *records(): Generator<[section: string, record: unknown], Digests> {
    const frames = this.frames();
    for (;;) {
      const { done, value } = frames.next();
      if (done) return value;
      for (const record of decodeRecords(Buffer.from(value[1]))) yield [value[0], record];
    }
  }

  /** In place of `records`: checks the whole file without decoding it, and prepares `recordsOf`. */
  index(): Digests {
    const digester = new Digester();
    for (;;) {
      const start = this.#offset;
      const { name, values } = this.#frame();
      if (name === TAIL) return this.#checked(digester.finish(), decodeRecord(values));
      digester.add(name, values);
      const starts = this.#starts.get(name) ?? [];
      starts.push(start);
      this.#starts.set(name, starts);
    }
  }

  *recordsOf(section: string): Generator<unknown> {
    for (const start of this.#starts.get(section) ?? []) {
      this.#offset = start;
      yield* decodeRecords(Buffer.from(this.#frame().values));
    }
  }

  close(): void {
    closeSync(this.#descriptor);
  }

  #readVersion(): void {
    const start = this.#read(FIRST_LINE_BYTES).toString("latin1");
    const [line, version] = FIRST_LINE.exec(start) ?? [];
    if (line === undefined) {
      if (MAGIC.startsWith(start.replace(/\d+$/, ""))) throw this.#cut();
      const cause = "is not a snapshot of hl-replica, or its first bytes are damaged";
      throw new InputError("unsupported", `${this.#path} ${cause}. ${REMEDY}`);
    }
    if (Number(version) > SNAPSHOT_VERSION) throw tooNew(this.#path, version, SNAPSHOT_VERSION);
    if (Number(version) < 1) throw this.#damage("it has no format version");
    this.#offset = line.length;
  }

  #frame(): { name: string; values: Buffer } {
    const start = this.#offset;
    const prefix = this.#read(FRAME_PREFIX_BYTES);
    if (prefix.length < FRAME_PREFIX_BYTES) throw this.#cut();
    const length = prefix.readUInt32BE(0);
    if (length === 0 || length > MAX_FRAME_BYTES)
      throw this.#damage(`the frame at byte ${start} has a wrong length`);
    const checksum = prefix.readUInt32BE(4);
    const body = this.#read(length);
    if (body.length < length) throw this.#cut();
    if (crc32(body) !== checksum) {
      throw this.#damage(`the frame at byte ${start} fails its checksum`);
    }
    const nameEnd = body.indexOf("\n");
    return { name: body.toString("utf8", 0, nameEnd), values: body.subarray(nameEnd + 1) };
  }

  #checked(digests: Digests, stated: unknown): Digests {
    if (!isDeepStrictEqual(digests, stated))
      throw this.#damage("its digests do not fit its content");
    if (this.#read(1).length > 0) throw this.#damage("it goes on after its end");
    return digests;
  }

  /** Fewer bytes only at the end of the file. They last until the next call. */
  #read(length: number): Buffer {
    if (length > this.#buffer.length) this.#buffer = Buffer.allocUnsafe(length);
    const read = readSync(this.#descriptor, this.#buffer, 0, length, this.#offset);
    this.#offset += read;
    return this.#buffer.subarray(0, read);
  }

  #cut(): InputError {
    return new InputError("cutOff", `${this.#path} is cut off at byte ${this.#offset}. ${REMEDY}`);
  }

  #damage(cause: string): InputError {
    return damaged(this.#path, cause, REMEDY);
  }
}
