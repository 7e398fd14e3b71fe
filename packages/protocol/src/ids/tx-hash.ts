import { fromHex, type Hex, ZERO_HASH } from "./hex.ts";

/** Where a transaction ran. Mainnet's transaction hash depends on nothing else. */
export interface TxPosition {
  readonly height: number;
  /** The action's place in its block, in execution order. */
  readonly index: number;
  /** The order's place in its action. */
  readonly sub: number;
}

const POSITION_OFFSET = 10;
const MAX_FIELD_BYTES = 6;
const TWO_TO_32 = 0x1_0000_0000;
const MULTIPLIER_HIGH = 0xf1357aea | 0;
const MULTIPLIER_LOW = 0x2e62a9c5;

/** A 64-bit state as two halves, because every order that opens needs a hash and a bigint is slow. */
class Mixer {
  high = 0;
  low = 0;

  add(high: number, low: number): void {
    const carry = (this.low >>> 0) + (low >>> 0) >= TWO_TO_32 ? 1 : 0;
    this.high = (this.high + high + carry) | 0;
    this.low = (this.low + low) | 0;
  }

  mix(value: number): this {
    this.add(Math.floor(value / TWO_TO_32), value | 0);
    const { high, low } = this;
    this.low = Math.imul(low, MULTIPLIER_LOW);
    // The double is off by far less than 2^31, so with the exact low half gone it rounds right.
    const carry = Math.round(((low >>> 0) * MULTIPLIER_LOW - (this.low >>> 0)) / TWO_TO_32);
    this.high = (Math.imul(high, MULTIPLIER_LOW) + Math.imul(low, MULTIPLIER_HIGH) + carry) | 0;
    return this;
  }
}

/** Mixing is linear, so each of the four lanes is its seed's part plus the position's. */
const SEED_PARTS = [8, 88, 888, 8888].map((seed) => new Mixer().mix(seed).mix(0).mix(0));
const DIGITS = Uint8Array.from("0123456789abcdef", (digit) => digit.charCodeAt(0));

/** The characters of the hash that is being made. */
const codes = Array.from(ZERO_HASH, (digit) => digit.charCodeAt(0));

export function txHash({ height, index, sub }: TxPosition): Hex {
  const position = new Mixer().mix(height).mix(index).mix(sub);
  const lane = new Mixer();
  let offset = 0;
  for (const seed of SEED_PARTS) {
    lane.high = position.high;
    lane.low = position.low;
    lane.add(seed.high, seed.low);
    offset = writeWord((lane.high << 20) | (lane.low >>> 12), 4, offset);
    offset = writeWord((lane.low << 20) | (lane.high >>> 12), 4, offset);
  }
  writeField(sub, writeField(index, writeField(height, POSITION_OFFSET)));
  return String.fromCharCode(...codes) as Hex;
}

/** Its length, then its shortest big-endian form. */
function writeField(field: number, start: number): number {
  let length = 0;
  for (let limit = 1; field >= limit; limit *= 256) length++;
  const offset = writeWord(length, 1, start);
  if (length <= 4) return writeWord(field | 0, length, offset);
  return writeWord(field | 0, 4, writeWord((field / TWO_TO_32) | 0, length - 4, offset));
}

/** Writes the word's last `length` bytes, and gives the offset after them. */
function writeWord(word: number, length: number, offset: number): number {
  let rest = word;
  for (let at = 2 * (offset + length); at > 2 * offset; at -= 2) {
    codes[at] = DIGITS[(rest >> 4) & 15] ?? 0;
    codes[at + 1] = DIGITS[rest & 15] ?? 0;
    rest >>= 8;
  }
  return offset + length;
}

/** Reads the position that a hash spells out, or null if its bytes cannot hold one. */
export function txPosition(hash: Hex): TxPosition | null {
  const source = Buffer.from(fromHex(hash));
  const fields: number[] = [];
  let offset = POSITION_OFFSET;
  while (fields.length < 3) {
    const length = source[offset++];
    if (length === undefined || length > MAX_FIELD_BYTES) return null;
    fields.push(length === 0 ? 0 : source.readUIntBE(offset, length));
    offset += length;
  }
  const [height = 0, index = 0, sub = 0] = fields;
  return { height, index, sub };
}
