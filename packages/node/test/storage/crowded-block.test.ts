// An hour's funding for more users than history indexes at once, in a line that comes in pieces.
import { cpSync } from "node:fs";
import { CURRENT_HARDFORK } from "@hl-replica/engine";
import { millisToTime, sealBundle, ZERO_HASH } from "@hl-replica/protocol";
import { DataDir } from "@hl-replica/storage";
import { pino } from "pino";
import { expect, onTestFinished, test } from "vitest";
import { ALICE, genesisWith, VALIDATOR, wire } from "../../../engine/test/scenario.ts";
import { MAX_USERS_AT_ONCE, USERS_PER_BLOCK } from "../../../storage/src/history/backlog.ts";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { StoredChain } from "../../src/chain/stored-chain.ts";
import { copiesOf, recordsOf, textOf } from "./data-files.ts";
import { storageFrom } from "./nodes.ts";

const HOUR = 3_600_000;
const FUNDING_TIME = Date.UTC(2026, 0, 1, 13);
const FUNDING_HEIGHT = 3;
/** With these the line is longer than one block may write. */
const USERS = Array.from({ length: 2 * MAX_USERS_AT_ONCE + USERS_PER_BLOCK }, (_, at) => {
  return `0x${String(at + 1).padStart(40, "0")}`;
});
const [FIRST, LAST] = [USERS[0], USERS.at(-1)];
const SHARES = USERS.length / USERS_PER_BLOCK + 1;
const FLAGS = ["--write-misc-events", "--batch-by-block"];
const MISC = "misc_events_by_block";
const genesis = genesisWith({ funds: Object.fromEntries(USERS.map((user) => [user, "100"])) });

/** Each is long 0.01 ETH at 2,000, and pays the interest of 0.00125% on that. */
const payment = (time) => ({
  time,
  hash: ZERO_HASH,
  delta: {
    type: "funding",
    coin: "ETH",
    usdc: "-0.00025",
    szi: "0.01",
    fundingRate: "0.0000125",
    nSamples: null,
  },
});

async function open(path, flags = FLAGS) {
  const dir = new DataDir(path);
  const log = pino({ enabled: false });
  const chain = await StoredChain.open(dir, genesis, storageFrom(path, flags).options, { log });
  let closed = null;
  const close = () => (closed ??= chain.close().then(() => dir.close()));
  const block = (time, orders = []) => {
    const height = chain.pipeline.head.height + 1;
    const actions = orders.map(([, ...terms]) => ({
      signature: { r: "0x1", s: "0x1", v: 27 },
      action: { type: "order", orders: [wire(...terms)], grouping: "na" },
      nonce: time,
    }));
    const bundle = sealBundle({ actions, broadcaster: VALIDATOR, broadcasterNonce: time });
    const hardfork = { version: CURRENT_HARDFORK, round: 1 };
    const head = { height, round: height, parentRound: height - 1, proposer: VALIDATOR, hardfork };
    const signers = [orders.map(([user]) => user)];
    return chain.pipeline.apply({ ...head, time: millisToTime(time), bundles: [bundle] }, signers);
  };
  const idle = async (count) => {
    for (let at = 0; at < count; at++) await block(chain.pipeline.state.time + 1);
  };
  return { chain, reader: chain.history.reader, block, idle, close };
}

const beforeFunding = copiesOf(async (path) => {
  const node = await open(path, [...FLAGS, "--snapshot-interval", "2"]);
  const buys = USERS.map((user) => [user, "buy", "0.01", "2000"]);
  await node.block(FUNDING_TIME - 2, [[ALICE, "sell", "200", "2000"], ...buys]);
  await node.chain.history.catchUp();
  await node.block(FUNDING_TIME - 1);
  await node.close();
});

async function afterFunding(flags) {
  const path = await beforeFunding();
  const node = await open(path, flags);
  onTestFinished(node.close);
  return { ...node, path, result: await node.block(FUNDING_TIME) };
}

