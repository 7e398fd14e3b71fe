import { setTimeout as sleep } from "node:timers/promises";
import { blockHash } from "@hl-replica/consensus";
import { expect, onTestFinished, test } from "vitest";
import { committedChain } from "../../consensus/test/chain.ts";
import { startFollower, startPeer, until } from "../test/nodes.ts";
import { faultyPeer, LIES, onReply } from "../test/proxy.ts";
import { BlockSync } from "./block-sync.ts";

const CHAIN = committedChain(400, 120);
const hashesOf = (blocks) => blocks.map(({ header }) => blockHash(header));
const reaches = (node, height) => until(() => node.blocks.length).toBe(height);

test("a node backfills across a handover, is then streamed to, and relays to another", async () => {
  const ranges = [];
  const source = await startPeer({ blocks: CHAIN.slice(0, 250) });
  const watched = await faultyPeer(
    source.address,
    onReply("blocks", (reply) => {
      ranges.push(reply.blocks.length);
      return reply;
    }),
  );
  const relay = await startFollower({ gossip: { roots: [watched] } });
  const last = await startFollower({ gossip: { roots: [relay.address] } });
  await reaches(last, 250);
  for (const block of CHAIN.slice(250, 260)) source.commit(block);
  await reaches(last, 260);
  expect(hashesOf(last.blocks)).toEqual(hashesOf(CHAIN.slice(0, 260)));
  expect(ranges).toEqual([100, 100, 50]);
});

test("a feed that drops at block 100 and is back at 400 leaves no hole", async () => {
  const source = await startPeer({ blocks: CHAIN.slice(0, 100) });
  const node = await startFollower({ gossip: { roots: [source.address] } });
  await reaches(node, 100);
  await source.network.close();
  await until(() => node.network.peers.size).toBe(0);
  await startPeer({ blocks: CHAIN.slice(), listen: source.address });
  await reaches(node, 400);
  expect(hashesOf(node.blocks)).toEqual(hashesOf(CHAIN));
});

test.each([
  ...Object.entries(LIES),
  ["PeerSilent", onReply("blocks", () => null)],
  ["BadReply", onReply("blocks", () => ({ type: "blocks", blocks: [] }))],
  ["BadReply", onReply("blocks", ({ blocks }) => ({ type: "blocks", blocks: blocks.slice(1) }))],
])("a lying peer is refused by %s, and sync goes on from another", async (fault, lie) => {
  const honest = await startPeer({ blocks: CHAIN.slice(0, 20) });
  const liar = await faultyPeer(honest.address, lie);
  const node = await startFollower({ gossip: { roots: [liar] } });
  await until(node.faults).toContain(fault);
  expect(node.blocks).toEqual([]);
  node.dial(liar, honest.address);
  await reaches(node, 20);
  expect(hashesOf(node.blocks)).toEqual(hashesOf(honest.blocks));
});

test("a node leaves a peer that goes at half the chain's rate, and reports the lag", async () => {
  const [slow, fast] = [await startPeer(), await startPeer()];
  const node = await startFollower({ gossip: { roots: [slow.address] } });
  await until(() => node.sync.upstream?.dialled.port).toBe(slow.address.port);
  node.dial(slow.address, fast.address);
  await until(() => node.network.sources.length).toBe(2);
  const timer = setInterval(() => {
    if (fast.blocks.length < CHAIN.length) fast.commit(CHAIN[fast.blocks.length]);
    if (2 * slow.blocks.length < fast.blocks.length) slow.commit(CHAIN[slow.blocks.length]);
  }, 20);
  onTestFinished(() => clearInterval(timer));

  await until(() => node.blocks.length > slow.blocks.length).toBe(true);
  const left = node.logs.find(({ fault }) => fault === "PeerLagging");
  expect([left.peer, left.lag > 0]).toEqual([`127.0.0.1:${slow.address.port}`, true]);
});

test("a peer that claims a height that it cannot show does not keep a node from the true chain", async () => {
  const honest = await startPeer({ blocks: CHAIN.slice(0, 5) });
  const boast = (sent) =>
    sent.status ? { ...sent, status: { ...sent.status, height: 1e9 } } : sent;
  const liar = await faultyPeer(honest.address, boast);
  const node = await startFollower({ gossip: { roots: [liar, honest.address] } });
  await until(node.faults).toContain("BadReply");
  for (const block of CHAIN.slice(5, 30)) {
    honest.commit(block);
    await sleep(20);
  }
  await reaches(node, 30);
  await until(() => node.sync.lag).toBe(0);
});

test("a boaster that has once drawn a node from an honest peer cannot do it again", async () => {
  const honest = await startPeer({ blocks: CHAIN.slice(0, 5) });
  let boasts = 0;
  const liar = await faultyPeer(honest.address, (sent) => {
    if (!sent.status) return sent;
    boasts++;
    return { ...sent, status: { ...sent.status, height: 1e9 } };
  });
  const node = await startFollower({ gossip: { roots: [honest.address] } });
  await reaches(node, 5);
  node.dial(honest.address, liar);
  await until(node.faults).toContain("BadReply");
  await until(() => boasts).toBeGreaterThan(boasts + 20);
  expect(node.faults()).toEqual(["PeerLagging", "BadReply"]);
  expect(node.sync.upstream.dialled.port).toBe(honest.address.port);
});

test("streamed blocks wait within 32 MiB, also where their proofs are the bulk of them", async () => {
  const peer = { name: "upstream", status: { base: 0, height: 0 }, send() {} };
  const taken = [];
  const follower = {
    wantsStream: true,
    get height() {
      return taken.length;
    },
    accept: async ({ header }) => void taken.push(header.height),
  };
  const sync = new BlockSync({ sources: [peer] }, follower, 300, { info() {}, warn() {} });
  // 220 headers of 1,000 hashes are a little over 7 MB, so four such blocks fit.
  const [{ header, proof }] = CHAIN;
  const between = Array(220).fill({ ...header, txHashes: Array(1000).fill(blockHash(header)) });
  sync.upstream = peer;
  for (const block of CHAIN.slice(0, 6))
    sync.onStreamed(peer, { ...block, proof: { ...proof, between } });
  const requests = [];
  peer.request = async (request) => {
    requests.push(request);
    sync.stop();
    return { blocks: CHAIN.slice(request.first - 1, 6) };
  };
  const running = sync.run();
  await until(() => requests.length > 0 || taken.length === 6).toBe(true);
  sync.stop();
  await running;
  expect([taken, requests]).toMatchObject([[1, 2, 3, 4], [{ first: 5 }]]);
});

test("a node says so when no peer keeps the blocks that it needs", async () => {
  const pruned = Object.assign(await startPeer({ blocks: CHAIN.slice() }), { base: 300 });
  const node = await startFollower({ gossip: { roots: [pruned.address] } });
  await until(() => node.logs).toContainEqual(
    expect.objectContaining({ msg: "no peer keeps the next blocks", from: 1 }),
  );
});
