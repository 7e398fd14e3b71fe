// Bincode with variable-length integers, as the official gossip uses it. Each value has one
// encoding and no other is read, so a hash of the bytes is a hash of the value.
import type { Hex } from "@hl-replica/protocol";
import { ConsensusError, demand } from "./faults.ts";

export interface Codec<Value> {
  write(output: Output, value: Value): void;
  read(input: Input): Value;
}

export type ValueOf<Of> = Of extends Codec<infer Value> ? Value : never;

class Output {
  bytes = Buffer.allocUnsafe(256);
  length = 0;

  /** Gives the offset of `count` new bytes. It may replace `bytes`. */
  reserve(count: number): number {
    const offset = this.length;
    this.length += count;
    if (this.length > this.bytes.length) {
      const larger = Buffer.allocUnsafe(2 * this.length);
      this.bytes.copy(larger, 0, 0, offset);
      this.bytes = larger;
    }
    return offset;
  }

  byte(value: number): void {
    const offset = this.reserve(1);
    this.bytes[offset] = value;
  }
}

class Input {
  readonly bytes: Buffer;
  offset = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  take(count: number): Buffer {
    demand(count <= this.bytes.length - this.offset, "Malformed", "it is cut off");
    this.offset += count;
    return this.bytes.subarray(this.offset - count, this.offset);
  }

  byte(): number {
    const value = this.bytes[this.offset++];
    demand(value !== undefined, "Malformed", "it is cut off");
    return value;
  }
}

export function encode<Value>(codec: Codec<Value>, value: Value): Buffer {
  const output = new Output();
  codec.write(output, value);
  return output.bytes.subarray(0, output.length);
}

export function decode<Value>(codec: Codec<Value>, bytes: Uint8Array): Value {
  const input = new Input(bytes);
  const value = codec.read(input);
  demand(input.offset === bytes.length, "Malformed", "it goes on after its end");
  return value;
}

const FIRST_MARK = 251;
const WIDTHS = [2, 4, 8, 16];

function markFor(value: bigint): number {
  return FIRST_MARK + WIDTHS.findIndex((width) => value >> BigInt(8 * width) === 0n);
}

/** Up to 128 bits. */
export const wide: Codec<bigint> = {
  write(output, value) {
    const mark = value < FIRST_MARK ? Number(value) : markFor(value);
    output.byte(mark);
    const width = value < FIRST_MARK ? 0 : WIDTHS[mark - FIRST_MARK];
    if (width === undefined || value < 0n) throw new RangeError(`${value} is no u128`);
    for (let at = 0; at < width; at++) output.byte(Number((value >> BigInt(8 * at)) & 0xffn));
  },
  read(input) {
    const mark = input.byte();
    if (mark < FIRST_MARK) return BigInt(mark);
    const width = WIDTHS[mark - FIRST_MARK];
    demand(width, "Malformed", "an integer has no such width");
    const value = input.take(width).reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    demand(value >= FIRST_MARK && markFor(value) === mark, "Malformed", "an integer is padded");
    return value;
  },
};

export function upTo(max: number): Codec<number> {
  return {
    write(output, value) {
      if (value >= 0 && value < FIRST_MARK) output.byte(value);
      else wide.write(output, BigInt(value));
    },
    read(input) {
      const value = wide.read(input);
      if (value > max) throw new ConsensusError("Malformed", `${value} is over the limit ${max}`);
      return Number(value);
    },
  };
}

export const uint = upTo(Number.MAX_SAFE_INTEGER);

export function hex(length: number): Codec<Hex> {
  return {
    write(output, value) {
      const offset = output.reserve(length);
      const written = output.bytes.write(value.slice(2), offset, length, "hex");
      if (written !== length) throw new RangeError(`${value} is not ${length} bytes`);
    },
    read: (input) => `0x${input.take(length).toString("hex")}`,
  };
}

export const address = hex(20);
export const hash = hex(32);
export const signature = hex(65);

export function bytes(maxLength: number): Codec<Uint8Array> {
  const length = upTo(maxLength);
  return {
    write(output, value) {
      length.write(output, value.length);
      const offset = output.reserve(value.length);
      output.bytes.set(value, offset);
    },
    // A copy, or a small value would keep its whole frame in memory.
    read: (input) => new Uint8Array(input.take(length.read(input))),
  };
}

/** Printable ASCII, which is safe to log. */
export function text(maxLength: number): Codec<string> {
  const raw = bytes(maxLength);
  return {
    write: (output, value) => raw.write(output, Buffer.from(value, "latin1")),
    read(input) {
      const value = Buffer.from(raw.read(input)).toString("latin1");
      demand(/^[ -~]*$/.test(value), "Malformed", "a text is not printable");
      return value;
    },
  };
}

export function oneOf<const Value>(values: readonly Value[]): Codec<Value> {
  const tag = upTo(values.length - 1);
  return {
    write: (output, value) => tag.write(output, values.indexOf(value)),
    read: (input) => values[tag.read(input)] as Value,
  };
}

export const bool = oneOf([false, true]);

export function option<Value>(some: Codec<Value>): Codec<Value | null> {
  return {
    write(output, value) {
      bool.write(output, value !== null);
      if (value !== null) some.write(output, value);
    },
    read: (input) => (bool.read(input) ? some.read(input) : null),
  };
}

export function list<Item>(item: Codec<Item>, maxLength: number): Codec<readonly Item[]> {
  const length = upTo(maxLength);
  return {
    write(output, items) {
      length.write(output, items.length);
      for (const value of items) item.write(output, value);
    },
    read(input) {
      const items: Item[] = [];
      for (let left = length.read(input); left > 0; left--) items.push(item.read(input));
      return items;
    },
  };
}

type Fields = Record<string, Codec<unknown>>;
type Struct<Of extends Fields> = { readonly [Name in keyof Of]: ValueOf<Of[Name]> };
type Variant<Of extends Record<string, Fields>> = {
  [Type in keyof Of]: { readonly type: Type } & Struct<Of[Type]>;
}[keyof Of];

export function struct<Of extends Fields>(fields: Of): Codec<Struct<Of>> {
  const entries = Object.entries(fields);
  return {
    write(output, value) {
      for (const [name, codec] of entries) codec.write(output, value[name]);
    },
    read(input) {
      const value: Record<string, unknown> = {};
      for (const [name, codec] of entries) value[name] = codec.read(input);
      return value as Struct<Of>;
    },
  };
}

/** A variant's tag is its place, so new ones go last. */
export function variants<Of extends Record<string, Fields>>(shapes: Of): Codec<Variant<Of>> {
  const tag = oneOf(Object.keys(shapes));
  const bodies = new Map(Object.entries(shapes).map(([type, fields]) => [type, struct(fields)]));
  return {
    write(output, value) {
      tag.write(output, String(value.type));
      bodies.get(String(value.type))?.write(output, value);
    },
    read(input) {
      const type = tag.read(input);
      return { type, ...bodies.get(type)?.read(input) } as Variant<Of>;
    },
  };
}
