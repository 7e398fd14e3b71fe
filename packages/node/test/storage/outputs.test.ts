import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { tradeRecords } from "@hl-replica/protocol";
import { expect, test, vi } from "vitest";
import { realLines, realPath, realTest } from "../../../protocol/test/real-data.ts";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { limit, run } from "../program.ts";
import { Devnet, USDC } from "../sdk/devnet.ts";
import { deployDex } from "../sdk/hip3.ts";
import { seeded } from "./crash-load.ts";
import { filesIn, pathsOf, recordsOf, textOf } from "./data-files.ts";
import { openNode, storageFrom, WRITE_FLAGS } from "./nodes.ts";
import { advanceToHour, alice, bob, HOUR, trade } from "./trading.ts";

const BOTH_LAYOUTS = ["--batch-by-block", "--stream-with-block-info"];
const L4 = "node/l4_btc_985148181";
const parsed = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
const eventsOf = (lines) => lines.flatMap(({ events }) => events);

/** Makes every kind of event that the real files hold, in the hour after 09:00. Gives the date. */
async function writeChain(dir, flags) {
  const node = await openNode(dir, flags);
  const time = await advanceToHour(node, 9);
  const [maker, taker] = [node.client(alice), node.client(bob)];
  await maker.order(limit("sell", "2", "3000", "Alo", { c: `0x${"1".repeat(32)}` }));
  await taker.order(limit("buy", "1", "3000", "Ioc"));
  await maker.cancel({ cancels: [{ a: 1, o: 1 }] });
  await maker.sendAsset({
    destination: bob.address,
    sourceDex: "spot",
    destinationDex: "spot",
    token: USDC,
    amount: "5",
  });
  await maker.twapOrder({ twap: { a: 0, b: true, s: "0.1", r: false, m: 10, t: false } });
  await node.close();
  return new Date(time).toISOString().slice(0, 10).replaceAll("-", "");
}

/** The keys in their order, at every depth. A list shows each kind of item once. */
function keysOf(value) {
  if (value === null || typeof value !== "object") return "";
  if (Array.isArray(value)) return `[${[...new Set(value.map(keysOf))]}]`;
  return `{${Object.entries(value).map(([key, part]) => key + keysOf(part))}}`;
}

function expectKeysAmong(records, realRecords) {
  const known = new Set(realRecords.map(keysOf));
  expect(records.length).toBeGreaterThan(0);
  expect(records.map(keysOf).filter((keys) => !known.has(keys))).toEqual([]);
}

test.each([
  ["--write-trades", ["node_trades/hourly"]],
  ["--write-trades --write-fills", ["node_fills/hourly", "node_twap_statuses"]],
  ["--write-order-statuses", ["node_order_statuses/hourly"]],
  ["--write-raw-book-diffs --stream-with-block-info", ["node_raw_book_diffs_streaming/hourly"]],
  ["--write-misc-events", ["misc_events/hourly"]],
  [
    "--write-hip3-oracle-updates --write-system-and-core-writer-actions --batch-by-block",
    ["hip3_oracle_updates_by_block/hourly", "system_and_core_writer_actions_by_block/hourly"],
  ],
])("%s writes the official folders, and an hour's name is not padded", async (flags, folders) => {
  const dir = tempFolder();
  const date = await writeChain(dir, flags.split(" "));
  const files = filesIn(join(dir, "data"));
  expect(files.filter((file) => file.endsWith(`/${date}/9`))).toEqual(
    ["evm_block_and_receipts/hourly", ...folders].map((folder) => `${folder}/${date}/9`),
  );
  expect(readdirSync(join(dir, "data"))).toHaveLength(folders.length + 2);
  expect(files).toContainEqual(
    expect.stringMatching(/^replica_cmds\/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ\/\d{8}\/1$/),
  );
});

