import { execFileSync } from "node:child_process";
import { blake3 } from "@noble/hashes/blake3.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { LTHASH_BACKEND, LtHash, MAX_ELEMENT_BYTES } from "./lthash.ts";
import { NobleSum } from "./noble-sum.ts";

const patterned = (length) => Uint8Array.from({ length }, (_, index) => index % 251);
const hexOf = (hash) => Buffer.from(hash.lanes().buffer).toString("hex");

test("the build's kernel is the one in use", () => {
  expect(LTHASH_BACKEND).toBe("wasm-simd");
});

test("one little-endian element is its BLAKE3 output (official vector for empty input)", () => {
  const hash = new LtHash();
  hash.add(patterned(0), "littleEndian");
  expect(hexOf(hash).slice(0, 64)).toBe(
    "af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262",
  );
});

test.each([
  0, 1, 63, 64, 65, 128, 1023, 1024, 1025, 2048, 2049, 3072, 3073, 4096, 5121, 8193, 31744, 102400,
])("the kernel equals noble on an element of %i bytes", (length) => {
  const kernel = new LtHash();
  const twin = new LtHash(new NobleSum());
  for (const hash of [kernel, twin]) {
    hash.add(patterned(3), "littleEndian");
    hash.add(patterned(length), "littleEndian");
  }
  expect(hexOf(kernel)).toBe(hexOf(twin));
});

test("the kernel equals noble on any run of adds and removes, in both lane orders", () => {
  const step = fc.record({
    element: fc.uint8Array({ maxLength: 3000, size: "max" }),
    order: fc.constantFrom("littleEndian", "bigEndian"),
    times: fc.oneof(fc.constant(-1), fc.integer({ min: 1, max: 200_000 })),
  });
  const agrees = fc.property(fc.array(step, { maxLength: 8 }), (steps) => {
    const hashes = [new LtHash(), new LtHash(new NobleSum())];
    for (const hash of hashes) {
      for (const { element, order, times } of steps) {
        if (times < 0) hash.remove(element, order);
        else hash.add(element, order, times);
      }
    }
    expect(hexOf(hashes[0])).toBe(hexOf(hashes[1]));
  });
  fc.assert(agrees, { seed: 1, numRuns: 100 });
});

test("removing an element undoes adding it, counters included", () => {
  const hash = new LtHash();
  hash.add(patterned(92), "littleEndian", 2);
  expect([hash.elementCount, hash.byteCount]).toEqual([2, 184]);
  hash.remove(patterned(92), "littleEndian");
  hash.remove(patterned(92), "littleEndian");
  expect([hash.elementCount, hash.byteCount]).toEqual([0, 0]);
  expect(hexOf(hash)).toBe("00".repeat(2048));
});

test("an oversized element is refused and changes nothing", () => {
  const hash = new LtHash();
  expect(() => hash.add(new Uint8Array(MAX_ELEMENT_BYTES + 1), "littleEndian")).toThrow(/limit/);
  expect(hash.elementCount).toBe(0);
});

test("a runtime without WebAssembly falls back to noble and gets the same lanes", () => {
  const entry = new URL("../dist/index.js", import.meta.url);
  const program = `
    const { LtHash, LTHASH_BACKEND } = await import(${JSON.stringify(entry)});
    const hash = new LtHash();
    hash.add(Uint8Array.of(0, 1, 2), "bigEndian");
    console.log(LTHASH_BACKEND, Buffer.from(hash.lanes().buffer).toString("hex"));`;
  const output = execFileSync(process.execPath, ["--jitless", "--input-type=module"], {
    input: program,
    encoding: "utf8",
    stdio: "pipe",
  });
  const hash = new LtHash();
  hash.add(patterned(3), "bigEndian");
  expect(output.trim()).toBe(`noble ${hexOf(hash)}`);
});

test("what the kernel saves, its noble twin restores, as little-endian lanes", () => {
  const element = Buffer.from("element");
  const kernel = new LtHash();
  kernel.add(element, "littleEndian");
  expect(kernel.save().lanes).toBe(Buffer.from(blake3(element, { dkLen: 2048 })).toString("hex"));

  const twin = new LtHash(new NobleSum());
  twin.restore(kernel.save());
  twin.remove(element, "littleEndian");
  expect(twin.lanes()).toEqual(new Uint16Array(1024));
});
