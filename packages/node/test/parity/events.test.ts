import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { userFill } from "@hl-replica/protocol";
import { sourcesIn } from "@hl-replica/storage";
import { expect, test } from "vitest";
import { ALICE, CAROL, Scenario } from "../../../engine/test/scenario.ts";
import { realPath, realTest } from "../../../protocol/test/real-data.ts";
import { writeFiles } from "../../../storage/test/temp-folder.ts";
import { EventComparison } from "../../src/parity/event-comparison.ts";
import { eventFilesAt, eventFilesBeside } from "../../src/parity/event-files.ts";
import { replayDocument } from "../../src/parity/present/of-replay.ts";
import { hasDifference } from "../../src/parity/report.ts";
import { detect } from "../../src/verify/detect.ts";
import { eventBlocks } from "../../src/verify/event-blocks.ts";
import { record, replayOn } from "./recording.ts";

/** Eight blocks. The even ones have two fills each. */
function story() {
  const ex = new Scenario();
  const chain = record(ex);
  for (let round = 0; round < 4; round++) ex.trade(ALICE, "buy", "1", "2000");
  return chain;
}

const line = ({ result: { block } }, events) =>
  `${JSON.stringify({ local_time: block.time, block_time: block.time, block_number: block.height, events })}\n`;
const byBlock = (chain, kind = "fills") =>
  chain.map((item) => line(item, item.result[kind])).join("");
const streaming = (chain) =>
  chain.flatMap((item) => item.result.fills.map((fill) => line(item, [fill])));

const BY_BLOCK = "data/node_fills_by_block/hourly/20260101/";
const STREAMING = "data/node_fills_streaming/hourly/20260101/";

async function compared(chain, files, find = eventFilesBeside, options = {}) {
  const dir = writeFiles({ "data/replica_cmds/run/20260101/1": "", ...files });
  const events = new EventComparison(await find(dir));
  return replayOn(new Scenario(options).state, chain, { events }).finally(() => events.close());
}
const blocks = ({ blocksMatched, blocksMismatched, blocksNotCovered }) => [
  blocksMatched,
  blocksMismatched,
  blocksNotCovered,
];

test("both kinds are found beside replica_cmds, also from a file in it", async () => {
  const chain = story();
  const files = {
    [`${BY_BLOCK}12`]: byBlock(chain),
    "data/node_order_statuses_by_block/hourly/20260101/12": gzipSync(
      byBlock(chain, "orderStatuses"),
    ),
  };
  const report = await compared(chain, files, (dir) =>
    eventFilesBeside(join(dir, "data/replica_cmds/run/20260101/1")),
  );
  // Each order is opened and filled.
  expect(report.events).toMatchObject({
    fills: { blocksMatched: 8, matched: 8, first: null },
    orderStatuses: { blocksMatched: 8, matched: 16, first: null },
  });
  expect(hasDifference(report)).toBe(false);
});

test("a fee that no response shows is a difference, located at its fill", async () => {
  const chain = story();
  chain[3].result.fills[1][1].fee = "9.0";
  chain[5].result.fills.shift();
  const report = await compared(chain, { [`${BY_BLOCK}12`]: byBlock(chain) });
  expect([report.mismatched, hasDifference(report)]).toEqual([0, true]);
  expect(report.events.fills).toMatchObject({
    blocksMismatched: 2,
    matched: 6,
    mismatched: 1,
    onlyRecorded: 0,
    onlyReplayed: 1,
    // The maker's base rate is 0.015%.
    first: {
      place: expect.stringMatching(/12:4$/),
      height: 4,
      index: 1,
      recorded: [CAROL, { fee: "9.0" }],
      replayed: [CAROL, { fee: "0.3" }],
    },
  });
});

test("the same events in another order make the block differ", async () => {
  const chain = story();
  chain[1].result.fills.reverse();
  const { events } = await compared(chain, { [`${BY_BLOCK}12`]: byBlock(chain) });
  expect(events.fills).toMatchObject({
    blocksMismatched: 1,
    matched: 8,
    first: { height: 2, index: 0 },
  });
});