realTest(
  "folders, envelopes and events have the names and key order of mainnet's files",
  async () => {
    const [real, dir] = [tempFolder(), tempFolder()];
    for (const layout of ["by_block", "streaming"]) {
      const archive = realPath(`${L4}/${layout}_btc_985148182_985148232.tar.gz`);
      execFileSync("tar", ["xzf", archive, "--strip-components=1", "-C", real]);
    }
    const date = await writeChain(dir, [...WRITE_FLAGS, ...BOTH_LAYOUTS]);
    const realFiles = filesIn(join(real, "data"));
    expect(realFiles).toHaveLength(6);
    const moreFills = eventsOf(
      realLines("node/fills/node_fills_by_block_777010829_777011828.jsonl").map((line) =>
        JSON.parse(line),
      ),
    );

    for (const file of realFiles) {
      const theirs = parsed(readFileSync(join(real, "data", file), "utf8"));
      const ours = parsed(
        readFileSync(join(dir, "data", file.replace("20260505/17", `${date}/9`)), "utf8"),
      );
      const envelope = (line) =>
        JSON.stringify({ ...line, block_number: 0, events: 0 }).replace(/\d/g, "0");
      expect(new Set(ours.map(envelope))).toEqual(new Set([envelope(theirs[0])]));
      expectKeysAmong(eventsOf(ours), [...eventsOf(theirs), ...moreFills]);
    }

    const sends = eventsOf(recordsOf(dir, "misc_events_by_block")).filter(
      ({ inner }) => inner.LedgerUpdate,
    );
    expectKeysAmong(
      sends,
      JSON.parse(realLines("node/misc_events/misc_events_1030773868.jsonl")[0]).events,
    );

    const [realBlock] = realLines("node/replica_cmds/block_1189931524_trimmed.jsonl");
    const block = recordsOf(dir, "replica_cmds").find((line) => line.resps.Full.length > 0);
    const levels = ({ abci_block: head, ...line }) => {
      const [[, bundle]] = head.signed_action_bundles;
      const [[, [response]]] = line.resps.Full;
      return [line, head, head.hardfork, bundle, response].map((part) => Object.keys(part));
    };
    expect(levels(block)).toEqual(levels(JSON.parse(realBlock)));

    const l4 = JSON.parse(gunzipSync(readFileSync(realPath(`${L4}/snapshot_985148181.json.gz`))));
    const node = await openNode(dir);
    await node.client(alice).order(limit("buy", "1", "2900"));
    const [, books] = await l4Snapshot(node, dir);
    expectKeysAmong(new Map(books).get("ETH")[0], l4[1][0][1][0]);
  },
);

realTest("a trade's record has the keys of mainnet's, and is made from its two fills", async () => {
  const lines = realLines("node/trades/node_trades_20250624.jsonl");
  const dir = tempFolder();
  await writeChain(dir, ["--write-trades"]);
  expectKeysAmong(recordsOf(dir, "node_trades"), parsed(lines.join("\n")));

  // No real file has both forms of one trade, so the fills are made from the real records.
  for (const line of lines) {
    const { coin, side, time, px, sz, hash, side_info: sides } = JSON.parse(line);
    const fills = sides.map(({ user, start_pos, oid, twap_id, cloid }, at) => {
      const own = { side: "BA"[at], crossed: side === "BA"[at], dir: ["Buy", "Sell"][at] };
      const ids = { hash, oid, tid: 1, twapId: twap_id, ...(cloid && { cloid }) };
      return [user, { coin, px, sz, startPosition: start_pos, ...own, ...ids }];
    });
    expect(JSON.stringify(tradeRecords(fills, time))).toBe(`[${line}]`);
  }
});

realTest(
  "each pair of real fills gives one trade, with the buyer first and the taker's side",
  () => {
    const blocks = realLines("node/fills/node_fills_by_block_777010829_777011828.jsonl").map(
      (line) => JSON.parse(line),
    );
    const trades = blocks.flatMap(({ events, block_time }) => tradeRecords(events, block_time));
    const expected = blocks.flatMap(({ events, block_time: time }) =>
      events
        .filter(([, fill]) => fill.side === "B")
        .map(([buyer, { tid, coin, px, sz, crossed }]) => {
          const [seller] = events.find(([, fill]) => fill.tid === tid && fill.side === "A");
          const side_info = [{ user: buyer }, { user: seller }];
          return { coin, side: crossed ? "B" : "A", time, px, sz, side_info };
        }),
    );
    expect(trades).toHaveLength(7282 / 2);
    expect(trades).toMatchObject(expected);
  },
);

