import { encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeElement, encodeResting } from "./element-encoder.ts";

const hex = (bytes) => Buffer.from(bytes).toString("hex");
const expectSame = (value) =>
  expect(hex(encodeElement(value))).toBe(hex(encode(value, { ignoreUndefined: true })));

test("every boundary of a length or a number is encoded as the library does", () => {
  const near = (edges) => edges.flatMap((edge) => [edge - 1, edge, edge + 1]);
  for (const count of near([0, 0.5, 2 ** 7, 2 ** 8, 2 ** 16, 2 ** 32, 2 ** 53])) expectSame(count);
  for (const length of near([1, 16, 32, 256])) {
    expectSame("x".repeat(length));
    expectSame(new Array(length).fill(null));
    expectSame(Object.fromEntries(Array.from({ length }, (_, at) => [`k${at}`, at])));
  }
  const filler = new Array(4).fill("x".repeat(245));
  for (let length = 0; length < 45; length++) {
    for (const last of [2 ** 40, "end", { a: 1 }])
      expectSame([...filler, "y".repeat(length), last]);
  }
  expectSame({ text: "\u0080", wide: "\u0141", bytes: Uint8Array.of(1), list: [undefined] });
  expectSame({ wide: "\u0141" });
});

test.each([1, 200, 70_000, 412_036_451_245])("resting order %d is encoded alike", (oid) => {
  for (const resting of [{ oid, cloid: `0x${"ab".repeat(16)}` }, { oid }]) {
    expect(hex(encodeResting(resting))).toBe(hex(encode({ resting })));
  }
});

test("any nesting of values is encoded as the library does", () => {
  const leaf = fc.oneof(fc.string(), fc.maxSafeNat(), fc.nat(), fc.constantFrom(true, false, null));
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 2 }, leaf, fc.array(tie("value")), tie("fields")),
    fields: fc.dictionary(fc.string(), fc.option(tie("value"), { nil: undefined })),
  }));
  fc.assert(
    fc.property(value, (element) => void expectSame(element)),
    { seed: 1, numRuns: 300 },
  );
});
