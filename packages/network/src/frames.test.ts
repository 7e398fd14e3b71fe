import fc from "fast-check";
import lz4js from "lz4js";
import { expect, test } from "vitest";
import { committedChain, faultOf } from "../../consensus/test/chain.ts";
import { checkDecoder } from "../../consensus/test/decoders.ts";
import { CHAIN_ID, keyOf } from "../../consensus/test/keys.ts";
import { bomb, rawFrame } from "../test/proxy.ts";
import { encodeFrame, FrameReader, MAX_FRAME_BYTES } from "./frames.ts";
import { hello, linkProof, packet } from "./packets.ts";

const readAll = (bytes, limit = MAX_FRAME_BYTES) => [...new FrameReader(limit).read(bytes)];

test("a short payload is framed as the official greeting is", () => {
  expect(encodeFrame(Buffer.of(3)).toString("hex")).toBe("000000010003");
});

test("a long one is its raw length and an LZ4 block, which another implementation reads and writes", () => {
  const payload = Buffer.from(JSON.stringify(Array.from({ length: 500 }, (_, px) => ({ px }))));
  const frame = encodeFrame(payload);
  expect([frame.readUInt32BE(0), frame[4], frame.readUInt32LE(5)]).toEqual([
    frame.length - 5,
    1,
    payload.length,
  ]);
  const unpacked = Buffer.alloc(payload.length);
  lz4js.decompressBlock(frame, unpacked, 9, frame.length - 9, 0);
  expect(unpacked).toEqual(payload);

  const block = Buffer.alloc(lz4js.compressBound(payload.length));
  const length = lz4js.compressBlock(payload, block, 0, payload.length, new Uint32Array(1 << 16));
  const theirs = Buffer.concat([frame.subarray(5, 9), block.subarray(0, length)]);
  expect(readAll(rawFrame(1, theirs.length, theirs))).toEqual([payload]);
});

test("frames come out whole wherever the stream is cut", () => {
  const payload = fc
    .tuple(fc.uint8Array({ maxLength: 40 }), fc.nat(100))
    .map(([bytes, times]) => Buffer.concat(Array(times).fill(bytes)));
  const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1 });
  const property = fc.property(fc.array(payload, { maxLength: 5 }), sizes, (payloads, cuts) => {
    const stream = Buffer.concat(payloads.map(encodeFrame));
    const reader = new FrameReader(4000);
    const read = [];
    for (let [at, turn] = [0, 0]; at < stream.length; turn++) {
      const end = at + cuts[turn % cuts.length];
      read.push(...reader.read(stream.subarray(at, end)));
      at = end;
    }
    return read.length === payloads.length && read.every((bytes, at) => bytes.equals(payloads[at]));
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test("any other bytes give payloads within the limit, or a named fault", () => {
  const seen = new Set();
  const framed = fc
    .tuple(fc.nat(2), fc.nat(120), fc.uint8Array({ maxLength: 30 }))
    .map(([flag, stated, block]) =>
      Buffer.concat([Buffer.of(stated, 0, 0, 0), block, Buffer.of(flag)]),
    )
    .map((body) => rawFrame(body.at(-1), body.length - 1, body.subarray(0, -1)));
  const property = fc.property(
    fc.oneof(
      framed,
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    ),
    (bytes) => {
      seen.add(
        faultOf(() => expect(readAll(bytes, 100).filter(({ length }) => length > 100)).toEqual([])),
      );
    },
  );
  fc.assert(property, { seed: 7, numRuns: 2000 });
  expect(seen).toEqual(new Set([null, "BadFrame", "FrameTooLarge", "FrameExpandsTooFar"]));
});

test("a frame of 4 GiB, and LZ4 that would give 1 GiB, are refused without the memory for them", () => {
  const frames = [rawFrame(0, 0xffffffff), bomb(1 << 30), bomb(1000), bomb(MAX_FRAME_BYTES)];
  const peakBefore = process.resourceUsage().maxRSS;
  const faults = frames.map((frame) => faultOf(() => readAll(frame)));
  expect(faults).toEqual(["FrameTooLarge", "FrameExpandsTooFar", "BadFrame", "BadFrame"]);
  expect(process.resourceUsage().maxRSS - peakBefore).toBeLessThan(64 * 1024);
});

const blocks = committedChain(2, 2);
const [tx] = blocks[0].txs;
const asking = (request) => ({ type: "request", id: 1, request });
const replying = (reply) => ({ type: "reply", id: 70_000, reply });
const ids = { version: 1, chainId: CHAIN_ID, nodeId: CHAIN_ID, challenge: CHAIN_ID };

test.each([
  ["hellos", hello, [{ ...ids, signer: keyOf(0).address, publicIp: "10.0.0.1", port: 4001 }]],
  ["link proofs", linkProof, [null, tx.signature]],
  [
    "packets",
    packet,
    [
      { type: "status", status: { base: 0, height: 2 ** 33, snapshotHeight: 300, hops: 2 } },
      { type: "goodbye", reason: "PeerSilent" },
      { type: "addresses", addresses: [{ ip: "::1", port: 4001, isValidator: true }] },
      asking({ type: "blocks", first: 1, last: 100 }),
      asking({ type: "snapshot", height: null }),
      asking({ type: "handovers", firstEpoch: 3 }),
      asking({ type: "chunk", height: 10_000, index: 7 }),
      replying({ type: "blocks", blocks }),
      replying({ type: "snapshot", snapshot: null }),
      replying({ type: "handovers", blocks: [] }),
      replying({ type: "chunk", bytes: Uint8Array.of(1, 2, 3) }),
      { type: "subscribe", isOn: true },
      { type: "block", block: blocks[0] },
      { type: "consensus", message: { type: "heartbeat", id: 5 } },
      { type: "actions", hopsLeft: 16, body: tx.body },
      { type: "tx", hopsLeft: 0, tx },
      { type: "snapshotVote", signature: tx.signature },
    ],
  ],
])("%s survive encoding, and damage to them is refused by name", (_name, codec, samples) => {
  checkDecoder(codec, samples);
});