test("the three layouts hold the same events, and verify passes on them", async () => {
  const [dir, plain] = [tempFolder(), tempFolder()];
  await writeChain(dir, [...WRITE_FLAGS, ...BOTH_LAYOUTS]);
  const { json } = await run("replay", dir, "--data-dir", plain, ...WRITE_FLAGS, "--json");
  for (const kind of [
    "node_fills",
    "node_twap_statuses",
    "node_order_statuses",
    "node_raw_book_diffs",
    "misc_events",
  ]) {
    const [byBlock, streaming] = [
      recordsOf(dir, `${kind}_by_block`),
      recordsOf(dir, `${kind}_streaming`),
    ];
    const events = recordsOf(plain, kind);
    expect(events.length).toBeGreaterThan(0);
    expect(eventsOf(byBlock)).toEqual(events);
    expect(streaming.map((line) => line.events)).toEqual(events.map((event) => [event]));
    expect(byBlock.map((line) => line.block_number)).toEqual(
      Array.from({ length: json.height }, (_, at) => at + 1),
    );
  }

  const verified = await run("verify", dir, "--json");
  expect(verified.code, verified.stderr).toBe(0);
  expect(
    Object.values(verified.json.checks).filter(({ total }) => total > 0).length,
  ).toBeGreaterThan(3);
});

test("a deployer's prices reach hip3_oracle_updates", async () => {
  const dir = tempFolder();
  const node = await openNode(dir, ["--write-hip3-oracle-updates"]);
  const { deployer, dex, coin } = await deployDex(new Devnet(node));
  const [oraclePxs, marks, externalPerpPxs] = ["100.5", "100.25", "100.75"].map((px) => [
    [coin, px],
  ]);
  await deployer.perpDeploy({ setOracle: { dex, oraclePxs, markPxs: [marks], externalPerpPxs } });
  await node.close();
  expect(
    recordsOf(dir, "hip3_oracle_updates").filter((one) => one.update_class === "Deployer"),
  ).toMatchObject([
    {
      mark_px_inputs: marks,
      spot_px_inputs: oraclePxs,
      external_perp_px_inputs: externalPerpPxs,
      oracle_pxs: { coin_to_oracle_px: [[coin, { px: "100.5" }]] },
    },
  ]);
});

test.each([
  ["actions", 3, false],
  ["actions-and-responses", 3, true],
  ["recent-actions", 2, false],
])("after three runs the style %s has %i files of blocks", async (style, files, hasResponses) => {
  const dir = tempFolder();
  for (let runs = 1; runs <= 3; runs++) {
    const node = await openNode(dir, ["--replica-cmds-style", style]);
    await trade(node);
    expect(await node.query({ type: "userFills", user: bob.address })).toHaveLength(runs);
    await node.close();
  }
  expect(pathsOf(dir, "replica_cmds")).toHaveLength(files);
  const lines = recordsOf(dir, "replica_cmds");
  expect(new Set(lines.map(({ resps }) => resps !== null))).toEqual(new Set([hasResponses]));
});

test("without buffering a line is in its file when the answer comes, and with it soon after", async () => {
  const [direct, buffered] = [tempFolder(), tempFolder()];
  const first = await openNode(direct, ["--write-fills", "--disable-output-file-buffering"]);
  for (let trades = 1; trades <= 5; trades++) {
    await trade(first);
    expect(recordsOf(direct, "node_fills")).toHaveLength(2 * trades);
  }

  // While the clock stands still, no line has waited long enough.
  const second = await openNode(buffered, ["--write-fills"]);
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now());
  try {
    await trade(second);
    expect(textOf(buffered, "node_fills")).toBe("");
  } finally {
    clock.mockRestore();
  }
  await expect.poll(() => recordsOf(buffered, "node_fills").length, { timeout: 60_000 }).toBe(2);
});

