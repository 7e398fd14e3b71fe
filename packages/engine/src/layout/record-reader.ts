// Reads a snapshot's most numerous records field by field, without making an object or a string.
// A record's fields have one order, since the digest depends on it.

import { ADDRESS_CHARS, type AddressTable, decodeRecord, InputError } from "@hl-replica/protocol";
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
import type { Shelf } from "./shelf.ts";

const FIXARRAY = 0x90;
const FIXSTR = 0xa0;
const NIL = 0xc0;
const EXT8 = 0xc7;
const FIXEXT1 = 0xd4;
const ARRAY16 = 0xdc;
const MAP16 = 0xde;
const NEGATIVE = 0xe0;
const DIGIT_ZERO = 0x30;
const EXACT_DIGITS = 15;

export class RecordReader {
  readonly bytes: Buffer;
  /** Where the current record starts, and how far it has been read. */
  start = 0;
  at = 0;
  #fieldsLeft = 0;
  #lastId = -1;

  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.bytes = Buffer.from(buffer, byteOffset, length);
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

  /** The id of an address, which is added if it is new. */
  id(key: Key, addresses: AddressTable): number {
    this.#enter(key);
    const isText = this.#byte() === STR8 && this.#byte() === ADDRESS_CHARS;
    // Most sections list their users in much the same order.
    this.#lastId = isText ? addresses.addAscii(this.bytes, this.at, this.#lastId) : -1;
    if (this.#lastId < 0) throw fault(`no address in "${nameOf(key)}"`);
    this.at += ADDRESS_CHARS;
    return this.#lastId;
  }

  number(key: Key): number {
    this.#enter(key);
    const tag = this.#byte();
    if (tag < FIXMAP) return tag;
    if (tag >= NEGATIVE) return tag - 0x100;
    if (tag === FLOAT64) return this.bytes.readDoubleBE(this.#pass(8));
    if (tag < UINT8 || tag >= FIXEXT1) throw fault(`no number in "${nameOf(key)}"`);

    const length = 1 << (tag & 3);
    const spare = length < 4 ? 32 - 8 * length : 0;
    const high = this.#unsigned(Math.min(4, length));
    const value = tag >= INT8 ? (high << spare) >> spare : high;
    return length === 8 ? value * WORD + this.#unsigned(4) : value;
  }

  /** Zero if it is left out. */
  amount(key: Key): number {
    return this.has(key) ? this.number(key) : 0;
  }

  /** False if it is left out. */
  flag(key: Key): boolean {
    if (!this.has(key)) return false;
    this.#enter(key);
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
    if (!this.has(key)) return false;
    this.#enter(key);
    this.#skipValue();
    return true;
  }

  /** Passes over the fields that are left. */
  skipRest(): void {
    for (; this.#fieldsLeft > 0; this.#fieldsLeft--) {
      this.#skipValue();
      this.#skipValue();
    }
  }

  /** Passes over the fields that are left, and gives the whole record, the slow way. */
  whole<Shape>(): Shape {
    this.skipRest();
    return decodeRecord(this.bytes.subarray(this.start, this.at));
  }

  /** Passes over the fields that are left, and adds the whole record to what the id has there. */
  shelve(shelf: Shelf, id: number): void {
    this.skipRest();
    shelf.append(id, this.bytes, this.start, this.at);
  }

  #enter(key: Key): void {
    if (!this.has(key)) throw fault(`no "${nameOf(key)}" where it belongs`);
    this.at += key.length;
    this.#fieldsLeft--;
  }

  #skipValue(): void {
    for (let left = 1; left > 0; left--) {
      const tag = this.#byte();
      if (tag < FIXMAP || tag >= NEGATIVE || tag === NIL || tag === FALSE || tag === TRUE) continue;
      if (tag < FIXARRAY) left += 2 * (tag - FIXMAP);
      else if (tag < FIXSTR) left += tag - FIXARRAY;
      else if (tag < NIL) this.#pass(tag - FIXSTR);
      else if (tag >= MAP16) left += 2 * this.#unsigned(2 << (tag - MAP16));
      else if (tag >= ARRAY16) left += this.#unsigned(2 << (tag - ARRAY16));
      else if (tag >= STR8) this.#pass(this.#unsigned(1 << (tag - STR8)));
      else if (tag >= FIXEXT1) this.#pass(1 + (1 << (tag - FIXEXT1)));
      else if (tag >= FLOAT64) this.#pass(1 << (tag & 3));
      else if (tag >= EXT8 && tag < EXT8 + 3) this.#pass(1 + this.#unsigned(1 << (tag - EXT8)));
      else throw fault("a kind of value that no snapshot holds");
    }
  }

  #unsigned(length: number): number {
    let value = 0;
    for (let at = this.#pass(length); at < this.at; at++)
      value = (value << 8) | (this.bytes[at] ?? 0);
    return value >>> 0;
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
