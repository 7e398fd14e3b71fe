// Millions of addresses as strings in a `Map` cost 120 bytes each, and the collector visits them
// all. Here each costs about 30, in two typed arrays.
import { type Address, toHex } from "./hex.ts";

/** Of an address as text, with its `0x`. */
export const ADDRESS_CHARS = 42;
const WORDS = 5;

const DIGITS = Buffer.from("0123456789abcdef");
/** By character code; -1 for what is not a lower-case hex digit. */
const VALUES = new Int8Array(256).fill(-1);
for (const [value, code] of DIGITS.entries()) VALUES[code] = value;

/** Anyone can name an address, so nobody may know which ones collide. No number depends on it. */
const SALT = Math.floor(Math.random() * 0x100000000) | 0;

/** The address being looked up. */
const sought = new Uint32Array(WORDS);
const scratch = Buffer.alloc(4 * WORDS);

/** Numbers addresses from 0 in the order of their arrival. A number never changes. */
export class AddressTable {
  #size = 0;
  #words = new Uint32Array(WORDS * 16);
  /** Open addressing, at most half full. A slot holds an id plus one. */
  #slots = new Int32Array(32);

  get size(): number {
    return this.#size;
  }

  /** -1 if it has none. */
  idOf(address: Address): number {
    return readText(address) ? (this.#slots[this.#probe()] ?? 0) - 1 : -1;
  }

  /** Its id, which is new if it had none. */
  add(address: Address): number {
    if (!readText(address)) throw new RangeError(`${address} is not an address in lower case.`);
    return this.#addSought();
  }

  /** The same for an address as ASCII, or -1 if it is none. `likely` is tried before any search. */
  addAscii(bytes: Uint8Array, at: number, likely: number): number {
    if (!readAscii(bytes, at)) return -1;
    if (likely >= 0 && likely < this.#size && this.#isSought(likely)) return likely;
    return likely + 1 < this.#size && this.#isSought(likely + 1) ? likely + 1 : this.#addSought();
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

  #addSought(): number {
    const slot = this.#probe();
    const found = this.#slots[slot] ?? 0;
    if (found > 0) return found - 1;

    const id = this.#size++;
    if (WORDS * id === this.#words.length) {
      const words = new Uint32Array(2 * WORDS * id);
      words.set(this.#words);
      this.#words = words;
    }
    for (let word = 0; word < WORDS; word++) this.#words[WORDS * id + word] = sought[word] ?? 0;
    this.#slots[slot] = id + 1;
    if (2 * this.#size > this.#slots.length) this.#spread();
    return id;
  }

  /** The slot that holds the sought address, or the empty one where it belongs. */
  #probe(): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    for (let slot = hashOf(sought, 0) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot] ?? 0;
      if (entry === 0 || this.#isSought(entry - 1)) return slot;
    }
  }

  #isSought(id: number): boolean {
    const words = this.#words;
    for (let word = WORDS - 1; word >= 0; word--) {
      if (words[WORDS * id + word] !== sought[word]) return false;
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

function readAscii(bytes: Uint8Array, start: number): boolean {
  if (bytes[start] !== 0x30 || bytes[start + 1] !== 0x78) return false;
  let faults = 0;
  for (let word = 0, at = start + 2; word < WORDS; word++) {
    let value = 0;
    for (const end = at + 8; at < end; at++) {
      const digit = VALUES[bytes[at] ?? 0] ?? -1;
      faults |= digit;
      value = (value << 4) | digit;
    }
    sought[word] = value;
  }
  return faults >= 0;
}
