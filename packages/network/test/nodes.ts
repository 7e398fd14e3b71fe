// Nodes that have a network and the consensus checks, but no engine.
import { expect, onTestFinished } from "vitest";
import { domain, FOUNDERS, NOW, replicaOf } from "../../consensus/test/chain.ts";
import { BlockSync, PeerNetwork } from "../src/index.ts";

export const GOSSIP = { roots: [], triesNewPeers: false, maxPeers: 8, reservedIps: [] };

export const until = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });

/** It serves `blocks`, and whatever `answers` give. */
export async function startPeer({ blocks = [], answers = {}, gossip = {}, ...changes } = {}) {
  const logs = [];
  const note = (fields, msg) => logs.push({ ...fields, msg });
  const node = { blocks, logs, base: 0, snapshotHeight: 0, packets: [], onPacket: () => {} };
  const served = {
    blocks: ({ first, last }) => ({ blocks: node.blocks.slice(first - 1, last) }),
    ...answers,
  };
  const host = {
    status: () => ({ ...node, height: node.blocks.length }),
    isValidator: (key) => FOUNDERS.some(({ signer }) => signer === key),
    vet() {},
    answer: (request) => ({ type: request.type, ...served[request.type](request) }),
    onPacket: (peer, packet) => node.onPacket(peer, packet),
  };
  const terms = {
    ...{ chain: "Testnet", domain, key: null, publicIp: null, isPublic: true },
    ...{ listen: { ip: "127.0.0.1", port: 0 }, maxSilence: 2000, log: { info: note, warn: note } },
    onError: (error) => expect.unreachable(error.stack),
    ...changes,
  };
  const network = new PeerNetwork(terms, host);
  await network.start({ ...GOSSIP, ...gossip });
  onTestFinished(() => network.close());
  return Object.assign(node, {
    network,
    log: terms.log,
    address: { ip: "127.0.0.1", port: network.port },
    faults: () => logs.flatMap(({ fault }) => fault ?? []),
    dial: (...roots) => network.configure({ ...GOSSIP, ...gossip, roots }),
    commit(block) {
      node.blocks.push(block);
      network.publish({ type: "block", block });
    },
  });
}

export async function startFollower(options = {}) {
  const node = await startPeer(options);
  const replica = replicaOf(null);
  const follower = {
    wantsStream: true,
    get height() {
      return node.blocks.length;
    },
    async accept(block) {
      const { refusal, committed } = replica.step({ type: "synced", block }, NOW);
      if (refusal) throw refusal;
      committed.forEach(node.commit);
    },
  };
  const sync = new BlockSync(node.network, follower, 300, node.log);
  node.onPacket = (peer, packet) => {
    if (packet.type === "block") sync.onStreamed(peer, packet.block);
    if (packet.type === "status") sync.onStatus(peer);
  };
  const running = sync.run();
  onTestFinished(async () => {
    sync.stop();
    await node.network.close();
    await running;
  });
  return Object.assign(node, { sync });
}
