// MessagePack that is too large to decode, read in place. Libraries decode a value whole and from
// the front, and an official snapshot is one value of over a gigabyte whose parts need each other.
import { InputError, type InputErrorCode } from "./input-error.ts";
import { MAX_MSGPACK_DEPTH } from "./msgpack.ts";

const MAX_PACKED_TEXT_BYTES = 64 * 1024 * 1024;

const PAGE_BYTES = 64 * 1024;
const CACHED_PAGES = 512;
/** A page runs on into the next, so that no marker with its count or number is ever split. */
const OVERLAP_BYTES = 256;
/** The end of a value of this size is remembered, so that only one walk passes through it. */
const LARGE_BYTES = 16 * 1024;

export type PackedKind =
  "nil" | "boolean" | "integer" | "float" | "text" | "bytes" | "list" | "map";

export interface ByteStore {
  readonly size: number;
  /** Fills the buffer, or else gives all up to the end. */
  readAt(into: Buffer, position: number): void;
}

/** After the marker come a count of `width` bytes, and `fixed` bytes that it does not count. */
type Layout = readonly [kind: PackedKind, width: number, fixed: number];

const FIRST_LONG_MARKER = 0xc0;
const LONG_LAYOUTS: readonly (Layout | null)[] = [
  ["nil", 0, 0],
  null,
  ["boolean", 0, 0],
  ["boolean", 0, 0],
  ...[1, 2, 4].map((width): Layout => ["bytes", width, 0]),
  ...[1, 2, 4].map((width): Layout => ["bytes", width, 1]),
  ...[4, 8].map((size): Layout => ["float", 0, size]),
  ...[1, 2, 4, 8, 1, 2, 4, 8].map((size): Layout => ["integer", 0, size]),
  ...[2, 3, 5, 9, 17].map((size): Layout => ["bytes", 0, size]),
  ...[1, 2, 4].map((width): Layout => ["text", width, 0]),
  ...[2, 4].map((width): Layout => ["list", width, 0]),
  ...[2, 4].map((width): Layout => ["map", width, 0]),
];
const TRUE = 0xc3;
const FIRST_SIGNED_MARKER = 0xd0;

/** Gains its path as the walk unwinds. */
class Fault extends Error {
  readonly code: InputErrorCode;
  path = "";

  constructor(code: InputErrorCode, message: string) {
    super(message);
    this.code = code;
  }
}

/** Stands on one value at a time, and holds at most 32 MiB of the store. */
export class PackedCursor {
  kind: PackedKind = "nil";
  /** Of a list's items, a map's pairs, or the bytes of any other value. */
  count = 0;
  /** Where those begin. */
  body = 0;

  readonly #store: ByteStore;
  readonly #pages: ({ start: number; readonly bytes: Buffer } | undefined)[] = [];
  readonly #largeEnds = new Map<number, number>();
  #page: Buffer = Buffer.alloc(0);
  #pageStart = Number.NEGATIVE_INFINITY;
  #marker = 0;

  /** Walks the whole store once, so that no later step can meet a cut or a bad marker. */
  constructor(store: ByteStore) {
    this.#store = store;
    try {
      const end = this.#walk(0, 0);
      if (end < store.size) throw new Fault("badShape", `it goes on after its end at byte ${end}`);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const place = error.path && `, in ${error.path.replace(/^\./, "")}`;
      throw new InputError(error.code, `${error.message}${place}`);
    }
  }

