import { ExtData, encode } from "@msgpack/msgpack";
import { expect, test } from "vitest";
import { MAX_MSGPACK_DEPTH, MAX_MSGPACK_VALUES, parseMsgpack } from "./msgpack.ts";

const nested = (depth) => (depth === 0 ? 1 : [nested(depth - 1)]);
/** Each byte would open a list if it were taken for a value's first. */
const bytes = (length) => new Uint8Array(length).fill(0x91);
const map = (size) => Object.fromEntries(Array.from({ length: size }, (_, at) => [`k${at}`, at]));

test("depth is counted rightly behind a value of every kind and width", () => {
  const values = [
    ...[
      null,
      true,
      5,
      -5,
      0x91,
      0x9191,
      0x91919191,
      2 ** 40,
      -111,
      -28271,
      -(2 ** 20),
      -(2 ** 40),
      0.1,
    ],
    ...[0, 1, 2, 4, 8, 15, 16, 31, 40, 300, 70_000].flatMap((length) => [
      "a".repeat(length),
      bytes(length),
      new ExtData(1, bytes(length)),
      Array(length).fill(0),
      map(length),
    ]),
  ];
  for (const value of values) {
    const behind = (depth) => encode([value, nested(depth - 1)]);
    expect(parseMsgpack(behind(MAX_MSGPACK_DEPTH))).toHaveLength(2);
    expect(() => parseMsgpack(behind(MAX_MSGPACK_DEPTH + 1))).toThrow(/over 32 levels/);
  }
});

test("too many values, too few bytes and spare bytes are refused", () => {
  const many = Buffer.concat([Buffer.from("dd7fffffff", "hex"), Buffer.alloc(MAX_MSGPACK_VALUES)]);
  expect(() => parseMsgpack(many)).toThrow(/4000000 values/);
  for (const hex of ["92c0", "c5", "c405aa", "c0c0", "c1"]) {
    expect(() => parseMsgpack(Buffer.from(hex, "hex"))).toThrow(/not valid MessagePack/);
  }
});
