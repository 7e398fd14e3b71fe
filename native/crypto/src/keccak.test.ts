import { keccak_256 } from "@noble/hashes/sha3.js";
import { expect, test } from "vitest";
import { KECCAK_BACKEND, keccak256 } from "./keccak.ts";

const RATE = 136;
const PIECE = 64 * RATE;
const hex = (bytes) => Buffer.from(bytes).toString("hex");

test("the kernel gives Ethereum's hash of nothing", () => {
  expect(KECCAK_BACKEND).toBe("wasm");
  expect(hex(keccak256(new Uint8Array()))).toBe(
    "c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470",
  );
});

test("it agrees with noble at every length around the ends of blocks and pieces", () => {
  const bytes = keccak_256(new Uint8Array(1));
  const source = Uint8Array.from({ length: 4 * PIECE }, (_, at) => bytes[at % 31] * (at >> 3));
  const lengths = [
    ...Array(3 * RATE).keys(),
    ...[1, 2, 3].flatMap((n) => [-RATE, -1, 0, 1, RATE].map((more) => n * PIECE + more)),
  ];
  // Long inputs come first too, so that a short one finds their remains in the kernel.
  const inputs = [...lengths, ...lengths.toReversed()].map((n) => source.subarray(3, 3 + n));
  expect(inputs.map(keccak256).map(hex)).toEqual(inputs.map((input) => hex(keccak_256(input))));
});
