import { EVM_GENESIS, padded } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { Peer } from "../ws/peer.ts";
import { Filters } from "./filters.ts";
import { answerJsonRpc } from "./json-rpc.ts";
import { logFilter, logsBetween } from "./logs.ts";
import { Subscriptions } from "./subscriptions.ts";

const MIB = 1024 * 1024;
const ANY = logFilter.parse({});
const readersOf = (evm) => ({ history: { evm: { extent: () => ({ head: 1 }), ...evm } } });

/** Its one log is a mebibyte in JSON. */
const HEAVY = {
  ...EVM_GENESIS,
  txs: [
    {
      hash: padded(1, 32),
      receipt: { logs: [{ address: padded(1, 20), topics: [], data: padded(0, MIB / 2) }] },
    },
  ],
};

function connect() {
  const socket = {
    OPEN: 1,
    readyState: 1,
    bufferedAmount: 0,
    sent: 0,
    on() {},
    once() {},
    send: () => socket.sent++,
    close: (_code, reason) => Object.assign(socket, { readyState: 2, reason }),
  };
  const peer = new Peer(socket, "", { warn() {} }, { dropsWhenIdle: false });
  return { socket, subscriptions: new Subscriptions(peer) };
}

test("what is held for ids that were never told has one limit for the whole socket", () => {
  const { socket, subscriptions } = connect();
  const publish = () => subscriptions.publish({ evmBlocks: [{ block: HEAVY }] });
  const ids = Array.from({ length: 10 }, () => subscriptions.add(ANY));
  publish();
  subscriptions.answer(ids.join());
  for (const id of ids) subscriptions.remove(id);
  for (const _ of ids) subscriptions.add(ANY);
  publish();
  expect([socket.sent, socket.reason]).toEqual([11, undefined]);
  publish();
  expect(socket.reason).toMatch(/^Too slow/);
});

test("a socket, and the node's filters, watch at most 100,000 addresses and topics", () => {
  const many = (bytes) => Array.from({ length: 1000 }, (_, at) => padded(at, bytes));
  const wide = logFilter.parse({ address: many(20), topics: Array(4).fill(many(32)) });
  const [{ subscriptions }, filters] = [connect(), new Filters()];
  for (const [add, remove] of [
    [() => subscriptions.add(wide), (id) => subscriptions.remove(id)],
    [() => filters.install(readersOf(), wide), (id) => filters.uninstall(id)],
  ]) {
    const [first] = Array.from({ length: 20 }, add);
    expect(add).toThrow(/at most 100000 addresses and topics/);
    expect([remove(first), remove(first)]).toEqual([true, false]);
    expect(add).not.toThrow();
    expect(add).toThrow(/at most 100000/);
  }
});

test("a range of few but long logs is refused, with the block up to which to ask", async () => {
  const readers = readersOf({
    firstMissing: () => null,
    block: () => HEAVY,
    *blooms(from, to) {
      for (let number = from; number <= to; number++) yield [number, padded(0, 256)];
    },
  });
  await expect(logsBetween(readers, 1, 5000, ANY)).rejects.toThrow(/Ask up to block 64$/);
  expect(await logsBetween(readers, 1, 64, ANY)).toHaveLength(64);
});

test("other work gets a turn in the middle of a batch", async () => {
  let head = 1;
  const readers = readersOf({ extent: () => ({ head }) });
  const caller = {
    limits: { evmRequests: { take() {} } },
    backend: { read: (query) => query(readers) },
  };
  setImmediate(() => head++);
  const batch = [1, 2].map((id) => ({ id, method: "eth_blockNumber" }));
  const answers = JSON.parse(await answerJsonRpc(caller, batch));
  expect(answers.map(({ result }) => result)).toEqual(["0x1", "0x2"]);
});
