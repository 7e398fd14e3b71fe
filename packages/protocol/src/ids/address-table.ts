// Millions of addresses as strings in a `Map` cost 120 bytes each, and the collector visits them
// all. Here each costs about 30, in two typed arrays.
import { type Address, toHex } from "./hex.ts";

/** Of an address as text, with its `0x`. */
export const ADDRESS_CHARS = 42;
const WORDS = 5;
const NEAR = 8;

const DIGITS = Buffer.from("0123456789abcdef");
/** By character code; -1 for what is not a lower-case hex digit. */
const VALUES = new Int8Array(256).fill(-1);
for (const [value, code] of DIGITS.entries()) VALUES[code] = value;

/** The same of two characters at once. */
const PAIRS = new Int16Array(0x10000).fill(-1);
for (let byte = 0; byte < 256; byte++) {
  PAIRS[((DIGITS[byte >> 4] ?? 0) << 8) | (DIGITS[byte & 15] ?? 0)] = byte;
}
const PREFIX = Buffer.from("0x").readUInt16BE();

/** Anyone can name an address, so nobody may know which ones collide. No number depends on it. */
const SALT = Math.floor(Math.random() * 0x100000000) | 0;

/** The address being looked up. */
const sought = new Uint32Array(WORDS);
/** A batch of them. */
let parsed = new Uint32Array(0);
let hashes = new Int32Array(0);
const scratch = Buffer.alloc(4 * WORDS);

/** Numbers addresses from 0 in the order of their arrival. A number never changes. */
export class AddressTable {
  #size = 0;
  #words = new Uint32Array(WORDS * 16);
  /** Open addressing, at most half full. A slot holds an id plus one. */
  #slots = new Int32Array(32);
  /** Only keeps the reads of a prefetch from being optimized away. */
  #prefetched = 0;
  #lastFound = 0;

  get size(): number {
    return this.#size;
  }

  /** -1 if it has none. */
  idOf(address: Address): number {
    return readText(address)
      ? (this.#slots[this.#probe(sought, 0, hashOf(sought, 0))] ?? 0) - 1
      : -1;
  }

  /** Its id, which is new if it had none. */
  add(address: Address): number {
    if (!readText(address)) throw new RangeError(`${address} is not an address in lower case.`);
    return this.#add(sought, 0, hashOf(sought, 0));
  }

  /**
   * The same for many addresses as ASCII: each place in `bytes` becomes an id, or -1 if no address is
   * there. Fetching all their slots first lets the misses of the cache overlap.
   */
  addAscii(bytes: Uint8Array, places: Int32Array): void {
    const count = places.length;
    if (parsed.length < WORDS * count)
      [parsed, hashes] = [new Uint32Array(WORDS * count), new Int32Array(count)];
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at < count; at++) {
      if (!readAscii(view, places[at] ?? 0, parsed, WORDS * at)) places[at] = -1;
    }
    // Most lists of addresses are in the order of their ids, and need no search.
    let done = 0;
    for (; done < count && places[done] !== -1; done++) {
      const id = this.#nearLast(WORDS * done);
      if (id < 0) break;
      places[done] = id;
      this.#lastFound = id;
    }
    for (let at = done; at < count; at++) hashes[at] = hashOf(parsed, WORDS * at);
    this.#prefetch(done, count);
    for (let at = done; at < count; at++) {
      if (places[at] === -1) continue;
      this.#lastFound = this.#add(parsed, WORDS * at, hashes[at] ?? 0);
      places[at] = this.#lastFound;
    }
  }

