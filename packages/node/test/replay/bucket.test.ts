import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { replicaFiles } from "@hl-replica/storage";
import { expect, test, vi } from "vitest";
import { LZ4, needsLz4 } from "../../../protocol/test/lz4-program.ts";
import {
  awsEnv,
  madeUpBucket,
  startMinio,
  startProxy,
  useAwsEnv,
} from "../../../storage/test/s3-servers.ts";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { openNode } from "../storage/nodes.ts";
import { mine, trade } from "../storage/trading.ts";
import { replayHere, running, STORED, spawnReplay, storedLines } from "./commands.ts";

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const costIn = ({ logs }) => logs.find(({ msg }) => msg.startsWith("you pay"));

/** Its lines, and the height and app hash that the node itself ended with. */
async function devnetChain() {
  const dir = tempFolder();
  const node = await openNode(dir);
  for (let round = 0; round < 10; round++) {
    await trade(node);
    await mine(node, 125);
  }
  const { height, appHash } = await node.health();
  await node.close();
  const texts = (await replicaFiles(dir)).map((file) => readFileSync(file, "utf8"));
  const lines = texts.join("").split(/(?<=\n)/);
  return { genesis: join(dir, "genesis.json"), lines: lines.slice(0, height), height, appHash };
}

/**
 * Two restart folders that overlap. The first has a block a key, the lz4 program's defaults and a torn
 * last line. The second has linked blocks, no heights, and one key that is several LZ4 blocks long.
 */
function inBucketLayout(lines) {
  const [first, second] = [{}, {}];
  for (let height = 1; height <= 600; height++) {
    const line = lines[height - 1];
    first[`replica_cmds/2026-01-01T00:00:00Z/20260101/${height}`] =
      height < 600 ? line : line.slice(0, 50);
  }
  const bare = lines.map((line) => line.replace(/,"height":\d+}\n/, "}\n"));
  for (let height = 590; height <= 1010; height++) {
    const content = bare.slice(height - 1, height < 1010 ? height : undefined).join("");
    second[`replica_cmds/2026-01-02T00:00:00Z/20260102/${height}`] = content;
  }
  expect(Object.values(second).at(-1).length).toBeGreaterThan(65_536);
  const packed = (files, flags) => {
    const [cwd, names] = [writeFiles(files), Object.keys(files)];
    execFileSync(LZ4, ["-q", "-m", ...flags, ...names], { cwd });
    return names.map((name) => [`${name}.lz4`, readFileSync(join(cwd, `${name}.lz4`))]);
  };
  return Object.fromEntries([...packed(first, []), ...packed(second, ["-B4", "-BD"])]);
}

test("a chain in MinIO replays to its hash over 1,021 keys, dropped connections, a kill and Ctrl-C", async (context) => {
  needsLz4(context);
  const minio = await startMinio(context);
  const { genesis, lines, height, appHash } = await devnetChain();
  const objects = inBucketLayout(lines);
  expect(Object.keys(objects)).toHaveLength(1021);
  await minio.fill("node-data", objects);

  const proxy = await startProxy(minio.url);
  const source = ["s3://node-data", "--s3-endpoint", proxy.url];
  const cache = join(tempFolder(), "cache");
  const flags = [...source, "--genesis", genesis, "--cache", cache];
  const resumable = [...flags, "--checkpoint", tempFolder()];
  const reads = () => proxy.requests.filter(({ key }) => key !== "");
  const heightOf = ({ key }) => Number(/(\d+)\.lz4$/.exec(key)?.[1]);
  const holdFrom = (first) => (seen) => (heightOf(seen) >= first ? "hold" : null);
  const until = (condition) => vi.waitUntil(condition, { timeout: 60_000 });

  const { json: plan } = await replayHere(...flags, "--dry-run");
  const bytes = sum(Object.values(objects).map(({ length }) => length));
  expect(plan.download).toEqual({ objects: 1021, bytes, cachedBytes: 0 });
  expect(existsSync(cache)).toBe(false);
  expect(proxy.requests.map(({ query }) => query.has("continuation-token"))).toEqual([false, true]);

  proxy.fault = holdFrom(300);
  const killed = spawnReplay([...resumable, "--checkpoint-every", "1ms"], awsEnv());
  await until(() => killed.logs().some(({ msg }) => msg === "saved a checkpoint"));
  expect(costIn(await killed.stop("SIGKILL"))).toMatchObject({ objects: 1021, bytes });

  proxy.fault = holdFrom(500);
  const interrupted = spawnReplay(resumable, awsEnv());
  await until(() => reads().some((seen) => heightOf(seen) === 515));
  const stopped = await interrupted.stop("SIGINT");
  expect([stopped.signal, stopped.logs.at(-1)]).toMatchObject([
    "SIGINT",
    { msg: "saved a checkpoint", height: 499 },
  ]);
  expect(stopped.logs.map(({ msg }) => msg)).toContain("going on from the checkpoint");

  // The second page of the listing, and the long object twice.
  const drops = { list: 1, 1010: 2 };
  proxy.fault = (seen) => {
    const name = seen.query.has("continuation-token") ? "list" : heightOf(seen);
    return drops[name]-- > 0 ? "drop" : null;
  };
  const readsBefore = reads().length;
  const resumed = await spawnReplay(resumable, awsEnv()).ended;
  expect([resumed.code, resumed.json]).toMatchObject([
    0,
    { blocks: height, height, appHash, matched: resumed.json.actions },
  ]);
  const lastReads = reads().slice(readsBefore);
  expect(costIn(resumed)).toMatchObject({
    objects: 522,
    bytes: sum(lastReads.map(({ sent }) => sent)),
  });
  const [whole, ...rests] = lastReads.filter((seen) => heightOf(seen) === 1010);
  expect(rests.map(({ headers }) => Number.parseInt(headers.range.slice(6), 10))).toEqual([
    whole.sent,
    whole.sent + rests[0].sent,
  ]);
  expect(resumed.logs.filter(({ level }) => level === "warn").map(({ cause }) => cause)).toEqual(
    expect.arrayContaining([expect.stringMatching(/20260101\/600\.lz4:1: the file is cut off/)]),
  );
  expect(reads().every(({ headers }) => /^"\w{32}"$/.test(headers["if-match"]))).toBe(true);
  const payers = new Set(proxy.requests.map(({ headers }) => headers["x-amz-request-payer"]));
  expect([...payers]).toEqual(["requester"]);

  const readsAtEnd = reads().length;
  const unbroken = await replayHere(...flags);
  expect(unbroken.json).toEqual(resumed.json);
  expect([costIn(unbroken).bytes, reads().length]).toEqual([0, readsAtEnd]);

  const direct = ["--s3-endpoint", minio.url];
  await expect(replayHere("s3://no-such", ...direct)).rejects.toThrow(/there is no such bucket/);
  useAwsEnv({ ...awsEnv(), AWS_SECRET_ACCESS_KEY: "mistyped" });
  await expect(replayHere("s3://node-data", ...direct)).rejects.toThrow(/not accept the cred/);
}, 240_000);

