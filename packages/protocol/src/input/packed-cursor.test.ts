import { ExtData, encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { expect, test } from "vitest";
import { PackedCursor } from "./packed-cursor.ts";
import { packedAsJson } from "./packed-json.ts";

function cursorOver(packed) {
  const bytes = Buffer.from(packed);
  return new PackedCursor({ size: bytes.length, readAt: (into, at) => bytes.copy(into, 0, at) });
}
const jsonOf = (packed) => [...packedAsJson(cursorOver(packed))].join("");

test("whatever the library encodes comes back as JSON, across pages too", () => {
  const padding = fc.integer({ min: 65_400, max: 65_540 });
  const property = fc.property(padding, fc.jsonValue({ stringUnit: "grapheme" }), (length, any) => {
    const value = JSON.parse(JSON.stringify(["x".repeat(length), any, 2 ** 40, -(2 ** 40), 0.1]));
    expect(JSON.parse(jsonOf(encode(value)))).toEqual(value);
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
});

test("every width of integer keeps its digits, and other kinds have a form in JSON", () => {
  const small = [127, 128, 256, 65_536, -1, -32, -33, -129, -32_769];
  const wide = [2n ** 53n - 1n, 2n ** 53n + 1n, 2n ** 64n - 1n, -(2n ** 53n) - 1n, -(2n ** 63n)];
  expect(jsonOf(encode([...small, ...wide], { useBigInt64: true }))).toBe(
    `[${[...small, ...wide]}]\n`,
  );
  const others = [Uint8Array.of(1, 255), new ExtData(7, Uint8Array.of(9)), 120, Number.NaN];
  expect(jsonOf(encode(others, { forceIntegerToFloat: true }))).toBe(
    '["0x01ff","0x0709",120.0,null]\n',
  );
  expect(jsonOf([0x82, 5, 0xc3, 0xc0, 0x90])).toBe('{"5":true,"null":[]}\n');
  expect(() => jsonOf([0x81, 0x90, 1])).toThrow("the key at byte 1 is a list");
});

test("a cut anywhere is found before anything is read, and named with its path", () => {
  const bytes = encode({
    exchange: {
      users: [
        ["a", { u: 70_000 }],
        ["b", { u: "text" }],
      ],
    },
  });
  for (let length = 0; length < bytes.length; length++) {
    expect(() => cursorOver(bytes.subarray(0, length))).toThrow(`it is cut off at byte ${length}`);
  }
  expect(() => cursorOver(bytes.subarray(0, -1))).toThrow(", in exchange.users[1][1].u");
});

test.each([
  [[0x81, 0xa1, 0x6b, 0x92, 1, 0xc1], "it is damaged at byte 5, in k[1]"],
  [[0x80, 1], "it goes on after its end at byte 1"],
  [[0xdd, 255, 255, 255, 255, 1], "it is cut off at byte 6, in [1]"],
  [[...new Array(33).fill(0x91), 1], "it nests deeper than 32 levels at byte 32"],
])("%j is refused: %s", (bytes, message) => {
  expect(() => cursorOver(bytes)).toThrow(message);
});
