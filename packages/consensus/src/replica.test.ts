import { expect, test } from "vitest";
import {
  domain,
  EPOCH,
  executedAt,
  FOUNDERS,
  headerAfter,
  NOW,
  replicaOf,
  signedBy,
  txOf,
} from "../test/chain.ts";
import { keyOf, memberOf } from "../test/keys.ts";
import { blockHash } from "./blocks.ts";
import { firstRecord } from "./safety.ts";

const indexOf = (address) => FOUNDERS.findIndex(({ signer }) => signer === address);
const leaderOf = (round) => indexOf(EPOCH.set.leader(round).signer);
const BYSTANDER = [0, 1, 2, 3].find((index) => ![1, 2, 3].map(leaderOf).includes(index));

function proposal(header, txs = [], index = indexOf(header.proposer)) {
  const subject = { epoch: header.epoch, round: header.round, blockHash: blockHash(header) };
  const signature = domain.sign({ type: "proposal", ...subject }, keyOf(index));
  const message = { type: "proposal", block: { header, txs }, signature };
  return { type: "message", from: keyOf(index).address, message };
}

const votesIn = ({ sends }) => sends.filter(({ message }) => message.type === "vote").length;

/** Four replicas whose messages take `delayOf(from, to)` ms, and which execute at once. */
function network(delayOf = () => 1, stateAt = executedAt) {
  const replicas = [0, 1, 2, 3].map((index) => replicaOf(index));
  const seen = replicas.map(() => ({ blocks: [], notices: [] }));
  let inFlight = [];
  let now = NOW;
  const step = (index, event) => {
    const { sends, committed, notices } = replicas[index].step(event, now);
    seen[index].blocks.push(...committed.map((block) => ({ ...block, at: now - NOW })));
    seen[index].notices.push(...notices.map((notice) => ({ ...notice, at: now - NOW })));
    for (const { to, message } of sends) {
      const sent = { type: "message", from: keyOf(index).address, message };
      for (const other of to.map(indexOf))
        inFlight.push([now + delayOf(index, other), other, sent]);
    }
    const last = committed.at(-1)?.header;
    if (last) step(index, { type: "executed", executed: stateAt(last.height, {}, last) });
  };
  const run = (ms) => {
    for (const end = now + ms; now < end; now++) {
      const due = inFlight.filter(([time]) => time <= now);
      inFlight = inFlight.filter(([time]) => time > now && time < Infinity);
      for (const [, index, event] of due) step(index, event);
      for (const [index, { wakeAt }] of replicas.entries())
        if (wakeAt <= now) step(index, { type: "tick" });
    }
  };
  return { replicas, seen, step, run };
}

const ofType = (notices, type) => notices.filter((notice) => notice.type === type);

test("an idle chain makes a block a second, and a bundle commits within five messages", () => {
  const { seen, step, run } = network();
  run(10_500);
  expect(seen[0].blocks).toHaveLength(9);
  const tx = txOf(BYSTANDER, NOW + 10_500);
  step(BYSTANDER, { type: "tx", tx });
  run(500);
  for (const { blocks, notices } of seen) {
    const holding = blocks.filter(({ txs }) => txs.includes(tx));
    expect([holding.length, holding[0].at <= 10_505, notices]).toEqual([1, true, []]);
  }
});

test("a silent validator costs little once it is known, and the others vote to jail it", () => {
  const { seen, run } = network((from, to) => (from === 3 || to === 3 ? Infinity : 1));
  run(15_000);
  const silent = keyOf(3).address;
  for (const { notices, blocks } of seen.slice(0, 3)) {
    // Three heartbeats to be taken for silent, and then the ten seconds of `jailAfter`.
    expect(ofType(notices, "unresponsive")).toMatchObject([{ validator: silent, at: 12_000 }]);
    expect(new Set(ofType(notices, "timedOut").map(({ suspect }) => suspect))).toEqual(
      new Set([silent]),
    );
    expect(blocks.length).toBeGreaterThanOrEqual(11);
  }
  expect(ofType(seen[3].notices, "unresponsive")).toEqual([]);
});

test("one that answers slower than a round lasts is voted against too", () => {
  const { seen, run } = network((from) => (from === 3 ? 1500 : 1));
  run(20_000);
  expect(ofType(seen[0].notices, "unresponsive")).toMatchObject([{ validator: keyOf(3).address }]);
});

test("with half the stake gone nothing commits, and nobody is blamed", () => {
  const { seen, run } = network((from, to) => (from < 2 && to < 2 ? 1 : Infinity));
  run(20_000);
  expect(seen.flatMap(({ blocks }) => blocks)).toEqual([]);
  expect(seen.flatMap(({ notices }) => ofType(notices, "unresponsive"))).toEqual([]);
});

test("a change in the staking state begins an epoch, which a jailed validator sits out", () => {
  const members = [...FOUNDERS.slice(0, 3), memberOf(3, 1, "jailed")];
  const stateAt = (height) => executedAt(height, height >= 2 ? { members } : {});
  const { replicas, seen, run } = network(() => 1, stateAt);
  run(8000);
  const headers = seen[0].blocks.map(({ header }) => header);
  expect(headers.flatMap(({ nextSet }) => nextSet ?? [])).toEqual(members);
  const later = headers.filter(({ epoch }) => epoch === 1);
  expect(later.length).toBeGreaterThan(2);
  expect(later.map(({ proposer }) => proposer)).not.toContain(keyOf(3).address);
  expect(replicas.map(({ round }) => round !== null)).toEqual([true, true, true, false]);
});