async function storedBucket(firsts, last = STORED.height) {
  const contents = firsts.map((first, at) => [
    `replica_cmds/a/20260101/${first}`,
    storedLines(first, (firsts[at + 1] ?? last + 1) - 1),
  ]);
  const bucket = await madeUpBucket(Object.fromEntries(contents));
  useAwsEnv();
  const replay = (...flags) => replayHere("s3://blocks", "--s3-endpoint", bucket.url, ...flags);
  const keysRead = () => bucket.reads.map((read) => Number(/\/(\d+) /.exec(read)[1])).sort();
  return Object.assign(bucket, { replay, keysRead });
}

test("a range costs only the files that it needs, and the cost is said before they are read", async () => {
  const bucket = await storedBucket([1, 100, 200, 300, 400]);
  const { replay, keysRead, objects } = bucket;
  const saidAtRead = [];
  bucket.intercept = ({ headers }) => {
    if (headers.range) saidAtRead.push(costIn(running) !== undefined);
  };
  const result = await replay("--snapshot", STORED.snapshotAt200, "--from", 310, "--to", 399);
  expect(result.json).toMatchObject({ firstHeight: 310, height: 399, blocks: 90, mismatched: 0 });
  expect(keysRead()).toEqual([200, 300]);
  const bytes = sum([200, 300].map((at) => objects[`replica_cmds/a/20260101/${at}`].length));
  expect(costIn(result)).toMatchObject({ objects: 2, bytes, cachedBytes: 0 });
  expect(costIn(result).msg).toContain(`(${bytes} bytes) of 2 objects`);
  expect(saidAtRead).toEqual([true, true]);
});

test("without a state, a range is checked from its own files", async () => {
  const { replay, keysRead } = await storedBucket([100, 200, 300, 400]);
  const { json } = await replay("--from", 200, "--to", 310);
  expect(json).toMatchObject({ stateless: true, firstHeight: 200, height: 310 });
  expect(keysRead()).toEqual([200, 300]);
});

test.each([
  [[1, 100, 400], ["--blocks-per-file", 100], /names, blocks 200 to 399 are missing. Stop before/],
  [[300], ["--snapshot", STORED.snapshotAt200], /names, blocks 201 to 299 are missing/],
  [[1], ["--genesis", "no-such.json"], /no-such\.json: cannot read it/],
  [[1], ["--events", "no-such"], /no-such: cannot open it/],
  [[1], ["--chain", "Mainnet"], /--chain and --spot-meta are for/],
  [[1], ["--s3-endpoint", "http://key:secret@127.0.0.1:9"], /^(?!.*secret).*cannot have a user/],
  [[1], ["--s3-endpoint", "127.0.0.1:9"], /127.0.0.1:9 is no URL/],
  [[], [], /s3:\/\/blocks holds no block/],
])("files %j with %j are refused before anything is paid for", async (firsts, flags, message) => {
  const { replay, reads } = await storedBucket(firsts);
  await expect(replay(...flags)).rejects.toThrow(message);
  expect(reads).toEqual([]);
});