test("each run writes the streams that it asks for, and leaves the others as they are", async () => {
  const dir = tempFolder();
  const runs = {
    1: "--write-fills",
    2: "--write-trades",
    3: "--write-fills --batch-by-block",
    4: "--write-fills",
  };
  for (const [sz, flags] of Object.entries(runs)) {
    const node = await openNode(dir, flags.split(" "));
    await trade(node, sz);
    await node.close();
  }
  const sizes = (fills) => fills.map(([, { sz }]) => sz);
  expect(sizes(recordsOf(dir, "node_fills"))).toEqual(["1.0", "1.0", "4.0", "4.0"]);
  expect(recordsOf(dir, "node_trades")).toMatchObject([{ sz: "2.0" }]);
  expect(sizes(eventsOf(recordsOf(dir, "node_fills_by_block")))).toEqual(["3.0", "3.0"]);
});

test("a flag that needs a data directory says so", () => {
  expect(() => storageFrom(null, ["--write-fills"])).toThrow("--write-fills needs --data-dir");
});

async function l4Snapshot(node, dir) {
  const outPath = join(dir, "out.json");
  const request = { type: "l4Snapshots", includeUsers: true };
  await node.query({ type: "fileSnapshot", request, outPath, includeHeightInOutput: true });
  return JSON.parse(readFileSync(outPath, "utf8"));
}

test("an L4 snapshot and the statuses and diffs after it give the next snapshot", async () => {
  const dir = tempFolder();
  const node = await openNode(dir, [...WRITE_FLAGS, "--batch-by-block"]);
  const int = seeded(1);
  async function play(actions) {
    for (let action = 0; action < actions; action++) {
      const account = [alice, bob][int(0, 1)];
      const client = node.client(account);
      const [own] = await node.query({ type: "openOrders", user: account.address });
      const order = limit(
        int(0, 1) ? "buy" : "sell",
        String(int(1, 9) / 10),
        String(int(2996, 3004)),
      );
      const kind = own ? int(1, 8) : 8;
      if (kind === 1) await client.cancel({ cancels: [{ a: 1, o: own.oid }] });
      else if (kind === 2)
        await client.modify({ oid: own.oid, order: order.orders[0] }).catch(() => {});
      else await client.order(order);
    }
  }
  await play(30);
  const [from, before] = await l4Snapshot(node, dir);
  await play(30);
  await node.dev({ type: "advanceTime", ms: HOUR });
  await play(30);
  const [to, after] = await l4Snapshot(node, dir);
  await node.close();

  const between = (stream) =>
    eventsOf(recordsOf(dir, stream).filter(({ block_number: at }) => at > from && at <= to));
  const opened = between("node_order_statuses_by_block").filter(({ status }) => status === "open");
  const orders = new Map(
    new Map(before)
      .get("ETH")
      .flat()
      .map((entry) => [entry[1].oid, entry]),
  );
  const diffs = between("node_raw_book_diffs_by_block");
  for (const { user, oid, raw_book_diff: diff } of diffs) {
    const order = orders.get(oid)?.[1] ?? opened.find((status) => status.order.oid === oid).order;
    if (diff === "remove") orders.delete(oid);
    else orders.set(oid, [user, { ...order, sz: diff.new?.sz ?? diff.update.newSz }]);
  }
  const side = (letter, sign) =>
    [...orders.values()]
      .filter(([, order]) => order.side === letter)
      .sort(([, a], [, b]) => sign * (a.limitPx - b.limitPx));
  expect([side("B", -1), side("A", 1)]).toEqual(new Map(after).get("ETH"));
  expect(new Set(diffs.map(({ raw_book_diff: diff }) => keysOf(diff))).size).toBe(3);
});
