import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { BlockLog, EventQueue, parseRedisUrl, streamFiles } from "@hl-replica/storage";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { freeAddresses } from "../../src/devnet/cluster.ts";
import { foundNetwork, openPeer } from "../networked/homes.ts";
import { run } from "../program.ts";
import { spawnNode } from "../storage/nodes.ts";
import { mine, trade } from "../storage/trading.ts";
import {
  delivered,
  exportingStorage,
  openExporter,
  PASSWORD,
  range,
  STREAM,
  startLossyProxy,
  startRedis,
  until,
  urlAt,
} from "./services.ts";

function linesIn(dir, folder) {
  const root = join(dir, "data");
  const text = streamFiles(root, folder).map((file) => readFileSync(join(root, file), "utf8"));
  return text
    .join("")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

const idsOf = (entries) => entries.map(({ id }) => id);
const idsFor = (first, last) => range(first, last).map((height) => `0-${height}`);

test("across a kill and a lost queue tail, the stream has each block once, as the output files do", async (context) => {
  const redis = await startRedis(context);
  const dir = tempFolder();
  const flags = [
    "--redis",
    redis.url,
    "--write-fills",
    "--batch-by-block",
    "--snapshot-interval",
    "5",
  ];
  const first = await openExporter(dir, flags);
  await trade(first, "1");
  await first.close();
  const [queue, earlier] = [join(dir, "event-queue"), tempFolder()];
  cpSync(queue, earlier, { recursive: true });

  const killed = spawnNode(["--data-dir", dir, ...flags]);
  const api = await killed.up;
  await trade(api, "2");
  await delivered(api, "redis");
  await redis.client.save();
  await redis.kill();
  await trade(api, "3");
  await mine(api, 12);
  await killed.stop("SIGKILL");
  // As a power cut could leave it: further back than the newest snapshots, and than Redis.
  rmSync(queue, { recursive: true });
  cpSync(earlier, queue, { recursive: true });

  await redis.start();
  const last = await openExporter(dir, flags);
  const { height, appHash } = await last.health();
  await delivered(last, "redis");
  await last.close();
  const entries = await redis.entries();
  const lines = linesIn(dir, "node_fills_by_block");
  expect(entries.map(({ id, time, node_fills }) => [id, time, JSON.parse(node_fills)])).toEqual(
    lines.map(({ block_number, block_time, events }) => [`0-${block_number}`, block_time, events]),
  );
  expect(lines.flatMap(({ events }) => events.map(([, { sz }]) => sz)).join(" ")).toBe(
    "1.0 1.0 2.0 2.0 3.0 3.0",
  );
  expect(entries[height - 1]).toMatchObject({
    version: "1",
    type: "block",
    height: `${height}`,
    app_hash: appHash,
  });
  expect(killed.log).not.toMatch(/s3cret/);
});

test("it goes on after lost replies, and after Redis has forgotten its end or everything", async (context) => {
  const redis = await startRedis(context);
  const proxy = await startLossyProxy(redis.port);
  const node = await openExporter(tempFolder(), ["--redis", proxy.url]);
  const expectWhole = async () => {
    await mine(node, 3);
    const { height } = await node.health();
    await until(async () => idsOf(await redis.entries()).slice(0, height)).toEqual(
      idsFor(1, height),
    );
  };
  proxy.losesReplies = 3;
  await until(() => mine(node, 1).then(() => proxy.losesReplies)).toBe(0);
  await expectWhole();

  await redis.client.save();
  await expectWhole();
  await redis.kill();
  await until(node.health).toMatchObject({
    isHealthy: true,
    exports: { redis: { isFailing: true } },
  });
  await redis.start();
  await expectWhole();

  await redis.client.flushall();
  await expectWhole();
  await until(node.health).toMatchObject({ exports: { redis: { isFailing: false } } });
});

test("a revert is an entry, after which heights repeat under larger ids", async (context) => {
  const redis = await startRedis(context);
  const flags = ["--redis", redis.url, "--redis-events", "replica_cmds, node_trades"];
  const node = await openExporter(tempFolder(), flags);
  const { id, height } = await node.dev({ type: "snapshot" });
  await trade(node, "1");
  await node.dev({ type: "revert", id });
  await trade(node, "2");
  await node.close();
  const entries = await redis.entries();
  const at = entries.findIndex(({ type }) => type === "revert");
  const sizesIn = (part) =>
    part.flatMap(({ node_trades }) => JSON.parse(node_trades).map(({ sz }) => sz));
  expect([sizesIn(entries.slice(0, at)), sizesIn(entries.slice(at + 1))]).toEqual([
    ["1.0"],
    ["2.0"],
  ]);
  expect(entries.slice(at, at + 2)).toMatchObject([
    { id: `1-${height}`, height: `${height}` },
    { id: `1-${height + 1}`, type: "block" },
  ]);
  expect(Object.keys(entries[0]).join()).toBe(
    "id,version,chain,type,height,time,app_hash,node_trades,replica_cmds",
  );
});

test("blocks that a devnet has lost and made anew are voided in the stream", async (context) => {
  const redis = await startRedis(context);
  const flags = ["--redis", redis.url];
  const [dir, shorter] = [tempFolder(), tempFolder()];
  await (await openExporter(dir, flags)).close();
  const kept = (await redis.entries()).length;
  cpSync(dir, shorter, { recursive: true, filter: (path) => !path.endsWith("event-queue") });
  const lost = await openExporter(dir, flags);
  await mine(lost, 5);
  await lost.close();
  const published = (await redis.entries()).length;

  cpSync(join(dir, "event-queue"), join(shorter, "event-queue"), { recursive: true });
  await (await openExporter(shorter, flags)).close();
  const made = linesIn(shorter, "replica_cmds").slice(kept);
  expect((await redis.entries()).slice(published)).toMatchObject([
    { id: `1-${kept}`, type: "revert" },
    ...made.map(({ abci_block: { time } }, at) => ({ id: `1-${kept + 1 + at}`, time })),
  ]);
});

test("the entries that a revert voids are durable before it is decided", async () => {
  const node = await openExporter(tempFolder(), [
    "--redis",
    urlAt((await freeAddresses(1))[0].port),
  ]);
  const { id } = await node.dev({ type: "snapshot" });
  const { height } = await node.dev({ type: "mine" });
  let [durable, atDecision] = [0, 0];
  const [{ sync }, { beginRewind }] = [EventQueue.prototype, BlockLog.prototype];
  onTestFinished(() => vi.restoreAllMocks());
  vi.spyOn(EventQueue.prototype, "sync").mockImplementation(async function () {
    await sync.call(this);
    durable = this.head.height;
  });
  vi.spyOn(BlockLog.prototype, "beginRewind").mockImplementation(function (waypoint) {
    atDecision = durable;
    return beginRewind.call(this, waypoint);
  });
  await node.dev({ type: "revert", id });
  expect(atDecision).toBeGreaterThanOrEqual(height);
});

test("an outage longer than the queue leaves a gap entry, and the stream keeps to its length", async (context) => {
  const redis = await startRedis(context);
  const flags = ["--redis", redis.url, "--redis-queue", "5KB", "--redis-length", "40"];
  const node = await openExporter(tempFolder(), flags);
  await delivered(node, "redis");
  await redis.client.save();
  await redis.kill();
  await mine(node, 50);
  const metrics = await (await fetch(`${node.url}/metrics`)).text();
  expect(Number(/^hl_event_queue_bytes (.*)/m.exec(metrics)[1])).toBeLessThanOrEqual(5000);
  await redis.start();
  await delivered(node, "redis");
  const entries = await redis.entries();
  // A block that comes just after the gap is published can push more out of the full queue.
  const [gap, ...after] = entries.slice(entries.findLastIndex(({ type }) => type === "gap"));
  expect(gap.type).toBe("gap");
  expect(idsOf(after)).toEqual(idsFor(Number(gap.height) + 1, Number(gap.height) + after.length));
  expect(node.logs).toContainEqual(
    expect.objectContaining({ level: 50, height: Number(gap.height) }),
  );
  await until(() => mine(node, 5).then(() => redis.client.xlen(STREAM))).toBe(40);
  await mine(node, 5);
  await delivered(node, "redis");
  expect(await redis.client.xlen(STREAM)).toBe(40);
});

test("the stream of another chain, or of a copy that went another way, is left alone", async (context) => {
  const redis = await startRedis(context);
  const flags = ["--redis", redis.url];
  const [dir, copy] = [tempFolder(), tempFolder()];
  await (await openExporter(dir, flags)).close();
  cpSync(dir, copy, { recursive: true });
  const owner = await openExporter(dir, flags);
  await trade(owner);
  await owner.close();
  const before = await redis.entries();

  // The copy makes other blocks while Redis is away.
  const offline = await openExporter(copy, ["--redis", urlAt(redis.port, "wrong-guess")]);
  await mine(offline, before.length);
  await until(offline.fault).toMatch(/^redis:\/\/127.0.0.1:\d+\/0: WRONGPASS/);
  await offline.close();
  expect(JSON.stringify(offline.logs)).not.toContain("wrong-guess");
  const rival = await openExporter(copy, flags);
  await until(rival.fault).toContain("belongs to another chain");
  await rival.close();

  const stranger = await openExporter(tempFolder(), flags);
  await until(stranger.fault).toContain("belongs to another chain. Delete it");
  expect(await redis.entries()).toEqual(before);
  await redis.client.del(STREAM);
  const height = await delivered(stranger, "redis");
  expect(idsOf(await redis.entries()).slice(0, height)).toEqual(idsFor(1, height));
});

test("two nodes of a network feed one stream", async (context) => {
  const redis = await startRedis(context);
  const {
    founders: [founder],
    newHome,
  } = await foundNetwork(1);
  const publishing = (node) =>
    openPeer({ ...node, data: exportingStorage(join(node.home, "hl"), ["--redis", redis.url]) });
  const validator = await publishing({ ...founder, takesSnapshot: false });
  const other = await publishing({ ...newHome([founder.listen]), takesSnapshot: false });
  await until(async () => (await other.health()).height).toBeGreaterThan(3);
  await delivered(other, "redis");
  await other.close();
  await validator.close();
  const entries = await redis.entries();
  expect(idsOf(entries)).toEqual(idsFor(1, Math.max(4, entries.length)));
  expect([...other.logs, ...validator.logs].filter(({ level }) => level >= 50)).toEqual([]);
});

test("a database that Redis lacks is a fault, and nothing goes to another", async (context) => {
  const redis = await startRedis(context);
  const node = await openExporter(tempFolder(), ["--redis", `${redis.url}/99`]);
  await until(node.fault).toContain("DB index is out of range");
  expect(await redis.client.dbsize()).toBe(0);
});

test("a URL's password is read, and never shown", async () => {
  expect(parseRedisUrl("rediss://bot:p%40ss@[::1]/2", "other")).toEqual({
    ...{ name: "rediss://[::1]:6379/2", host: "::1", port: 6379, db: 2, usesTls: true },
    ...{ username: "bot", password: "p@ss" },
  });
  expect(parseRedisUrl("redis://localhost", PASSWORD).password).toBe(PASSWORD);
  const dir = tempFolder();
  for (const url of [
    "http://:hunter2@localhost",
    "redis://:hunter2/x@localhost",
    "redis://localhost?password=hunter2",
  ])
    expect(() => exportingStorage(dir, ["--redis", url])).toThrow(
      /^--redis: Expected redis:(?!.*hunter2)/,
    );
  const { code, stderr } = await run(
    "devnet",
    "--data-dir",
    dir,
    "--rediss=redis://:hunter2@127.0.0.1:1",
  );
  expect([code, stderr.includes("hunter2"), readdirSync(dir)]).toEqual([2, false, []]);
});

test.each([
  [null, "--redis redis://localhost", "--redis needs --data-dir"],
  ["d", "--redis-length 5", "--redis-length needs --redis"],
  [
    "d",
    "--redis redis://localhost --redis-events fills",
    "Expected some of node_trades,node_fills",
  ],
  ["d", "--s3-region x", "--s3-region needs --archive"],
  ["d", "--archive folder", "folder is not of the form s3://BUCKET/PREFIX"],
  ["d", "--archive s3://bucket --replica-cmds-style recent-actions", "--archive needs every block"],
])("with the directory %s, %s is refused", (dir, flags, message) => {
  expect(() => exportingStorage(dir, flags.split(" "))).toThrow(message);
});
