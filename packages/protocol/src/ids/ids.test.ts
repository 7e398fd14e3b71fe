import fc from "fast-check";
import SipHash13 from "siphash/lib/siphash13.js";
import { expect, test } from "vitest";
import { tradeId } from "./trade-id.ts";
import { txHash, txPosition } from "./tx-hash.ts";

test("a tid equals mainnet's for the same two oids", () => {
  expect(tradeId(412036451245, 412036231803)).toBe(316059956208702);
});

test("a tid equals the library's SipHash-1-3", () => {
  const oid = fc.oneof(fc.nat(), fc.maxSafeNat());
  fc.assert(
    fc.property(oid, oid, (buyer, seller) => {
      const message = Buffer.alloc(16);
      message.writeBigUInt64LE(BigInt(buyer), 0);
      message.writeBigUInt64LE(BigInt(seller), 8);
      const { h, l } = SipHash13.hash([0, 0, 0, 0], message);
      expect(tradeId(buyer, seller)).toBe(h * 2 ** 18 + (l >>> 14));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  [985148182, 11, 0, "0x473d1a580b918d5648b6043ab82b16010b00323da694ac28eb05c5aaca956740"],
  [985148213, 0, 0, "0x5252faaab09ce56f53cc043ab82b3500008e12904b900441f61ba5fd6f90bf59"],
  [777010829, 299, 1, "0xb6d0669d279c42fbb84a042e503e8d02012b0101c29f61cd5a9911efe6901ce6"],
])("block %d, action %d, order %d has mainnet's hash", (height, index, sub, hash) => {
  expect(txHash({ height, index, sub })).toBe(hash);
  expect(txPosition(hash)).toEqual({ height, index, sub });
});

test("a hash equals the formula in 64-bit integers", () => {
  const slow = (fields) => {
    const bytes = Buffer.alloc(32);
    for (const [lane, seed] of [8n, 88n, 888n, 8888n].entries()) {
      const mix = (x, field) => BigInt.asUintN(64, (x + BigInt(field)) * 0xf1357aea2e62a9c5n);
      const x = fields.reduce(mix, seed);
      bytes.writeBigUInt64BE(BigInt.asUintN(64, x << 20n) | (x >> 44n), 8 * lane);
    }
    const shortest = (field) =>
      field
        .toString(16)
        .padStart(12, "0")
        .replace(/^(00)+/, "");
    const spelled = fields.map(shortest).map((digits) => `0${digits.length / 2}${digits}`);
    bytes.write(spelled.join(""), 10, "hex");
    return `0x${bytes.toString("hex")}`;
  };
  const field = fc.tuple(fc.nat(47), fc.maxSafeNat()).map(([bits, value]) => value % 2 ** bits);
  fc.assert(
    fc.property(field, field, field, (height, index, sub) => {
      expect(txHash({ height, index, sub })).toBe(slow([height, index, sub]));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("bytes that spell out no position give none", () => {
  expect(txPosition(`0x${"ff".repeat(32)}`)).toBeNull();
});
