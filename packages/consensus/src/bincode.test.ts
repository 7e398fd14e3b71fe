import fc from "fast-check";
import { concat, keccak256, stringToHex, toHex } from "viem";
import { expect, test } from "vitest";
import { committedChain, domain, faultOf, qcFor, signedBy, tcFor } from "../test/chain.ts";
import { checkDecoder } from "../test/decoders.ts";
import { CHAIN_ID } from "../test/keys.ts";
import * as wire from "./bincode.ts";
import { clientBlock } from "./blocks.ts";
import { message } from "./messages.ts";
import { safetyRecord } from "./safety.ts";
import { certifiedSnapshot } from "./snapshots.ts";
import { actionsIn } from "./tx.ts";

// From bincode's specification of its variable-length integers.
test.each([
  [250n, "fa"],
  [251n, "fbfb00"],
  [65_535n, "fbffff"],
  [65_536n, "fc00000100"],
  [2n ** 32n, "fd0000000001000000"],
  [2n ** 64n, "fe00000000000000000100000000000000"],
])("%s is written as %s", (value, hex) => {
  expect(wire.encode(wire.wide, value).toString("hex")).toBe(hex);
  expect(wire.decode(wire.wide, Buffer.from(hex, "hex"))).toBe(value);
});

test("a padded integer, and a count beyond its limit, are refused before anything is made", () => {
  const read = (codec, hex) => () => wire.decode(codec, Buffer.from(hex, "hex"));
  expect(read(wire.uint, "fb0500")).toThrow("padded");
  expect(read(wire.uint, "fdffffffffffffffff")).toThrow("over the limit");
  expect(read(wire.list(wire.hash, 100), "fcffffffff")).toThrow("over the limit 100");
  expect(read(wire.bytes(1e9), "fc00000010")).toThrow("cut off");
});

test("a digest is Keccak of the official domain, a zero byte and the content", () => {
  const blockHash = `0x${"ab".repeat(32)}`;
  const content = concat(["0x01", "0x02", "0xfb2c01", blockHash, CHAIN_ID]);
  const expected = keccak256(
    concat([stringToHex("Hyperliquid Consensus Payload"), "0x00", content]),
  );
  expect(toHex(domain.digest({ type: "vote", epoch: 2, round: 300, blockHash }))).toBe(expected);
});

const blocks = committedChain(3, 2);
const { header, txs } = blocks[1];
const qc = qcFor(header);
const { blockHash } = qc;
const signer = qc.votes[0];
const vote = { epoch: 0, round: 2, blockHash, ...signer };
const signedHash = { blockHash, signature: signer.signature };
const pair = { first: signedHash, second: signedHash };

test.each([
  ["client blocks", clientBlock, [...blocks, { header, proof: null, txs: [] }]],
  [
    "messages",
    message,
    [
      { type: "tx", tx: txs[0] },
      { type: "proposal", block: { header, txs }, signature: signer.signature },
      { type: "vote", vote },
      { type: "timeout", timeout: { round: 4, qc, tc: tcFor(3, qc), ...signer } },
      { type: "fetch", blockHash },
      { type: "fetched", block: { header: { ...header, tc: tcFor(3, qc) }, txs } },
      { type: "heartbeat", id: 2 ** 40 },
      { type: "heartbeatAck", id: 0 },
      {
        type: "evidence",
        evidence: { kind: "vote", validator: signer.validator, epoch: 0, round: 2, ...pair },
      },
    ],
  ],
  [
    "safety records",
    safetyRecord,
    [
      {
        ...{ epoch: 1, lastVotedRound: 300, lastProposedRound: 70_000, oneChainRound: 2 },
        ...{ lastVote: vote, highQc: qc, highTc: tcFor(3, qc) },
      },
    ],
  ],
  [
    "certified snapshots",
    certifiedSnapshot,
    [
      {
        manifest: { height: 2, blockHash, bytes: 9, chunkBytes: 9, chunkHashes: [blockHash] },
        header,
        signatures: signedBy([0], { type: "snapshot", manifestHash: blockHash }),
      },
    ],
  ],
])("%s survive encoding, and damage to them is refused by name", (_name, codec, samples) => {
  checkDecoder(codec, samples);
});

test("a bundle's body is a list of signed actions, or is refused by name", () => {
  const text = Buffer.from(txs[0].body).toString();
  const spliced = fc
    .tuple(fc.nat(text.length), fc.nat(3), fc.json({ maxDepth: 1 }))
    .map(([at, cut, json]) => text.slice(0, at) + json + text.slice(at + cut));
  const property = fc.property(fc.oneof(spliced, fc.json(), fc.string()), (body) =>
    [null, "CouldNotParseAction"].includes(faultOf(() => actionsIn(Buffer.from(body)))),
  );
  fc.assert(property, { seed: 7, numRuns: 1000 });
  const tooMany = `[${Array(1001).fill(text.slice(1, -1))}]`;
  for (const body of [tooMany, "[".repeat(100_000), `${"[".repeat(40)}${"]".repeat(40)}`])
    expect(faultOf(() => actionsIn(Buffer.from(body)))).toBe("CouldNotParseAction");
});
