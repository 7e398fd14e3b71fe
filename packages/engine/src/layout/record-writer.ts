// Writes the bytes that `encodeRecord` would give, without making an object or a string first.
import { ADDRESS_CHARS, type AddressTable, encodeRecord } from "@hl-replica/protocol";
import { type ShelfView, viewOf } from "./shelf.ts";

/** A field's name as MessagePack. */
export type Key = Uint8Array;

export function keysOf<const Name extends string>(...names: Name[]): Record<Name, Key> {
  const keys: Partial<Record<Name, Key>> = {};
  for (const name of names) keys[name] = encodeRecord(name);
  return keys as Record<Name, Key>;
}

export const FIXMAP = 0x80;
export const FALSE = 0xc2;
export const TRUE = 0xc3;
export const FLOAT64 = 0xcb;
export const UINT8 = 0xcc;
export const INT8 = 0xd0;
export const STR8 = 0xd9;
export const WORD = 0x100000000;

const BATCH_BYTES = 128 * 1024;
const ITEMS_PER_BATCH = 16_384;
/** More than the numbers and addresses of any record take. */
const RECORD_BYTES = 1024;

export class RecordWriter {
  #bytes = Buffer.allocUnsafe(2 * RECORD_BYTES);
  #view = viewOf(this.#bytes);
  #at = 0;
  #recordStart = 0;

  get isFull(): boolean {
    return this.#at >= BATCH_BYTES;
  }

  /** The records since the last call. */
  take(): Uint8Array {
    const batch = Buffer.from(this.#bytes.subarray(0, this.#at));
    this.#at = 0;
    return batch;
  }

  /** Starts a record of at most 15 fields. */
  begin(): void {
    this.#makeRoom(0);
    this.#recordStart = this.#at;
    this.#bytes[this.#at++] = FIXMAP;
  }

  address(key: Key, addresses: AddressTable, id: number): void {
    this.#key(key);
    this.#bytes[this.#at++] = STR8;
    this.#bytes[this.#at++] = ADDRESS_CHARS;
    addresses.writeAscii(id, this.#bytes, this.#at);
    this.#at += ADDRESS_CHARS;
  }

  flag(key: Key, value: boolean): void {
    this.#key(key);
    this.#bytes[this.#at++] = value ? TRUE : FALSE;
  }

  number(key: Key, value: number): void {
    this.#key(key);
    const bytes = this.#bytes;
    if (!Number.isSafeInteger(value)) {
      bytes[this.#at] = FLOAT64;
      this.#at = bytes.writeDoubleBE(value, this.#at + 1);
    } else if (value >= -32 && value < 128) {
      bytes[this.#at++] = value;
    } else {
      // The tags of 1, 2, 4 and 8 bytes follow each other.
      const size = value < 0 ? -2 * value - 1 : value;
      const step = size < 0x100 ? 0 : size < 0x10000 ? 1 : size < WORD ? 2 : 3;
      bytes[this.#at++] = (value < 0 ? INT8 : UINT8) + step;
      if (step === 3) this.#bigEndian(Math.floor(value / WORD), 4);
      this.#bigEndian(value | 0, Math.min(4, 1 << step));
    }
  }

  /** A field whose value `encodeRecord` has encoded. */
  encoded(key: Key, value: Uint8Array): void {
    this.#key(key);
    this.raw(value);
  }

  raw(bytes: Uint8Array): void {
    this.#makeRoom(bytes.length);
    this.#copy(bytes);
  }

  /** The records that lie on the shelf under this id. */
  shelved(shelf: ShelfView, id: number): void {
    const length = shelf.lengthOf(id);
    this.#makeRoom(length);
    shelf.copy(id, this.#view, this.#at);
    this.#at += length;
  }

  #key(key: Key): void {
    this.#bytes[this.#recordStart] = (this.#bytes[this.#recordStart] ?? 0) + 1;
    this.#copy(key);
  }

  #copy(source: Uint8Array): void {
    const bytes = this.#bytes;
    const start = this.#at;
    for (let at = 0; at < source.length; at++) bytes[start + at] = source[at] ?? 0;
    this.#at += source.length;
  }

  #bigEndian(value: number, length: number): void {
    for (let shift = 8 * length - 8; shift >= 0; shift -= 8)
      this.#bytes[this.#at++] = value >> shift;
  }

  #makeRoom(length: number): void {
    const needed = this.#at + length + RECORD_BYTES;
    if (needed <= this.#bytes.length) return;
    const bytes = Buffer.allocUnsafe(2 * needed);
    this.#bytes.copy(bytes, 0, 0, this.#at);
    this.#bytes = bytes;
    this.#view = viewOf(bytes);
  }
}

/** The records that `write` makes of each item, in batches. */
export function* batchesOver<Item>(
  items: Iterable<Item>,
  write: (out: RecordWriter, item: Item) => void,
): Generator<Uint8Array> {
  const out = new RecordWriter();
  let count = 0;
  for (const item of items) {
    write(out, item);
    // A batch can be empty: whoever takes it must get its turn even where few items have a record.
    if (out.isFull || ++count % ITEMS_PER_BATCH === 0) yield out.take();
  }
  yield out.take();
}

/** The same of the numbers from 0 to below `count`. */
export function batchesOf(
  count: number,
  write: (out: RecordWriter, at: number) => void,
): Generator<Uint8Array> {
  function* numbers(): Generator<number> {
    for (let at = 0; at < count; at++) yield at;
  }
  return batchesOver(numbers(), write);
}