  addressOf(id: number): Address {
    for (let word = 0; word < WORDS; word++) {
      scratch.writeUInt32BE(this.#words[WORDS * id + word] ?? 0, 4 * word);
    }
    return toHex(scratch);
  }

  /** Writes `ADDRESS_CHARS` bytes. */
  writeAscii(id: number, bytes: Uint8Array, start: number): void {
    let at = start;
    bytes[at++] = 0x30;
    bytes[at++] = 0x78;
    for (let word = 0; word < WORDS; word++) {
      const value = this.#words[WORDS * id + word] ?? 0;
      for (let shift = 28; shift >= 0; shift -= 4)
        bytes[at++] = DIGITS[(value >>> shift) & 15] ?? 0;
    }
  }

  /** As their texts compare. */
  compare(a: number, b: number): number {
    const words = this.#words;
    for (let word = 0; word < WORDS; word++) {
      const difference = (words[WORDS * a + word] ?? 0) - (words[WORDS * b + word] ?? 0);
      if (difference !== 0) return difference;
    }
    return 0;
  }

  #nearLast(start: number): number {
    const end = Math.min(this.#size, this.#lastFound + NEAR);
    for (let id = this.#lastFound; id < end; id++) if (this.#holds(id, parsed, start)) return id;
    return -1;
  }

  #prefetch(from: number, count: number): void {
    const slots = this.#slots;
    const words = this.#words;
    const mask = slots.length - 1;
    let sum = this.#prefetched;
    for (let at = from; at < count; at++) sum |= slots[(hashes[at] ?? 0) & mask] ?? 0;
    for (let at = from; at < count; at++) {
      const slot = (hashes[at] ?? 0) & mask;
      // A third of the addresses lie one slot further on.
      sum |= words[Math.max(0, WORDS * (slots[slot] ?? 0) - 1)] ?? 0;
      sum |= words[Math.max(0, WORDS * (slots[(slot + 1) & mask] ?? 0) - 1)] ?? 0;
    }
    this.#prefetched = sum & 1;
  }

  #add(source: Uint32Array, start: number, hash: number): number {
    const slot = this.#probe(source, start, hash);
    const found = this.#slots[slot] ?? 0;
    if (found > 0) return found - 1;

    const id = this.#size++;
    if (WORDS * id === this.#words.length) {
      const words = new Uint32Array(2 * WORDS * id);
      words.set(this.#words);
      this.#words = words;
    }
    for (let word = 0; word < WORDS; word++)
      this.#words[WORDS * id + word] = source[start + word] ?? 0;
    this.#slots[slot] = id + 1;
    if (2 * this.#size > this.#slots.length) this.#spread();
    return id;
  }

  /** The slot that holds the address, or the empty one where it belongs. */
  #probe(source: Uint32Array, start: number, hash: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot] ?? 0;
      if (entry === 0 || this.#holds(entry - 1, source, start)) return slot;
    }
  }

  #holds(id: number, source: Uint32Array, start: number): boolean {
    const words = this.#words;
    for (let word = WORDS - 1; word >= 0; word--) {
      if (words[WORDS * id + word] !== source[start + word]) return false;
    }
    return true;
  }

  #spread(): void {
    const slots = new Int32Array(2 * this.#slots.length);
    const mask = slots.length - 1;
    for (let id = 0; id < this.#size; id++) {
      let slot = hashOf(this.#words, WORDS * id) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = id + 1;
    }
    this.#slots = slots;
  }
}

function hashOf(words: Uint32Array, start: number): number {
  let hash = SALT;
  for (let at = start; at < start + WORDS; at++) {
    hash = Math.imul(hash ^ (words[at] ?? 0), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35) + SALT;
    hash ^= hash >>> 16;
  }
  return hash;
}

function readText(text: string): boolean {
  if (text.length !== ADDRESS_CHARS || !text.startsWith("0x")) return false;
  let faults = 0;
  for (let word = 0, at = 2; word < WORDS; word++) {
    let value = 0;
    for (const end = at + 8; at < end; at++) {
      const digit = VALUES[text.charCodeAt(at)] ?? -1;
      faults |= digit;
      value = (value << 4) | digit;
    }
    sought[word] = value;
  }
  return faults >= 0;
}

function readAscii(view: DataView, start: number, words: Uint32Array, first: number): boolean {
  if (start + ADDRESS_CHARS > view.byteLength || view.getUint16(start) !== PREFIX) return false;
  let faults = 0;
  for (let word = 0, at = start + 2; word < WORDS; word++, at += 8) {
    const high = view.getInt32(at);
    const low = view.getInt32(at + 4);
    const a = PAIRS[high >>> 16] ?? -1;
    const b = PAIRS[high & 0xffff] ?? -1;
    const c = PAIRS[low >>> 16] ?? -1;
    const d = PAIRS[low & 0xffff] ?? -1;
    faults |= a | b | c | d;
    words[first + word] = (a << 24) | (b << 16) | (c << 8) | d;
  }
  return faults >= 0;
}