async function expectPaid(reader, user, times) {
  const payments = times.map(payment);
  expect(await reader.page("funding", user, {}, { size: 500 })).toEqual(payments);
  expect(await reader.latest("funding", user, 9)).toEqual(payments.toReversed());
  expect(await reader.page("funding", user, { startTime: times.at(-1) + 1 }, { size: 9 })).toEqual(
    [],
  );
  // The taker's fee was 0.045% of 20.
  expect(reader.totals(user).realizedPnl).toBeCloseTo(-0.009 - 0.00025 * times.length, 9);
}

test("each user's payment shows at once and only once, through a trade and a crash", async () => {
  const flags = [...FLAGS, "--snapshot-interval", "4", "--retain-size", "1kb"];
  const { chain, reader, path, block, idle, result } = await afterFunding(flags);
  const [crashed, trader] = [tempFolder(), USERS.at(-2)];
  expect(textOf(path, MISC).endsWith("\n")).toBe(false);
  cpSync(path, crashed, { recursive: true, filter: (file) => !file.includes(".lock") });
  for (const user of [FIRST, LAST]) await expectPaid(reader, user, [FUNDING_TIME]);

  const orders = [
    [ALICE, "buy", "0.01", "2000"],
    [trader, "sell", "0.01", "2000"],
  ];
  await block(FUNDING_TIME + 1, orders);
  expect(await reader.latest("funding", trader, 9)).toEqual([payment(FUNDING_TIME)]);
  expect(chain.history.wholeHeight).toBe(FUNDING_HEIGHT - 1);

  const restarted = await open(crashed);
  onTestFinished(restarted.close);
  await expectPaid(restarted.reader, LAST, [FUNDING_TIME]);
  await restarted.block(FUNDING_TIME + 1, orders);
  await Promise.all([idle(SHARES), restarted.idle(SHARES)]);

  for (const { history } of [chain, restarted.chain]) {
    expect(history.wholeHeight).toBe(history.height);
    for (const user of [FIRST, LAST]) await expectPaid(history.reader, user, [FUNDING_TIME]);
    expect(await history.reader.latest("funding", trader, 9)).toHaveLength(1);
  }
  for (const user of [FIRST, LAST, trader]) {
    const samples = await reader.samples(user);
    expect(samples.at(-1).time).toBeGreaterThan(FUNDING_TIME);
    expect(await restarted.reader.samples(user)).toEqual(samples);
  }
  await restarted.close();
  const lines = recordsOf(crashed, MISC);
  expect(lines.map((line) => line.block_number)).toEqual(lines.map((_, at) => at + 1));
  expect(JSON.stringify(lines[FUNDING_HEIGHT - 1].events)).toBe(JSON.stringify(result.miscEvents));
});

test("a stop in the middle goes on where it was, and retention keeps what that needs", async () => {
  const flags = ["--snapshot-interval", "2", "--retain-size", "1kb"];
  const { path, idle, close } = await afterFunding(flags);
  await idle(5);
  await close();
  const node = await open(path);
  onTestFinished(node.close);
  for (const user of [FIRST, LAST]) await expectPaid(node.reader, user, [FUNDING_TIME]);
  await node.idle(SHARES - 5);
  expect(node.chain.history.wholeHeight).toBe(node.chain.history.height);
});

test("hours that follow at once all count, and a revert forgets those that waited", async () => {
  const { chain, reader, block } = await afterFunding([]);
  const id = await chain.save();
  await block(FUNDING_TIME + HOUR);
  await block(FUNDING_TIME + 2 * HOUR);
  await expectPaid(reader, LAST, [FUNDING_TIME, FUNDING_TIME + HOUR, FUNDING_TIME + 2 * HOUR]);
  await chain.revert(id, () => {});
  await expectPaid(reader, LAST, [FUNDING_TIME]);
});