  moveTo(offset: number): PackedKind {
    if (offset >= this.#store.size) throw this.#cut();
    const at = this.#turnTo(offset);
    const marker = this.#page[at] ?? 0;
    this.#marker = marker;
    this.body = offset + 1;
    if (marker < 0x80 || marker >= 0xe0) return this.#stand("integer", 0);
    if (marker < 0xa0) return this.#stand(marker < 0x90 ? "map" : "list", marker & 0xf);
    if (marker < FIRST_LONG_MARKER) return this.#stand("text", marker & 0x1f);

    const layout = LONG_LAYOUTS[marker - FIRST_LONG_MARKER];
    if (!layout) throw new Fault("badShape", `it is damaged at byte ${offset}`);
    const width = layout[1];
    this.body += width;
    if (this.body > this.#store.size) throw this.#cut();
    return this.#stand(layout[0], layout[2] + (width && this.#page.readUIntBE(at + 1, width)));
  }

  /** Where the value at `offset` ends. It moves the cursor. */
  endOf(offset: number): number {
    const kind = this.moveTo(offset);
    if (kind !== "list" && kind !== "map") return this.body + this.count;
    return this.#largeEnds.get(offset) ?? this.#walk(offset, 0);
  }

  get isTrue(): boolean {
    return this.#marker === TRUE;
  }

  /** Of an integer or a float. It is a bigint only where a double could not hold it. */
  number(): number | bigint {
    const { count } = this;
    if (count === 0) return this.#marker < 0x80 ? this.#marker : this.#marker - 0x100;
    const at = this.#turnTo(this.body);
    const page = this.#page;
    if (this.kind === "float") return count === 4 ? page.readFloatBE(at) : page.readDoubleBE(at);
    const isSigned = this.#marker >= FIRST_SIGNED_MARKER;
    if (count < 8) return isSigned ? page.readIntBE(at, count) : page.readUIntBE(at, count);
    const high = isSigned ? page.readInt32BE(at) : page.readUInt32BE(at);
    const value = high * 0x1_0000_0000 + page.readUInt32BE(at + 4);
    if (Number.isSafeInteger(value)) return value;
    return isSigned ? page.readBigInt64BE(at) : page.readBigUInt64BE(at);
  }

  /** Of text, or with `hex` of bytes. An extension's bytes begin with its type. */
  text(encoding: "utf8" | "hex" = "utf8"): string {
    const { body, count } = this;
    if (count <= OVERLAP_BYTES) {
      const at = this.#turnTo(body);
      const first = this.#page[at] ?? 0;
      // Most keys are one letter, and the runtime keeps those strings ready.
      if (count === 1 && first < 0x80 && encoding === "utf8") return String.fromCharCode(first);
      return this.#page.toString(encoding, at, at + count);
    }
    if (count > MAX_PACKED_TEXT_BYTES) {
      const limit = `over ${MAX_PACKED_TEXT_BYTES} bytes`;
      throw new InputError("tooLarge", `the value at byte ${body} has ${limit}`);
    }
    const bytes = Buffer.alloc(count);
    this.#store.readAt(bytes, body);
    return bytes.toString(encoding);
  }

  #stand(kind: PackedKind, count: number): PackedKind {
    this.kind = kind;
    this.count = count;
    return kind;
  }

  #walk(offset: number, depth: number): number {
    const kind = this.moveTo(offset);
    const { count } = this;
    let at = this.body;
    if (kind !== "list" && kind !== "map") {
      if (at + count > this.#store.size) throw this.#cut();
      return at + count;
    }
    if (depth === MAX_MSGPACK_DEPTH) {
      throw new Fault("tooLarge", `it nests deeper than ${depth} levels at byte ${offset}`);
    }
    let index = 0;
    let key = -1;
    try {
      for (; index < count; index++) {
        if (kind === "map") {
          key = -1;
          const value = this.#walk(at, depth + 1);
          key = at;
          at = value;
        }
        at = this.#walk(at, depth + 1);
      }
    } catch (error) {
      if (error instanceof Fault) error.path = this.#stepTo(kind, index, key) + error.path;
      throw error;
    }
    if (at - offset >= LARGE_BYTES) this.#largeEnds.set(offset, at);
    return at;
  }

  #stepTo(kind: PackedKind, index: number, key: number): string {
    if (kind === "map" && key < 0) return "";
    const isNamed = kind === "map" && this.moveTo(key) === "text" && this.count <= OVERLAP_BYTES;
    return isNamed ? `.${this.text()}` : `[${index}]`;
  }

  /** Gives the offset's place in the page. */
  #turnTo(offset: number): number {
    const at = offset - this.#pageStart;
    if (at >= 0 && at < PAGE_BYTES) return at | 0;
    const start = offset - (offset % PAGE_BYTES);
    const slot = (start / PAGE_BYTES) % CACHED_PAGES;
    const page = this.#pages[slot] ?? {
      start: -1,
      bytes: Buffer.alloc(PAGE_BYTES + OVERLAP_BYTES),
    };
    if (page.start !== start) this.#store.readAt(page.bytes, start);
    page.start = start;
    this.#pages[slot] = page;
    this.#page = page.bytes;
    this.#pageStart = start;
    return offset - start;
  }

  #cut(): Fault {
    return new Fault("cutOff", `it is cut off at byte ${this.#store.size}`);
  }
}
