import { appendFileSync, mkdirSync, renameSync, writeFileSync } from "node:fs";
import { LineTail } from "@hl-replica/storage";
import fc from "fast-check";
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { BlockFeed } from "../../src/mirror/block-feed.ts";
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

test.each([
  ["no last newline", (text) => text.trimEnd()],
  ["a byte order mark and CRLF", (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`],
  [
    "its events first",
    (text) =>
      text.replace(/^.+$/gm, (each) => JSON.stringify({ events: null, ...JSON.parse(each) })),
  ],
])("a file that was saved with %s is read to its end, and can still grow", async (_name, save) => {
  const dir = folderWith([11, 12].map((height) => [height, []]));
  const diffs = line(11, [added(1), added(2)]) + line(12, [added(3)]);
  writeFileSync(`${dir}/${pathOf("node_raw_book_diffs")}`, save(diffs));
  const mirror = await openMirror(dir);
  expect(await bids(mirror)).toEqual([{ px: "100.0", sz: "3.0", n: 3 }]);
  for (const stream of STREAMS) appendFileSync(`${dir}/${pathOf(stream)}`, `\n${line(13)}`);
  await mirror.reach(13);
});

test("wherever a file ends for now, a line is given once and only when all of it is there", () => {
  const text = line(11, [added(1)]) + line(11, [added(2)]);
  const firstEnd = text.indexOf("\n");
  for (let cut = 0; cut < text.length; cut++) {
    const dir = writeFiles({ [pathOf("node_fills")]: text.slice(0, cut) });
    const tail = new LineTail(dir, "node_fills_by_block", 10);
    const read = () => {
      const next = tail.next();
      return next ? [JSON.parse(next.bytes).events[0].oid, ...read()] : [];
    };
    const before = read();
    appendFileSync(`${dir}/${pathOf("node_fills")}`, text.slice(cut));
    const whole = Number(cut >= firstEnd) + Number(cut === text.length - 1);
    expect([before.length, [...before, ...read()]]).toEqual([whole, [1, 2]]);
    tail.close();
  }
});

test("a file that rsync replaces with a longer one is followed", async () => {
  const dir = folderWith([[11, []]]);
  const mirror = await openMirror(dir);
  for (const stream of STREAMS) {
    const events = stream.endsWith("diffs") ? [added(1)] : [];
    writeFileSync(`${dir}/.copy`, line(11) + line(12, events));
    renameSync(`${dir}/.copy`, `${dir}/${pathOf(stream)}`);
  }
  await mirror.reach(12);
  expect(await bids(mirror)).toEqual([{ px: "100.0", sz: "1.0", n: 1 }]);
});

test("the log names compressed hours, and the stream that holds the others up", async () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => vi.useRealTimers());
  const dir = folderWith([[11, []]]);
  const fills = pathOf("node_fills");
  renameSync(`${dir}/${fills}`, `${dir}/${fills}.lz4`);
  const entries = [];
  const log = pino({ level: "warn" }, { write: (text) => entries.push(JSON.parse(text)) });
  await openMirror(dir, { log });
  expect(entries[0]).toMatchObject({ files: 1, example: `${fills}.lz4` });

  vi.advanceTimersByTime(10_000);
  await eventually(() =>
    expect(entries.at(-1)).toMatchObject({ height: 10, waitingFor: ["node_fills_by_block"] }),
  );
});

test("a trade whose two fills are streamed far apart is one trade", async () => {
  const path = pathOf("node_fills", "streaming");
  const dir = writeFiles({ "out.json": '[10,[["BTC",[[],[]]]]]', [path]: line(11, [fill("B")]) });
  for (const stream of STREAMS.slice(1)) mkdirSync(`${dir}/${stream}_streaming`);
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

/** Streaming files after a snapshot of block 10, with these lines of diffs. */
function streamedFolder(lines, others = {}) {
  return writeFiles({
    "out.json": '[10,[["BTC",[[],[]]]]]',
    [pathOf("node_order_statuses", "streaming")]: "",
    [pathOf("node_raw_book_diffs", "streaming")]: lines.join(""),
    ...others,
  });
}

test("a streaming node may crash in any line and begin again at any earlier block", () => {
  const whole = [11, 12, 14, 15].flatMap((height) =>
    [0, 1, 2].map((at) => [height, 10 * height + at]),
  );
  const crashes = fc.array(fc.tuple(fc.nat(whole.length), fc.nat(3), fc.nat(99)), { maxLength: 4 });
  fc.assert(
    fc.property(crashes, (runs) => {
      const text = ([height, oid]) => line(height, [added(oid)]);
      const lines = [];
      let start = 0;
      for (const [length, blocksBack, stump] of runs) {
        const end = Math.min(whole.length - 1, start + length);
        lines.push(...whole.slice(start, end).map(text), text(whole[end]).slice(0, stump));
        start = Math.max(0, 3 * (Math.floor(end / 3) - blocksBack));
      }
      lines.push(...whole.slice(start).map(text), line(16, [added(160)]));

      const feed = new BlockFeed(streamedFolder(lines), "_streaming", {
        after: 10,
        neededAfter: 10,
      });
      const oids = [];
      for (let part = feed.next(); part; part = feed.next())
        oids.push(...part.bookDiffs.map(({ oid }) => oid));
      feed.close();
      expect(oids.slice(0, whole.length)).toEqual(whole.map(([, oid]) => oid));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("streaming files that cannot give the books stop it", async () => {
  await expect(openMirror(streamedFolder([line(20_000, [added(1)])]))).rejects.toThrow(
    /begin at block 20000, long after/,
  );
  const fills = {
    [pathOf("node_fills", "streaming")]: line(11, [fill("B")]) + line(11, [fill("A")]),
  };
  const dir = writeFiles({ "out.json": "[10,[]]", ...fills });
  await expect(openMirror(dir)).rejects.toThrow(
    /lacks node_order_statuses_streaming. Run the node with/,
  );
});

test("the layout that was written last is read", async () => {
  const stale = STREAMS.map((stream) => [`${stream}_by_block/hourly/20260505/9`, line(5)]);
  const mirror = await openMirror(
    streamedFolder([line(11, [added(1)])], Object.fromEntries(stale)),
  );
  expect(await bids(mirror)).toHaveLength(1);
});

test("after a hole and a newer snapshot, history's gap is told and kept", async () => {
  const dir = folderWith([
    [11, []],
    [12, []],
    [20, []],
    [21, [added(1)]],
  ]);
  const dataDir = tempFolder();
  await expect(openMirror(dir, { dataDir })).rejects.toThrow(/blocks 13 to 19 are missing/);
  writeFileSync(`${dir}/out.json`, "[20,[]]");
  for (let start = 0; start < 2; start++) {
    const mirror = await openMirror(dir, { dataDir });
    expect(await mirror.health()).toMatchObject({ height: 21, gaps: [{ from: 13, to: 19 }] });
    await mirror.close();
  }
});

test("a history is not continued with another chain's files", async () => {
  const dataDir = tempFolder();
  await (
    await openMirror(
      folderWith([
        [11, []],
        [12, []],
      ]),
      { dataDir },
    )
  ).close();
  const later = STREAMS.map((stream) => [pathOf(stream), line(3).replaceAll("T17", "T18")]);
  const dir = writeFiles({ "out.json": "[2,[]]", ...Object.fromEntries(later) });
  await expect(openMirror(dir, { dataDir })).rejects.toThrow(/block 3: .* another chain's/);
});

test("a fill keeps a field that this release does not know", async () => {
  const dir = folderWith([[11, []]]);
  const [user, known] = fill("B");
  writeFileSync(`${dir}/${pathOf("node_fills")}`, line(11, [[user, { ...known, novelty: 1 }]]));
  expect(await (await openMirror(dir)).info({ type: "userFills", user })).toEqual([
    { ...known, novelty: 1 },
  ]);
});

test.each([
  ["cut off", '[10,[["BTC",[[],[]]]', /out.json: the file is cut off/],
  ["no JSON", "[10,[[BTC]]]", /out.json: cannot read it as JSON/],
  [
    "without users",
    '[10,[["BTC",[[{"oid":1}],[]]]]]',
    /out.json: BTC: .* must include the height and the users/,
  ],
])("a snapshot that is %s is refused", async (_name, text, cause) => {
  const dir = folderWith([]);
  writeFileSync(`${dir}/out.json`, text);
  await expect(openMirror(dir)).rejects.toThrow(cause);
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
