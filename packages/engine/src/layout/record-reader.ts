// Reads a snapshot's most numerous records field by field, without making an object or a string.
// A record's fields have one order, since the digest depends on it.

import {
  ADDRESS_CHARS,
  type AddressTable,
  decodeRecord,
  endOfValue,
  InputError,
} from "@hl-replica/protocol";
import {
  FALSE,
  FIXMAP,
  FLOAT64,
  INT8,
  type Key,
  STR8,
  TRUE,
  UINT8,
  WORD,
} from "./record-writer.ts";
import { type Shelf, viewOf } from "./shelf.ts";
import { RUN } from "./table.ts";

const FIXSTR = 0xa0;
const EXT8 = 0xc7;
const FIXEXT1 = 0xd4;
const NEGATIVE = 0xe0;
const DIGIT_ZERO = 0x30;
const EXACT_DIGITS = 15;

export class RecordReader {
  readonly bytes: Buffer;
  readonly #view: DataView;
  /** Where the current record starts, and how far it has been read. */
  start = 0;
  at = 0;
  #fieldsLeft = 0;
  /** Where the current record ends, if that is known. */
  #end = 0;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.bytes = Buffer.from(buffer, byteOffset, length);
    this.#view = viewOf(this.bytes);
  }

  /** Starts the next record. False if there is none. */
  next(): boolean {
    if (this.#fieldsLeft > 0) throw fault("a field that is unknown or out of place");
    if (this.at >= this.bytes.length) return false;
    this.start = this.at;
    this.#fieldsLeft = this.#byte() - FIXMAP;
    if (this.#fieldsLeft >> 4 !== 0) throw fault("no fields");
    return true;
  }

  /**
   * Calls `read` for each record, whose first field must be an address, with that field passed and
   * the address's id. `prefetch` first gets the ids of a whole run of records.
   */
  readAll(
    key: Key,
    addresses: AddressTable,
    read: (id: number) => void,
    prefetch?: (ids: Int32Array) => void,
  ): void {
    const places = new Int32Array(Math.min(RUN, Math.ceil(this.bytes.length / ADDRESS_CHARS)));
    const ends = new Int32Array(places.length);
    while (this.at < this.bytes.length) {
      const start = this.at;
      let count = 0;
      for (; count < places.length && this.next(); count++) {
        places[count] = this.#addressPlace(key);
        this.skipRest();
        ends[count] = this.at;
      }
      const ids = places.subarray(0, count);
      addresses.addAscii(this.bytes, ids);
      if (ids.includes(-1)) throw fault(`no address in "${nameOf(key)}"`);
      prefetch?.(ids);
      this.at = start;
      for (let at = 0; at < count; at++) {
        this.next();
        this.#end = ends[at] ?? 0;
        this.at += key.length + 2 + ADDRESS_CHARS;
        this.#fieldsLeft--;
        read(ids[at] ?? 0);
      }
    }
    this.next();
  }

  get hasMoreFields(): boolean {
    return this.#fieldsLeft > 0;
  }

  /** Whether this field comes next. */
  has(key: Key): boolean {
    const { bytes, at } = this;
    if (this.#fieldsLeft === 0) return false;
    for (let offset = 0; offset < key.length; offset++) {
      if (bytes[at + offset] !== key[offset]) return false;
    }
    return true;
  }

  /** Passes over the first field, which holds an address, and gives where its text starts. */
  #addressPlace(key: Key): number {
    this.#enter(key);
    const isText = this.#byte() === STR8 && this.#byte() === ADDRESS_CHARS;
    if (!isText) throw fault(`no address in "${nameOf(key)}"`);
    return this.#pass(ADDRESS_CHARS);
  }

  number(key: Key): number {
    this.#enter(key);
    return this.#number(key);
  }

  /** Zero if it is left out. */
  amount(key: Key): number {
    return this.#take(key) ? this.#number(key) : 0;
  }

  /** False if it is left out. */
  flag(key: Key): boolean {
    if (!this.#take(key)) return false;
    const tag = this.#byte();
    if (tag !== TRUE && tag !== FALSE) throw fault(`neither true nor false in "${nameOf(key)}"`);
    return tag === TRUE;
  }

  bigint(key: Key): bigint {
    this.#enter(key);
    const start = this.at;
    const tag = this.#byte();
    const isFixed = tag >= FIXEXT1 && tag < STR8;
    const length = isFixed ? 1 << (tag - FIXEXT1) : tag === EXT8 ? this.#byte() : 0;
    if (length === 0 || this.#byte() !== 0) throw fault(`no token amount in "${nameOf(key)}"`);
    let value = 0;
    for (let at = this.#pass(length); at < this.at; at++) {
      const digit = (this.bytes[at] ?? 0) - DIGIT_ZERO;
      if (digit < 0 || length > EXACT_DIGITS)
        return decodeRecord(this.bytes.subarray(start, this.at));
      value = 10 * value + digit;
    }
    return BigInt(value);
  }

  /** Short ASCII, such as a name out of a list. */
  word(key: Key): string {
    this.#enter(key);
    const start = this.at;
    const length = this.#byte() - FIXSTR;
    if (length === 0) return "";
    this.at = start;
    this.#skipValue();
    const text = this.bytes.subarray(start, this.at);
    const isPlain = length < 32 && length > 0 && text.every((byte, at) => at === 0 || byte < 0x80);
    return isPlain ? text.toString("latin1", 1) : decodeRecord(text);
  }

  /** Any value, the slow way. Its shape is trusted. */
  value<Value>(key: Key): Value {
    this.#enter(key);
    const start = this.at;
    this.#skipValue();
    return decodeRecord(this.bytes.subarray(start, this.at));
  }

  /** Passes over this field if it comes next, and says whether it did. */
  skip(key: Key): boolean {
    if (!this.#take(key)) return false;
    this.#skipValue();
    return true;
  }

  /** Passes over the fields that are left. */
  skipRest(): void {
    this.at = this.#end > this.start ? this.#end : endOfValue(this.bytes, this.start);
    this.#fieldsLeft = 0;
  }

  /** Passes over the fields that are left, and gives the whole record, the slow way. */
  whole<Shape>(): Shape {
    this.skipRest();
    return decodeRecord(this.bytes.subarray(this.start, this.at));
  }

  /** Passes over the fields that are left, and adds the whole record to what the id has there. */
  shelve(shelf: Shelf, id: number): void {
    this.skipRest();
    shelf.append(id, this.#view, this.start, this.at);
  }

  #enter(key: Key): void {
    if (!this.#take(key)) throw fault(`no "${nameOf(key)}" where it belongs`);
  }

  /** Passes over the key if it comes next. */
  #take(key: Key): boolean {
    if (!this.has(key)) return false;
    this.at += key.length;
    this.#fieldsLeft--;
    return true;
  }

  #number(key: Key): number {
    const view = this.#view;
    const tag = this.#byte();
    if (tag < FIXMAP) return tag;
    if (tag >= NEGATIVE) return tag - 0x100;
    if (tag < FLOAT64 || tag >= FIXEXT1) throw fault(`no number in "${nameOf(key)}"`);
    // The tags of 1, 2, 4 and 8 bytes follow each other.
    const at = this.#pass(1 << (tag & 3));
    if (tag === FLOAT64) return view.getFloat64(at);
    if (tag === UINT8) return view.getUint8(at);
    if (tag === UINT8 + 1) return view.getUint16(at);
    if (tag === UINT8 + 2) return view.getUint32(at);
    if (tag === INT8) return view.getInt8(at);
    if (tag === INT8 + 1) return view.getInt16(at);
    if (tag === INT8 + 2) return view.getInt32(at);
    return (tag < INT8 ? view.getUint32(at) : view.getInt32(at)) * WORD + view.getUint32(at + 4);
  }

  #skipValue(): void {
    this.at = endOfValue(this.bytes, this.at);
  }

  #byte(): number {
    return this.bytes[this.#pass(1)] ?? 0;
  }

  /** Gives where those bytes start. */
  #pass(length: number): number {
    const { at } = this;
    this.at = at + length;
    if (this.at > this.bytes.length) throw fault("no end");
    return at;
  }
}

function nameOf(key: Key): string {
  return decodeRecord(key);
}

function fault(what: string): InputError {
  return new InputError("badShape", `a record of the snapshot has ${what}`);
}
