import { decode } from "@msgpack/msgpack";
import { InputError, messageOf } from "./input-error.ts";

export const MAX_MSGPACK_DEPTH = 32;
export const MAX_MSGPACK_VALUES = 4_000_000;

/** What follows the first byte of a value: a count of this width, and then what it counts. */
type Layout = readonly [width: number, counted: "bytes" | "items" | "pairs", extraBytes?: number];

export const LAYOUTS: Readonly<Record<number, Layout>> = Object.fromEntries([
  ...[1, 2, 4].flatMap((width, at) => [
    [0xc4 + at, [width, "bytes"]],
    [0xc7 + at, [width, "bytes", 1]],
    [0xd9 + at, [width, "bytes"]],
  ]),
  // Floats, unsigned and signed integers, and extensions of a fixed size.
  ...[4, 8, 1, 2, 4, 8, 1, 2, 4, 8, 2, 3, 5, 9, 17].map((size, at) => [
    0xca + at,
    [0, "bytes", size],
  ]),
  ...[2, 4].flatMap((width, at) => [
    [0xdc + at, [width, "items"]],
    [0xde + at, [width, "pairs"]],
  ]),
]);

/** Parses one MessagePack value of bounded depth and size. */
export function parseMsgpack(bytes: Uint8Array): unknown {
  measure(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  try {
    return decode(bytes);
  } catch (error) {
    throw new InputError("badShape", `not valid MessagePack (${messageOf(error)})`);
  }
}

/** The library has neither limit, and one byte can cost it a hundred in memory. */
function measure(bytes: Buffer): void {
  const awaited = [1];
  let values = 0;
  for (let at = 0; at < bytes.length && awaited.length > 0; ) {
    const first = bytes.readUInt8(at++);
    const [width, counted, extraBytes = 0] = LAYOUTS[first] ?? shortLayout(first);
    if (at + width > bytes.length) return;
    const count = width > 0 ? bytes.readUIntBE(at, width) : shortCount(first);
    at += width + extraBytes + (counted === "bytes" ? count : 0);
    awaited.push((awaited.pop() ?? 0) - 1);
    if (counted !== "bytes") awaited.push(counted === "pairs" ? 2 * count : count);
    if (awaited.length > MAX_MSGPACK_DEPTH + 1 || ++values > MAX_MSGPACK_VALUES) {
      const limits = `${MAX_MSGPACK_DEPTH} levels or ${MAX_MSGPACK_VALUES} values`;
      throw new InputError("tooLarge", `the MessagePack has over ${limits}`);
    }
    while (awaited.at(-1) === 0) awaited.pop();
  }
}

function shortLayout(first: number): Layout {
  if (first >> 4 === 8) return [0, "pairs"];
  return [0, first >> 4 === 9 ? "items" : "bytes"];
}

function shortCount(first: number): number {
  if (first < 0x80 || first >= 0xc0) return 0;
  return first & (first < 0xa0 ? 0xf : 0x1f);
}
