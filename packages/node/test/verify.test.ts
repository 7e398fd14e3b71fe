import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { realLines, realPath, realTest } from "../../protocol/test/real-data.ts";
import { tempFolder, writeFiles } from "../../storage/test/temp-folder.ts";
import { run } from "./program.ts";

const L4 = "node/l4_btc_985148181";
const all = (total) => ({ matched: total, total });

realTest("the book reproduces 51 mainnet blocks, in both layouts of the files", async () => {
  const { code, json } = await run("verify", realPath(L4), "--json");
  for (const layout of ["", "streaming."]) {
    expect(json.checks).toMatchObject({
      [`${layout}postOnlyRejections`]: all(39_634),
      [`${layout}iocRejections`]: all(163),
      [`${layout}trades`]: all(11),
      [`${layout}bookDiffs`]: all(1332),
      [`${layout}orderStatuses`]: all(667 + 662 + 9 + 1),
    });
    expect(json.given).toMatchObject({
      [`${layout}marginRejections`]: 455,
      [`${layout}ordersWithoutStatus`]: 2,
    });
  }
  expect([code, json.checks.snapshotOrders]).toEqual([0, all(51_351)]);
});

/** Each edit changes one price in the first record that fits, and returns that record's oid. */
const PRICE_EDITS = {
  "a resting order's status": [
    "order_statuses",
    (event) => event.status === "open" && event.order.tif === "Alo",
    (event) => event.order,
    "limitPx",
  ],
  "a rejected order's status": [
    "order_statuses",
    (event) => event.status === "badAloPxRejected" && event.order.side === "B",
    (event) => event.order,
    "limitPx",
  ],
  "a book diff": ["raw_book_diffs", () => true, (event) => event, "px"],
  "a fill": ["fills", ([, fill]) => fill.crossed && fill.side === "B", ([, fill]) => fill, "px"],
};

function unpackL4() {
  const folder = tempFolder();
  execFileSync("tar", [
    "xzf",
    realPath(`${L4}/by_block_btc_985148182_985148232.tar.gz`),
    "-C",
    folder,
  ]);
  writeFileSync(
    join(folder, "book"),
    gunzipSync(readFileSync(realPath(`${L4}/snapshot_985148181.json.gz`))),
  );
  return folder;
}

/** The blocks after a fault only cost time. */
function keepBlocks(folder, count) {
  for (const kind of ["order_statuses", "raw_book_diffs", "fills"]) {
    const file = join(folder, `hl/data/node_${kind}_by_block/hourly/20260505/17`);
    writeFileSync(file, readFileSync(file, "utf8").split("\n").slice(0, count).join("\n"));
  }
}

for (const [what, [kind, fits, recordOf, key]] of Object.entries(PRICE_EDITS)) {
  realTest(`one changed price in ${what} exits 1 with its block and oid`, async () => {
    const folder = unpackL4();
    const file = join(folder, `hl/data/node_${kind}_by_block/hourly/20260505/17`);
    const blocks = readFileSync(file, "utf8").trim().split("\n").map(JSON.parse);
    const block = blocks.find(({ events }) => events.some(fits));
    const record = recordOf(block.events.find(fits));
    record[key] = "80001.0";
    writeFileSync(file, blocks.map((line) => JSON.stringify(line)).join("\n"));
    keepBlocks(folder, blocks.indexOf(block) + 2);

    const { code, stdout } = await run("verify", folder);
    expect(stdout).toContain(`block ${block.block_number}, oid ${record.oid}`);
    expect(code).toBe(1);
  });
}

realTest(
  "a lost line, a lost head and an impossible rejection each fail, and a damaged start is named",
  async () => {
    const folder = unpackL4();
    const file = join(folder, "hl/data/node_order_statuses_by_block/hourly/20260505/17");
    keepBlocks(folder, 6);
    const lines = readFileSync(file, "utf8").split("\n");
    const offTick = lines
      .join("\n")
      .replace(/("badAloPxRejected","order":\{"coin":"BTC","side":"B","limitPx":"\d+)\.0/, "$1.37");
    const damages = [
      [lines.toSpliced(3, 1).join("\n"), 1, /block 985148186 follows block 985148184/],
      [
        lines.slice(1).join("\n"),
        1,
        /starts at block 985148183, but the snapshot is of block 985148181/,
      ],
      [offTick, 1, /block 985148182, oid \d+: \d+\.37 is not a valid price/],
      [lines.join("\n").slice(100), 2, /17:1: not valid JSON/],
    ];
    for (const [text, code, message] of damages) {
      writeFileSync(file, text);
      const result = await run("verify", folder);
      expect([result.code, result.stdout + result.stderr]).toEqual([
        code,
        expect.stringMatching(message),
      ]);
    }
  },
);

realTest("one changed price in the snapshot exits 1 with its block and oid", async () => {
  const file = join(unpackL4(), "book");
  const snapshot = JSON.parse(readFileSync(file, "utf8"));
  const [, order] = snapshot[1][0][1][0][5000];
  order.limitPx = "81000.0";
  writeFileSync(file, JSON.stringify(snapshot));
  expect(await run("verify", file)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`block 985148181, oid ${order.oid}`),
  });
});

realTest("every hash and tid in real fills recomputes, and positions chain", async () => {
  const { code, json } = await run("verify", realPath("node/fills"), "--json");
  expect(json.checks).toMatchObject({ hashes: all(7282 + 1388), tids: all(7282 + 1388) });
  expect(json.checks.positions.matched).toBeGreaterThan(4900);
  expect(code).toBe(0);
});

realTest("a changed hash, tid, position or direction fails its own check", async () => {
  const blocks = realLines("node/fills/node_fills_by_block_777010829_777011828.jsonl")
    .slice(0, 100)
    .map(JSON.parse);
  const fills = blocks
    .flatMap(({ events }) => events)
    .filter(([, fill]) => fill.dir === "Open Long" && fill.startPosition !== "0.0");
  const [, repeated] = fills.findLast(([user, fill], at) =>
    fills.slice(0, at).some((other) => other[0] === user && other[1].coin === fill.coin),
  );
  fills[0][1].hash = `0xff${fills[0][1].hash.slice(4)}`;
  fills[1][1].tid += 1;
  fills[2][1].dir = "Close Short";
  repeated.startPosition = "123456.0";

  const folder = writeFiles({ anything: blocks.map((line) => JSON.stringify(line)).join("\n") });
  const { code, json } = await run("verify", folder, "--json");
  expect(new Set(json.mismatches.map(({ check }) => check))).toEqual(
    new Set(["hashes", "tids", "directions", "positions"]),
  );
  expect(code).toBe(1);
});

realTest(
  "every real signed action with a stated signer recovers it, and only as Mainnet",
  async () => {
    const folder = realPath("node/replica_cmds");
    const { code, json } = await run("verify", folder, "--json");
    // One noop with its response, 2 + 4 + 7 stated signers, and 1 + 3 inner signatures.
    expect([code, json.checks.signers, json.given]).toEqual([0, all(18), { signersForVaults: 3 }]);
    expect((await run("verify", folder, "--chain", "Testnet")).code).toBe(1);
  },
);

test("files that allow no check are an error, never a success", async () => {
  const folder = writeFiles({ "notes.md": "# Notes", "other.json": '{"a":1}' });
  expect(await run("verify", folder)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Nothing in .* can be checked/),
  });
  expect(await run("verify", join(folder, "other.json"))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/no kind that verify knows/),
  });
});
