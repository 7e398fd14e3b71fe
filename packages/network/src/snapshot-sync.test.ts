import { randomBytes } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { blockHash, manifestHash } from "@hl-replica/consensus";
import { expect, test } from "vitest";
import { committedChain, domain, EPOCH, signedBy, withProof } from "../../consensus/test/chain.ts";
import { tempFolder } from "../../storage/test/temp-folder.ts";
import { startPeer, until } from "../test/nodes.ts";
import { faultyPeer, onReply, wrongChunk } from "../test/proxy.ts";
import { frameOf } from "./peer.ts";
import { chunkingOf, readChunk } from "./snapshot-chunks.ts";
import { SnapshotSync, transferFile } from "./snapshot-sync.ts";

const CHAIN = committedChain(10, 4);
const CONTENT = randomBytes(6_400_000 - 7);

/** It has the snapshot after block 10, which the second set of validators has signed. */
async function startSource() {
  const path = join(tempFolder(), "10.rmp");
  writeFileSync(path, CONTENT);
  const { header } = CHAIN[9];
  const manifest = { height: 10, blockHash: blockHash(header), ...(await chunkingOf(path)) };
  const statement = { type: "snapshot", manifestHash: manifestHash(manifest) };
  const snapshot = { manifest, header, signatures: signedBy([4, 5, 7], statement) };
  const asked = [];
  const answers = {
    snapshot: ({ height }) => ({ snapshot: (height ?? 10) === 10 ? snapshot : null }),
    handovers: () => ({ blocks: [CHAIN[3]] }),
    chunk({ index }) {
      asked.push(index);
      return { bytes: readChunk(path, manifest, index) };
    },
  };
  const source = await startPeer({ blocks: CHAIN, answers });
  return Object.assign(source, { snapshotHeight: 10, asked, statement });
}

async function startJoiner(roots, folder = tempFolder(), patience = Infinity) {
  const node = await startPeer({ gossip: { roots } });
  const { network, log } = node;
  const done = new SnapshotSync({
    network,
    domain,
    firstEpoch: EPOCH,
    folder,
    patience,
    log,
  }).run();
  const isWhole = async () => {
    const { snapshot, handovers } = await done;
    const isSame = readFileSync(transferFile(folder, 10)).equals(CONTENT);
    return isSame && snapshot.header.height === 10 && handovers.length === 1;
  };
  return { ...node, done, isWhole };
}

const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

test("a transfer that is cut at 90% goes on from there", async () => {
  const source = await startSource();
  const cut = onReply("chunk", (reply, client) =>
    source.asked.length === 59 ? void client.destroy() : reply,
  );
  const node = await startJoiner([await faultyPeer(source.address, cut)]);
  expect(await node.isWhole()).toBe(true);
  expect(source.asked).toEqual([...range(0, 59), ...range(58, 64)]);
});

test("after a restart, what is on disk is used as far as it is right", async () => {
  const source = await startSource();
  const folder = tempFolder();
  writeFileSync(transferFile(folder, 10), Buffer.from(CONTENT).fill(0, 4_050_000, 4_050_010));
  expect(await (await startJoiner([source.address], folder)).isWhole()).toBe(true);
  expect(source.asked).toEqual(range(40, 64));
});

test("one that was begun for a snapshot which no peer has any more gives way to the newest", async () => {
  const folder = tempFolder();
  writeFileSync(transferFile(folder, 5), "old");
  expect(await (await startJoiner([(await startSource()).address], folder)).isWhole()).toBe(true);
});

test("a chunk that takes longer than a peer may be silent is no stall while its bytes come", async () => {
  const source = await startSource();
  const throttle = async (sent, client) => {
    if (sent.reply?.type !== "chunk" || source.asked.length !== 1) return sent;
    const frame = frameOf(sent);
    client.write(frame.subarray(0, -22));
    for (const byte of frame.subarray(-22)) client.write(await sleep(100, Buffer.of(byte)));
    return null;
  };
  const node = await startJoiner([await faultyPeer(source.address, throttle)]);
  expect([await node.isWhole(), node.faults()]).toEqual([true, []]);
});

const resigned = (signers) => (source) =>
  onReply("snapshot", ({ type, snapshot }) => {
    return { type, snapshot: { ...snapshot, signatures: signedBy(signers, source.statement) } };
  });
const changed = (change) => () =>
  onReply("snapshot", ({ type, snapshot }) => ({
    type,
    snapshot: { ...snapshot, ...change(snapshot) },
  }));
const boastsOfNewer = () => (sent) =>
  sent.status ? { ...sent, status: { ...sent.status, snapshotHeight: 20 } } : sent;
const selfMade = withProof(CHAIN[3].header, [], [4, 5, 6]);

test.each([
  ["SnapshotChunkHash", () => wrongChunk(30)],
  ["BadReply", boastsOfNewer],
  ["SnapshotNoQuorum", resigned([4, 5])],
  ["SnapshotNoQuorum", resigned([4, 5, 5])],
  ["UnknownValidator", resigned([0, 1, 2])],
  ["BadSignature", changed(({ manifest }) => ({ manifest: { ...manifest, bytes: 1e12 } }))],
  ["Malformed", changed(({ header }) => ({ header: { ...header, time: 0 } }))],
  ["UnknownValidator", () => onReply("handovers", ({ type }) => ({ type, blocks: [selfMade] }))],
])("a lying peer is refused by %s, and the snapshot comes from another", async (fault, lie) => {
  const source = await startSource();
  const liar = await faultyPeer(source.address, lie(source));
  const node = await startJoiner([liar]);
  await until(node.faults).toContain(fault);
  node.dial(liar, source.address);
  expect(await node.isWhole()).toBe(true);
  expect(source.asked.filter((index) => index === 0)).toHaveLength(1);
});

test("a node starts from the genesis if its peers have no snapshot, or a founder if none comes", async () => {
  const young = await startPeer({ blocks: CHAIN });
  expect(await (await startJoiner([young.address])).done).toBe(null);
  expect(await (await startJoiner([], tempFolder(), 200)).done).toBe(null);
});
