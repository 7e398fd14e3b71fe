import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { Domain } from "@hl-replica/consensus";
import { expect, onTestFinished, test } from "vitest";
import { keyOf, recover } from "../../consensus/test/keys.ts";
import { GOSSIP, startPeer, until } from "../test/nodes.ts";
import { faultyPeer, rawFrame } from "../test/proxy.ts";
import { AddressBook, isLoopback } from "./address-book.ts";

const signersOf = ({ network }) =>
  [...new Set([...network.peers].map(({ signer }) => signer))].sort();

function rawSocket({ address }) {
  const socket = connect(address.port, address.ip).on("error", () => {});
  onTestFinished(() => socket.destroy());
  return socket;
}

test("a node answers the official greeting with its chain's byte", async () => {
  const socket = rawSocket(await startPeer({ chain: "Mainnet" }));
  socket.write(Buffer.from("0000000300000000", "hex"));
  const [answer] = await once(socket, "data");
  expect(answer.subarray(0, 6).toString("hex")).toBe("000000010003");
});

const GREETING = rawFrame(0, 3, Buffer.alloc(3));

test.each([
  ["BadGreeting", rawFrame(0, 2, Buffer.alloc(2))],
  ["FrameTooLarge", rawFrame(0, 1025)],
  ["WrongVersion", Buffer.concat([GREETING, rawFrame(0, 1, Buffer.of(2))])],
  ["Malformed", Buffer.concat([GREETING, rawFrame(0, 2, Buffer.of(1, 0))])],
  ["PeerSilent", GREETING],
])("a caller is refused in its handshake: %s", async (fault, bytes) => {
  const node = await startPeer();
  const socket = rawSocket(node).resume();
  socket.write(bytes);
  await once(socket, "close");
  await until(node.faults).toEqual([fault]);
});

test.each([
  ["WrongChain", { chain: "Mainnet" }],
  ["WrongChain", { domain: new Domain(`0x${"d".repeat(64)}`, recover) }],
  ["BadLinkProof", { key: { ...keyOf(9), address: keyOf(0).address } }],
])("a root is refused: %s", async (fault, terms) => {
  const [root, node] = [await startPeer(terms), await startPeer()];
  node.dial(root.address);
  await until(node.faults).toContain(fault);
  expect(node.network.peers.size).toBe(0);
});

test("validators that know one root find each other, and a node that may not try new peers does not", async () => {
  const root = await startPeer({ key: keyOf(0) });
  const gossip = { roots: [root.address], triesNewPeers: true };
  const others = await Promise.all([1, 2, 3].map((at) => startPeer({ key: keyOf(at), gossip })));
  for (const [at, node] of others.entries()) {
    const expected = [0, 1, 2, 3]
      .filter((other) => other !== at + 1)
      .map((other) => keyOf(other).address);
    await until(() => signersOf(node)).toEqual(expected);
  }

  const cautious = await startPeer({ gossip: { roots: [root.address] } });
  let statuses = 0;
  cautious.onPacket = () => statuses++;
  await until(() => statuses).toBeGreaterThan(3);
  const dialled = [...cautious.network.peers].flatMap((peer) => peer.dialled?.port ?? []);
  expect(dialled).toEqual([root.address.port]);
});

test("a full node refuses one more and says why, but takes a validator or a reserved address", async () => {
  const node = await startPeer({ gossip: { maxPeers: 1 } });
  const gossip = { roots: [node.address] };
  await startPeer({ gossip });
  await until(() => node.network.peers.size).toBe(1);
  const late = await startPeer({ gossip });
  await until(() => JSON.stringify(late.logs)).toContain("it says TooManyPeers");
  await startPeer({ gossip, key: keyOf(0) });
  await until(() => signersOf(node)).toContain(keyOf(0).address);
  node.network.configure({ roots: [], maxPeers: 1, reservedIps: ["127.0.0.1"] });
  await until(() => node.network.peers.size).toBe(3);
});

