import { encode } from "@msgpack/msgpack";
import { blake3 } from "@noble/hashes/blake3.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { expect, test } from "vitest";
import { ALICE, BOB, Scenario, START, wire } from "../../test/scenario.ts";

/** The app hash of a multiset of elements, straight from its definition. */
function appHashOf(elements, { littleEndian, digest }) {
  const half = (items) => {
    const sum = new DataView(new ArrayBuffer(2048));
    for (const item of items) {
      const lanes = new DataView(
        blake3(encode(item, { ignoreUndefined: true }), { dkLen: 2048 }).buffer,
      );
      for (let at = 0; at < 2048; at += 2) {
        sum.setUint16(
          at,
          sum.getUint16(at, littleEndian) + lanes.getUint16(at, littleEndian),
          littleEndian,
        );
      }
    }
    return Buffer.from(digest(new Uint8Array(sum.buffer))).toString("hex", 0, 16);
  };
  return `0x${half(elements)}${half([])}`;
}

test.each([
  [1, { littleEndian: true, digest: sha256 }],
  [115, { littleEndian: false, digest: blake3 }],
])("under hardfork %d the app hash sums every outcome and fill", (hardfork, scheme) => {
  const ex = new Scenario();
  ex.hardfork = hardfork;
  const tiny = wire("buy", "0.001", "1990");
  ex.orders(BOB, [wire("sell", "2", "2000"), tiny, tiny]);
  ex.order(ALICE, "buy", "1", "2000");
  const { fills } = ex.last;
  ex.must(BOB, { type: "cancel", cancels: [{ a: 1, o: 1 }] });
  ex.block([
    [ALICE, { type: "noop" }],
    [BOB, { type: "noop" }],
  ]);
  ex.leverage(ALICE, 99);

  const tooSmall = { error: "Order must have minimum value of $10. asset=1" };
  const elements = [
    ...[
      { resting: { oid: 1 } },
      tooSmall,
      tooSmall,
      { filled: { totalSz: "1.0", avgPx: "2000.0", oid: 4 } },
    ],
    ...[...fills, "success", { status: "success" }, { status: "success" }],
    { status: "err", success: false, error: "Invalid leverage value" },
  ];
  expect(ex.last.appHash).toBe(appHashOf(elements, scheme));
});

test.each([
  [{ type: "startFeeTrial" }, "startFeeTrial"],
  [{ type: "noop", urgent: true }, "noop with the field urgent"],
  [
    { type: "finalizeEvmContract", token: 1, input: "firstStorageSlot" },
    "reading a HyperEVM contract's storage",
  ],
])("%j is named as unsupported", (action, feature) => {
  const [result] = new Scenario().block([[ALICE, action]]);
  expect(result).toMatchObject({
    unsupported: feature,
    res: { response: `Not supported by hl-replica: ${feature}.` },
  });
});

test("a block of an unknown hardfork, or from the past, is refused before it changes anything", () => {
  const ex = new Scenario();
  ex.block();
  ex.now = START - 1;
  expect(() => ex.block()).toThrow(/block 2 is older than the block before it/);
  ex.now = START;
  ex.hardfork = 31;
  expect(() => ex.block()).toThrow(/hardfork 31 is unknown to this release.*Upgrade/);
  expect(ex.state.height).toBe(1);
});