const lines = (chain, from, to) => streaming(chain).slice(from, to).join("");
test.each([
  [
    "a late start, a hole and an early end",
    (chain) => ({
      [`${BY_BLOCK}9`]: byBlock(chain.slice(1, 3)),
      [`${BY_BLOCK}10`]: byBlock(chain.slice(4, 7)),
    }),
    [5, 0, 3],
  ],
  [
    "files that overlap",
    (chain) => ({
      [`${BY_BLOCK}9`]: byBlock(chain.slice(0, 6)),
      [`${BY_BLOCK}10`]: byBlock(chain.slice(3)),
    }),
    [8, 0, 0],
  ],
  [
    "streaming, from its first line on",
    (chain) => ({ [`${STREAMING}9`]: lines(chain) }),
    [7, 0, 1],
  ],
  [
    "streaming that ends inside a block",
    (chain) => ({ [`${STREAMING}9`]: lines(chain, 0, 7) }),
    [6, 0, 2],
  ],
  [
    "a block across two streaming files",
    (chain) => ({ [`${STREAMING}9`]: lines(chain, 0, 3), [`${STREAMING}10`]: lines(chain, 3) }),
    [7, 0, 1],
  ],
  [
    "a block that a restart streams again",
    (chain) => ({ [`${STREAMING}9`]: lines(chain, 0, 3), [`${STREAMING}10`]: lines(chain, 2) }),
    [7, 0, 1],
  ],
  [
    "the blocks between two streaming files",
    (chain) => ({ [`${STREAMING}9`]: lines(chain, 0, 2), [`${STREAMING}10`]: lines(chain, 6) }),
    [2, 0, 6],
  ],
  [
    "streaming where by-block ends",
    (chain) => ({ [`${BY_BLOCK}9`]: byBlock(chain.slice(0, 3)), [`${STREAMING}9`]: lines(chain) }),
    [8, 0, 0],
  ],
])("blocks matched, mismatched and not covered: %s", async (_, filesOf, expected) => {
  const chain = story();
  expect(blocks((await compared(chain, filesOf(chain))).events.fills)).toEqual(expected);
});

test("a block that a streaming file passes over differs only if the user has named the file", async () => {
  const chain = story();
  const files = { [`${STREAMING}9`]: lines(chain, 0, 2) + lines(chain, 6) };
  const found = await compared(chain, files);
  expect([blocks(found.events.fills), hasDifference(found), found.notes]).toEqual([
    [5, 0, 3],
    false,
    [expect.stringMatching(/9:3 has no line for block 4,/)],
  ]);
  expect(replayDocument(found).verdict).toContain("Fills were not compared in 3 blocks.");
  const named = await compared(chain, files, (dir) => eventFilesAt([dir]));
  expect([blocks(named.events.fills), hasDifference(named)]).toEqual([[5, 2, 1], true]);
});

test("damage is a note in a file that was found, and an error in one that was named", async () => {
  const chain = story();
  const files = {
    [`${BY_BLOCK}9`]: `${byBlock(chain.slice(0, 3))}oops\n`,
    [`${BY_BLOCK}10`]: byBlock(chain.slice(4)),
    "data/node_order_statuses/hourly/20260101/9": "",
  };
  const { events, notes } = await compared(chain, files);
  expect(events.fills.blocksMatched).toBeGreaterThanOrEqual(4);
  expect([events.fills.blocksMismatched, notes.sort()]).toEqual([
    0,
    [expect.stringMatching(/no block number/), expect.stringMatching(/9:4: not valid JSON/)],
  ]);
  await expect(compared(chain, files, (dir) => eventFilesAt([dir]))).rejects.toThrow(
    /9:4: not valid JSON/,
  );
  await expect(compared(chain, {}, (dir) => eventFilesAt([dir]))).rejects.toThrow(
    /holds no fills or order statuses/,
  );
});

test("an unfinished last line costs its block and the one before, which it might have gone on with", async () => {
  const chain = story();
  const files = { [`${BY_BLOCK}9`]: byBlock(chain).slice(0, -20) };
  for (const find of [eventFilesBeside, (dir) => eventFilesAt([dir])]) {
    const { events, notes } = await compared(chain, files, find);
    expect([blocks(events.fills), notes]).toEqual([[6, 0, 2], [expect.stringMatching(/cut off/)]]);
  }
});

realTest("mainnet's streaming fills equal its by-block fills of the same blocks", async () => {
  const archive = (layout) =>
    realPath(`node/l4_btc_985148181/${layout}_btc_985148182_985148232.tar.gz`);
  const fillsIn = async (layout) => {
    const source = (await sourcesIn(archive(layout))).find(({ name }) => /fills/.test(name));
    return { files: [await detect(source)], isNamed: true, notes: [] };
  };
  const events = new EventComparison(await fillsIn("streaming"));
  const found = { events: {}, notes: [] };
  let count = 0;
  for await (const { height, events: fills } of eventBlocks(
    (await fillsIn("by_block")).files[0],
    userFill,
    null,
  )) {
    count += fills.length;
    await events.compare({ block: { height }, fills }, found);
  }
  await events.close();
  expect(count).toBeGreaterThan(0);
  expect(found.events.fills).toMatchObject({ matched: count, blocksMismatched: 0 });
});
