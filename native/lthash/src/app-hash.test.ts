import { createHash } from "node:crypto";
import { blake3 } from "@noble/hashes/blake3.js";
import { expect, test } from "vitest";
import { Accumulators, EVM_CATEGORIES, L1_CATEGORIES } from "./app-hash.ts";

const SHA_SCHEME = { laneOrder: "littleEndian", digest: "sha256" };
const BLAKE_SCHEME = { laneOrder: "bigEndian", digest: "blake3" };

function expectedHalf(elements, scheme) {
  const order = scheme === SHA_SCHEME ? "LE" : "BE";
  const sum = Buffer.alloc(2048);
  for (const element of elements) {
    const expansion = Buffer.from(blake3(element, { dkLen: 2048 }));
    for (let at = 0; at < 2048; at += 2) {
      const lane = sum[`readUInt16${order}`](at) + expansion[`readUInt16${order}`](at);
      sum[`writeUInt16${order}`](lane % 65536, at);
    }
  }
  const digest = scheme === SHA_SCHEME ? createHash("sha256").update(sum).digest() : blake3(sum);
  return Buffer.from(digest).toString("hex").slice(0, 32);
}

const elementsOf = (categories) => categories.map((category) => Buffer.from(category));

test.each([SHA_SCHEME, BLAKE_SCHEME])("the app hash joins an L1 and an EVM half: %o", (scheme) => {
  const accumulators = new Accumulators();
  expect(accumulators.appHash(scheme)).toBe(`0x${expectedHalf([], scheme).repeat(2)}`);

  for (const category of [...L1_CATEGORIES, ...EVM_CATEGORIES]) {
    accumulators.add(category, Buffer.from(category), scheme);
  }
  const l1 = expectedHalf(elementsOf(L1_CATEGORIES), scheme);
  expect(accumulators.appHash(scheme)).toBe(
    `0x${l1}${expectedHalf(elementsOf(EVM_CATEGORIES), scheme)}`,
  );

  accumulators.remove("storage_hash", Buffer.from("storage_hash"), scheme);
  expect(accumulators.appHash(scheme)).toBe(
    `0x${l1}${expectedHalf(elementsOf(["accounts_hash", "contracts_hash"]), scheme)}`,
  );
});

test.each([SHA_SCHEME, BLAKE_SCHEME])(
  "restored accumulators go on from their lanes: %o",
  (scheme) => {
    const original = new Accumulators();
    for (const category of ["storage_hash", "Na"])
      original.add(category, Buffer.from(category), scheme);
    const restored = new Accumulators();
    for (const saved of original.save()) restored.restore(saved);
    restored.add("Na", Buffer.from("later"), scheme);

    const halves = [["Na", "later"], ["storage_hash"]].map((all) =>
      expectedHalf(elementsOf(all), scheme),
    );
    expect(restored.appHash(scheme)).toBe(`0x${halves.join("")}`);
    expect(restored.save()).toMatchObject([
      { category: "Na", elementCount: 2, byteCount: 7 },
      { category: "storage_hash", elementCount: 1, byteCount: 12 },
    ]);
  },
);
