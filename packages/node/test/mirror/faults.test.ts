import { appendFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { run } from "../program.ts";
import { eventually, openMirror, subscribe } from "./client.ts";

const USER = `0x${"a".repeat(40)}`;
const TIME = "2026-05-05T17:00:00.000000000";
const STREAMS = ["node_fills", "node_order_statuses", "node_raw_book_diffs"];

const pathOf = (stream, layout = "by_block") => `${stream}_${layout}/hourly/20260505/17`;
const line = (height, events = []) =>
  `${JSON.stringify({ local_time: TIME, block_time: TIME, block_number: height, events })}\n`;
const diff = (oid, change) => ({
  user: USER,
  oid,
  coin: "BTC",
  side: "B",
  px: "100.0",
  raw_book_diff: change,
});
const added = (oid) => diff(oid, { new: { sz: "1.0" } });

function fill(side) {
  const amounts = { px: "100.0", sz: "1.0", startPosition: "0.0", closedPnl: "0.0", fee: "0.0" };
  const ids = { hash: `0x${"0".repeat(64)}`, oid: side === "B" ? 1 : 2, tid: 7 };
  const dir = side === "B" ? "Open Long" : "Open Short";
  return [
    USER,
    {
      coin: "BTC",
      side,
      time: Date.parse(`${TIME}Z`),
      dir,
      crossed: side === "A",
      feeToken: "USDC",
      ...amounts,
      ...ids,
    },
  ];
}

/** By-block files after a snapshot of block 10, with these diffs for each height. */
function folderWith(blocks) {
  const text = (isDiffs) =>
    blocks.map(([height, diffs]) => line(height, isDiffs ? diffs : [])).join("");
  const files = STREAMS.map((stream) => [pathOf(stream), text(stream.endsWith("diffs"))]);
  return writeFiles({ "out.json": '[10,[["BTC",[[],[]]]]]', ...Object.fromEntries(files) });
}

const bids = async (mirror) => (await mirror.info({ type: "l2Book", coin: "BTC" })).levels[0];

test("blocks that the snapshot has, and those that a restarted node repeats, count once", async () => {
  const dir = folderWith([
    [10, [added(9)]],
    [11, [added(1)]],
    [12, [added(2)]],
    [11, [added(1)]],
    [12, [added(2)]],
    [13, [added(3)]],
  ]);
  expect(await bids(await openMirror(dir))).toEqual([{ px: "100.0", sz: "3.0", n: 3 }]);
});

test("the stump of a line that a crash cut short is passed over", async () => {
  const dir = folderWith([[11, [added(1)]]]);
  const mirror = await openMirror(dir);
  for (const stream of STREAMS) {
    const whole = line(12, stream.endsWith("diffs") ? [added(2)] : []);
    appendFileSync(`${dir}/${pathOf(stream)}`, whole.slice(0, 100) + whole);
  }
  await mirror.reach(12);
  expect(await bids(mirror)).toEqual([{ px: "100.0", sz: "2.0", n: 2 }]);
});

test("a trade whose two fills are streamed far apart is one trade", async () => {
  const path = pathOf("node_fills", "streaming");
  const dir = writeFiles({ "out.json": '[10,[["BTC",[[],[]]]]]', [path]: line(11, [fill("B")]) });
  const mirror = await openMirror(dir);
  await mirror.reach(11);
  const on = await subscribe(mirror.url, [{ type: "trades", coin: "BTC" }]);
  appendFileSync(`${dir}/${path}`, line(11, [fill("A")]));
  await eventually(() => expect(on("trades")).toMatchObject([[{ tid: 7, side: "A" }]]));
  expect(await mirror.info({ type: "userFills", user: USER })).toHaveLength(2);
});

test.each([
  [
    "a hole",
    [
      [11, []],
      [14, []],
    ],
    /node_fills_by_block.*blocks 12 to 13 are missing.*newer snapshot/,
  ],
  ["files that begin too late", [[12, []]], /blocks 11 to 11 are missing/],
  [
    "a diff of an unknown order",
    [[11, [diff(5, "remove")]]],
    /block 11: order 5 changes, but does not rest/,
  ],
  [
    "a wrong size",
    [[11, [added(5), diff(5, { update: { origSz: "2.0", newSz: "0.5" } })]]],
    /order 5 shrinks from 2.0, but has 1.0/,
  ],
  [
    "a malformed event",
    [[11, [{ oid: 5 }]]],
    /node_raw_book_diffs_by_block.* at byte 0: events\.0\.user/,
  ],
])("%s stops it with the cause", async (_name, blocks, cause) => {
  await expect(openMirror(folderWith(blocks))).rejects.toThrow(cause);
});

test("a snapshot that lists an order under another market is refused", async () => {
  const terms = {
    coin: "ETH",
    side: "B",
    limitPx: "1.0",
    sz: "1.0",
    origSz: "1.0",
    oid: 5,
    timestamp: 1,
  };
  const plain = { triggerCondition: "N/A", isTrigger: false, triggerPx: "0.0", children: [] };
  const flags = {
    isPositionTpsl: false,
    reduceOnly: false,
    orderType: "Limit",
    tif: "Gtc",
    cloid: null,
  };
  const dir = folderWith([]);
  writeFileSync(
    `${dir}/out.json`,
    JSON.stringify([10, [["BTC", [[[USER, { ...terms, ...plain, ...flags }]], []]]]]),
  );
  await expect(openMirror(dir)).rejects.toThrow(/order 5 is ETH B, but is listed under BTC B/);
});

test("a file that shrinks while it is followed stops it", async () => {
  const dir = folderWith([[11, []]]);
  const mirror = await openMirror(dir);
  writeFileSync(`${dir}/${pathOf("node_fills")}`, "");
  await eventually(() =>
    expect(mirror.halts).toEqual([expect.stringMatching(/node_fills_by_block.* has shrunk/)]),
  );
});

test("the program says what it lacks, and exits with 2", async () => {
  const dir = folderWith([]);
  const refusal = async (...args) => {
    const { code, stderr } = await run("mirror", ...args, "--port", "0");
    return `${code} ${stderr}`;
  };
  expect(await refusal(tempFolder())).toMatch(/^2 .*Run the node with --write-fills/);
  expect(await refusal(dir, "--forward", "ftp://127.0.0.1")).toMatch(/^2 .*http or https/);
  writeFileSync(`${dir}/out.json`, '[["BTC",[[],[]]]]');
  expect(await refusal(dir)).toMatch(/^2 .*holds no L4 snapshot/);
  expect(await refusal(dir, "--snapshot", `${dir}/out.json`)).toMatch(
    /^2 .*must include the height and the users/,
  );
});