test("one address gets 128 handshakes, also where the node listens on IPv6", async (context) => {
  const listen = { ip: "::ffff:127.0.0.1", port: 0 };
  const node = await startPeer({ listen, maxSilence: 600_000 }).catch((error) => {
    context.skip(["EAFNOSUPPORT", "EADDRNOTAVAIL"].includes(error.code), "there is no IPv6 here");
    throw error;
  });
  const isAnswered = () =>
    new Promise((resolve) => {
      const socket = rawSocket(node);
      socket.on("data", () => resolve(true)).on("close", () => resolve(false));
      socket.write(GREETING);
    });
  const answers = [];
  while (answers.length < 129) answers.push(await isAnswered());
  expect(answers).toEqual([...Array(128).fill(true), false]);
});

test("a validator keeps no more links than it should to nodes that were falsely called validators", async () => {
  const node = await startPeer({ key: keyOf(0), gossip: { triesNewPeers: true, maxPeers: 2 } });
  const others = await Promise.all([0, 1, 2, 3].map(() => startPeer({ isPublic: false })));
  for (const { address } of others) node.network.learn({ ...address, isValidator: true });
  await until(() => node.faults().length > 0 || node.network.peers.size > 2).toBe(true);
  expect([node.faults()[0], node.network.peers.size]).toEqual(["TooManyPeers", 2]);
});

test("it dials 64 such addresses at a time", async () => {
  let calls = 0;
  const mute = Array.from({ length: 70 }, () =>
    createServer((socket) => {
      socket.on("error", () => {}).resume();
      calls++;
    }).listen(0, "127.0.0.1"),
  );
  onTestFinished(() => void mute.map((server) => server.close()));
  await Promise.all(mute.map((server) => once(server, "listening")));
  const node = await startPeer({ key: keyOf(0), maxSilence: 600_000 });
  node.network.configure({ ...GOSSIP, triesNewPeers: true });
  for (const server of mute)
    node.network.learn({ ip: "127.0.0.1", port: server.address().port, isValidator: true });
  node.network.configure({ ...GOSSIP, triesNewPeers: true });

  // By the end of a later handshake, every earlier call has arrived.
  await startPeer({ gossip: { roots: [node.address] }, maxSilence: 600_000 });
  await until(() => node.network.peers.size === 1 && calls >= 64).toBe(true);
  expect(calls).toBe(64);
});

test("a peer that goes silent is dropped, and dialled again", async () => {
  const root = await startPeer();
  let isMute = true;
  const address = await faultyPeer(root.address, (sent) => (isMute ? null : sent));
  const node = await startPeer({ gossip: { roots: [address] } });
  await until(node.faults).toContain("PeerSilent");
  isMute = false;
  await until(() => node.network.sources.length).toBe(1);
});

test("a peer that asks and does not read is dropped at 32 MiB", async () => {
  const bytes = randomBytes(1 << 20);
  const root = await startPeer({ answers: { chunk: () => ({ bytes }) }, maxSilence: 60_000 });
  const node = await startPeer({ gossip: { roots: [root.address] }, maxSilence: 60_000 });
  await until(() => node.network.sources.length).toBe(1);
  // Both are in this process, so nothing is read until all of these are answered.
  const [peer] = node.network.sources;
  const request = { type: "chunk", height: 1, index: 0 };
  await Promise.allSettled(Array.from({ length: 200 }, () => peer.request(request)));
  await until(root.faults).toContain("PeerNotReading");
});

test("the wait before another try doubles up to five seconds, and only a root is never forgotten", () => {
  const book = new AddressBook();
  book.setRoots([{ ip: "127.0.0.1", port: 1 }]);
  book.learn({ ip: "127.0.0.1", port: 2, isValidator: false });
  book.learn({ ip: "localhost", port: 3, isValidator: false });
  const [root, learned, ...others] = book.entries;
  for (const wait of [200, 400, 800, 1600, 3200, 5000, 5000, 5000]) {
    for (const entry of [root, learned]) book.ended(entry, "Closed", 0);
    expect(root.retryAt).toBeGreaterThanOrEqual(0.75 * wait);
    expect(root.retryAt).toBeLessThanOrEqual(wait);
  }
  expect([book.entries, others]).toEqual([[root], []]);
});

test("every spelling of this machine counts as loopback", () => {
  const own = [
    "127.8.0.1",
    "0.0.0.0",
    "::1",
    "::",
    "0:0:0:0:0:0:0:1",
    "::ffff:127.0.0.1",
    "::ffff:7f00:1",
  ];
  expect([...own, "10.0.0.127", "::2"].filter(isLoopback)).toEqual(own);
});
