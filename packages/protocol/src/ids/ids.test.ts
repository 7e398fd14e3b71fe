import { expect, test } from "vitest";
import { tradeId } from "./trade-id.ts";
import { txHash, txPosition } from "./tx-hash.ts";

test("a tid equals mainnet's for the same two oids", () => {
  expect(tradeId(412036451245, 412036231803)).toBe(316059956208702);
});

test.each([
  [985148182, 11, 0, "0x473d1a580b918d5648b6043ab82b16010b00323da694ac28eb05c5aaca956740"],
  [985148213, 0, 0, "0x5252faaab09ce56f53cc043ab82b3500008e12904b900441f61ba5fd6f90bf59"],
  [777010829, 299, 1, "0xb6d0669d279c42fbb84a042e503e8d02012b0101c29f61cd5a9911efe6901ce6"],
])("block %d, action %d, order %d has mainnet's hash", (height, index, sub, hash) => {
  expect(txHash({ height, index, sub })).toBe(hash);
  expect(txPosition(hash)).toEqual({ height, index, sub });
});

test("bytes that spell out no position give none", () => {
  expect(txPosition(`0x${"ff".repeat(32)}`)).toBeNull();
});