test("after a jump in time, each time that falls due gets its block before any action runs", () => {
  const HOUR = 3_600_000;
  const stateAt = (height, _, { time }) =>
    executedAt(height, { clockLead: 3 * HOUR, dueTime: (Math.floor(time / HOUR) + 1) * HOUR });
  const { seen, step, run } = network(() => 1, stateAt);
  while (seen[0].blocks.length === 0) run(1);
  step(0, { type: "tx", tx: txOf(0, NOW) });
  run(100);
  const times = seen[0].blocks.map(({ header }) => header.time - NOW);
  expect(times).toEqual(expect.arrayContaining([HOUR, 2 * HOUR, 3 * HOUR]));
  const acting = seen[0].blocks.find(({ txs }) => txs.length > 0);
  expect(acting.header.time - NOW).toBeGreaterThanOrEqual(3 * HOUR);
});

test("consensus waits while execution is over 16 blocks behind", () => {
  const { seen, run } = network(
    () => 1,
    () => executedAt(0),
  );
  run(30_000);
  expect(seen[0].blocks).toHaveLength(17);
});

test("a validator that cannot keep up with the others holds a bounded number of their blocks", () => {
  // It has signed for all these rounds before, so it adds no block of its own.
  const record = { ...firstRecord(EPOCH), lastVotedRound: 1000 };
  const replica = replicaOf(BYSTANDER, { record });
  const headers = [];
  while (headers.length < 300) {
    headers.push(headerAfter(headers.at(-1) ?? null));
    replica.step(proposal(headers.at(-1)), NOW);
  }
  const held = headers.filter((header) => {
    const message = { type: "fetch", blockHash: blockHash(header) };
    const { sends } = replica.step({ type: "message", from: header.proposer, message }, NOW);
    return sends.some((send) => send.message.type === "fetched");
  });
  expect([replica.tip.block.height, held.length]).toEqual([17, 128]);
});

const first = headerAfter(null);
const stranger = txOf(9, NOW);

test.each([
  ["WrongProposer", proposal({ ...first, proposer: keyOf(BYSTANDER).address })],
  ["BadSignature", proposal(first, [], BYSTANDER)],
  ["BadBlockRound", proposal(headerAfter(null, { round: 2 }))],
  ["QcNoQuorum", proposal(headerAfter(first, {}, [], [0, 1]))],
  ["ClientBlockTxHashes", proposal(first, [txOf(0, NOW)])],
  ["BadBlockHeight", proposal({ ...first, height: 2 })],
  ["FirstBlockTooOld", proposal({ ...first, time: NOW - 60_001 })],
  ["BadHardfork", proposal({ ...first, hardfork: { version: 4, round: 1 } })],
  ["TxUnexpectedBroadcaster", proposal(headerAfter(null, {}, [stranger]), [stranger])],
])("a proposal gets no vote: %s", (code, event) => {
  const effects = replicaOf(BYSTANDER).step(event, NOW);
  expect([votesIn(effects), effects.notices]).toMatchObject([0, [{ type: "refused", code }]]);
});

test("a vote comes with the record and the block to save", () => {
  const effects = replicaOf(BYSTANDER).step(proposal(first), NOW);
  expect(votesIn(effects)).toBe(1);
  expect(effects).toMatchObject({ record: { lastVotedRound: 1 }, held: [{ header: first }] });
});

test("a block from the future, or with a set that the state does not have, waits until it fits", () => {
  const early = replicaOf(BYSTANDER);
  expect(votesIn(early.step(proposal({ ...first, time: NOW + 5100 }), NOW))).toBe(0);
  expect(votesIn(early.step({ type: "tick" }, NOW + 100))).toBe(1);

  const replica = replicaOf(BYSTANDER);
  const executed = (members) => ({ type: "executed", executed: executedAt(0, { members }) });
  const handover = { ...first, nextSet: FOUNDERS.slice(1) };
  expect(votesIn(replica.step(proposal(handover), NOW))).toBe(0);
  expect(votesIn(replica.step(executed(FOUNDERS.slice(2)), NOW))).toBe(0);
  expect(votesIn(replica.step(executed(FOUNDERS.slice(1)), NOW))).toBe(1);

  const tx = txOf(0, NOW);
  const { notices } = replica.step(proposal(headerAfter(handover, {}, [tx]), [tx]), NOW);
  expect(notices).toMatchObject([{ code: "BlockAfterHandover" }]);
});

test("two proposals or two votes in a round are evidence that convinces another validator", () => {
  const rival = { ...first, time: NOW };
  const voteFor = (header) => {
    const subject = { epoch: 0, round: 1, blockHash: blockHash(header) };
    const [signed] = signedBy([leaderOf(2)], { type: "vote", ...subject });
    const message = { type: "vote", vote: { ...subject, ...signed } };
    return { type: "message", from: signed.validator, message };
  };
  for (const [kind, send, round] of [
    ["proposal", proposal, 1],
    ["vote", voteFor, 2],
  ]) {
    const replica = replicaOf(BYSTANDER);
    replica.step(send(first), NOW);
    expect(ofType(replica.step(send(first), NOW).notices, "doubleSigned")).toEqual([]);
    const { sends } = replica.step(send(rival), NOW);
    const [{ message }] = sends;
    const tell = (evidence) => {
      const event = {
        type: "message",
        from: keyOf(BYSTANDER).address,
        message: { ...message, evidence },
      };
      return replicaOf(leaderOf(3)).step(event, NOW).notices;
    };
    const { evidence } = message;
    expect(evidence).toMatchObject({ kind, validator: keyOf(leaderOf(round)).address });
    expect(tell(evidence)).toEqual([{ type: "doubleSigned", evidence }]);
    expect(tell({ ...evidence, second: evidence.first })).toMatchObject([{ code: "BadEvidence" }]);
    const framed = { ...evidence, validator: keyOf(BYSTANDER).address };
    expect(tell(framed)).toMatchObject([{ code: "BadSignature" }]);
  }
});
