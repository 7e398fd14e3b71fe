import { encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { expect, test } from "vitest";
import { l1Bytes } from "./l1.ts";
import { NOT_PLAIN, packPlain } from "./pack-plain.ts";

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const library = (value) => hex(encode(value, { ignoreUndefined: true }));
const around = (...edges) => edges.flatMap((edge) => [edge - 1, edge]);
const fields = (count) => Object.fromEntries(Array.from({ length: count }, (_, n) => [`k${n}`, n]));

function packed(value, room = 70_000) {
  const out = Buffer.alloc(room);
  const end = packPlain(value, out, 0);
  return end === NOT_PLAIN ? null : hex(out.subarray(0, end));
}

test("at each change of form it writes what the library writes", () => {
  const values = [
    ...around(1, 0x80, 0x100, 0x1_0000, 2 ** 32, 2 ** 53 - 1),
    ...around(1, 32, 255).map((length) => "x".repeat(length)),
    ...around(1, 16, 0xffff).map((length) => Array(length).fill(true)),
    ...around(1, 15).map(fields),
    { a: undefined, b: null, c: false, ...fields(13) },
  ];
  expect(values.map((value) => packed(value))).toEqual(values.map(library));
});

test("all else is left to the library", () => {
  const values = [-1, 0.5, 2 ** 53, 5n, "é", { é: 1 }, "x".repeat(256), new Uint8Array(1)];
  values.push(fields(16), Array(0x1_0000).fill(0), [undefined], Object.create({ inherited: 1 }));
  expect(values.map((value) => packed({ value }))).toEqual(values.map(() => null));
});

test("any JSON is packed as the library packs it, or not at all, however little room there is", () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 4 }), fc.nat(120), (value, room) => {
      const bytes = packed(value, room);
      outcomes.add(bytes === null);
      if (bytes !== null) expect(bytes).toBe(library(value));
    }),
    { seed: 1, numRuns: 1500 },
  );
  expect(outcomes.size).toBe(2);
});

test("an action keeps its envelope at the edge of the shared buffer, and past it", () => {
  const vaultAddress = `0x${"aB".repeat(20)}`;
  const envelope = `000001000000000501${"ab".repeat(20)}000000000000000007`;
  for (let length = 65_480; length < 65_540; length += 3) {
    const action = Array(length).fill(1);
    const bytes = l1Bytes({ action, nonce: 2 ** 40 + 5, vaultAddress, expiresAfter: 7 });
    expect(hex(bytes) === library(action) + envelope, String(length)).toBe(true);
  }
});
