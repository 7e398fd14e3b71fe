import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { wire } from "@hl-replica/consensus";
import { Archive, listSnapshots, replicaFiles } from "@hl-replica/storage";
import { pino } from "pino";
import { expect, onTestFinished, test } from "vitest";
import { refuse, serve, startMinio } from "../../../storage/test/s3-servers.ts";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { startFollowing } from "../../src/follow/follow.ts";
import { certificate } from "../../src/networked/archived-proofs.ts";
import { catchesUp, foundNetwork, openPeer, rest } from "../networked/homes.ts";
import { run, wallet } from "../program.ts";
import { openNode, spawnNode } from "../storage/nodes.ts";
import { mine, trade } from "../storage/trading.ts";
import { delivered, exportingStorage, openExporter, until } from "./services.ts";

const URL_OF_ARCHIVE = "s3://chains/one";
const MIB = 1024 * 1024;

/** MinIO behind a proxy, which refuses the requests that `gate.refuses` picks. */
async function startBucket(context) {
  const minio = await startMinio(context);
  await minio.fill("chains", {});
  const gate = { refuses: () => false, passed: [] };
  const { url: endpoint } = await serve((incoming, outgoing) => {
    const { method, headers, url } = incoming;
    if (gate.refuses(`${method} ${url}`))
      return incoming.resume().on("end", () => refuse(outgoing, 503, "SlowDown"));
    gate.passed.push(`${method} ${url}`);
    const onward = request(minio.url + url, { method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(onward.on("error", () => outgoing.destroy()));
  });
  const place = { url: URL_OF_ARCHIVE, endpoint };
  const archive = await Archive.open(place, { retries: 0, stallMs: 100_000, onRetry() {} });
  onTestFinished(() => archive.close());
  const read = (path) => archive.read(path, 100 * MIB);
  const paths = async (folder) =>
    (await archive.list(folder, { limit: 1000 })).map(({ key }) => key.slice("one/".length));
  const index = async () => JSON.parse((await read("archive.json")) ?? "{}");
  const flags = [
    "--archive",
    URL_OF_ARCHIVE,
    "--s3-endpoint",
    endpoint,
    "--archive-interval",
    "200ms",
  ];
  return { archive, gate, place, flags, read, paths, index };
}

const heightIn = (path) => Number(/(\d+)\.\w+$/.exec(path)[1]);

test("through an outage, retention, a kill and a revert, the archive replays to the node's hash", async (context) => {
  const bucket = await startBucket(context);
  const dir = tempFolder();
  const flags = [...bucket.flags, "--snapshot-interval", "10", "--retain-size", "0KB"];
  const onDisk = () => listSnapshots(join(dir, "data")).map(({ height }) => height);

  // Blocks reach the bucket, but the index that would count them does not.
  const killed = spawnNode(["--data-dir", dir, ...flags]);
  const api = await killed.up;
  await delivered(api, "archive");
  bucket.gate.refuses = (line) => /^PUT .*archive\.json/.test(line);
  await trade(api);
  await until(api.health).toMatchObject({ exports: { archive: { isFailing: true } } });
  await killed.stop("SIGKILL");

  bucket.gate.refuses = () => true;
  const node = await openExporter(dir, flags);
  await mine(node, 45);
  expect(onDisk().slice(0, 4)).toEqual([10, 20, 30, 40]);
  expect(heightIn(`${(await replicaFiles(dir))[0]}.gz`)).toBe(1);
  await until(node.fault).toContain("SlowDown");
  bucket.gate.refuses = () => false;
  await delivered(node, "archive");
  await until(() => mine(node, 1).then(() => onDisk()[0])).toBeGreaterThan(30);

  const { id, height: saved } = await node.dev({ type: "snapshot" });
  await trade(node, "2");
  await mine(node, 10);
  await until(async () => (await bucket.index()).height).toBe(saved);
  await node.dev({ type: "revert", id });
  await trade(node, "3");
  const { height, appHash } = await node.health();
  await node.close();

  const genesis = join(dir, "genesis.json");
  expect(await bucket.read("genesis.json")).toEqual(readFileSync(genesis));
  const source = [URL_OF_ARCHIVE, "--s3-endpoint", bucket.place.endpoint, "--to", `${height}`];
  const { json } = await run("replay", ...source, "--genesis", genesis, "--json");
  expect(json).toMatchObject({ blocks: height, height, appHash, mismatched: 0 });
  const snapshots = await bucket.paths("periodic_abci_states/");
  expect(
    snapshots
      .map(heightIn)
      .sort((a, b) => a - b)
      .slice(0, 4),
  ).toEqual([10, 20, 30, 40]);
  const [kept] = listSnapshots(join(dir, "data"));
  const copy = snapshots.find((path) => heightIn(path) === kept.height);
  expect((await bucket.read(copy)).equals(readFileSync(kept.path))).toBe(true);

  const before = await bucket.paths("");
  const stranger = await openExporter(tempFolder(), flags);
  await until(stranger.fault).toBe("s3://chains/one/ holds another chain. Name another prefix.");
  await stranger.close();
  expect(await bucket.paths("")).toEqual(before);

  // A long object that breaks off shows nothing, and goes on with the part that failed.
  const big = randomBytes(17 * MIB);
  async function* content() {
    yield big;
  }
  bucket.gate.refuses = (line) => line.includes("partNumber=2");
  await expect(bucket.archive.upload("big", content())).rejects.toThrow("SlowDown");
  expect(await bucket.read("big")).toBeNull();
  bucket.gate.refuses = () => false;
  await bucket.archive.upload("big", content());
  const parts = bucket.gate.passed.flatMap((line) => /partNumber=(\d)/.exec(line)?.[1] ?? []);
  expect([parts, (await bucket.read("big")).equals(big)]).toEqual([["1", "2", "3"], true]);
});

test("a follower that began at a snapshot is archived, although it has no genesis", async (context) => {
  const bucket = await startBucket(context);
  const followed = tempFolder();
  const source = await openNode(followed, ["--snapshot-interval", "4"]);
  await mine(source, 4);
  await trade(source);
  const { height, appHash } = await source.health();
  await source.close();

  const [snapshot] = listSnapshots(join(followed, "data"));
  const { dir: dataDir, options: storage } = exportingStorage(tempFolder(), bucket.flags);
  const follower = await startFollowing({
    ...{ followed, snapshotFile: snapshot.path, genesisFile: null, chain: null, dataDir, storage },
    serve: { host: "127.0.0.1", port: 0, snapshotFolders: [], upstream: null },
    log: pino({ level: "silent" }),
    onHalt() {},
  });
  onTestFinished(() => follower.close());
  await until(bucket.index).toMatchObject({ firstHeight: 5, snapshotHeight: 4 });
  await until(async () => (await bucket.index()).height).toBeGreaterThanOrEqual(height);
  const from = [URL_OF_ARCHIVE, "--s3-endpoint", bucket.place.endpoint, "--to", `${height}`];
  const { json } = await run("replay", ...from, "--snapshot", snapshot.path, "--json");
  expect(json).toMatchObject({ height, appHash, mismatched: 0 });
});

test("a replica starts from the archive with no peer, believes only what is signed, and goes on from peers", async (context) => {
  const bucket = await startBucket(context);
  const { founders, newHome } = await foundNetwork(1, { staking: { epochRounds: 2 } });
  const [founder] = founders;
  const archiving = (interval) =>
    exportingStorage(join(founder.home, "hl"), [...bucket.flags, "--snapshot-interval", interval]);
  const first = await openPeer({ ...founder, data: archiving("5") });
  // The validator set changes once before the snapshot, and once in the blocks after it.
  async function changeSet(node, epoch) {
    const stake = { validator: founder.signer, wei: 500e8, isUndelegate: false };
    await node.client(wallet(1 + epoch)).tokenDelegate(stake);
    await until(node.health).toMatchObject({ epoch, lag: 0 });
    return (await node.health()).height;
  }
  const changedAt = await changeSet(first, 1);
  await until(async () => (await bucket.index()).certifiedHeight ?? 0).toBeGreaterThan(changedAt);
  await first.close();
  const second = await openPeer({ ...founder, data: archiving("100000") });
  await changeSet(second, 2);
  const trader = wallet(0);
  const oid = await rest(second.client(trader));
  await second.close();
  const index = await bucket.index();
  expect(index.height).toBeGreaterThan(index.certifiedHeight);

  const start = (home = newHome([founder.listen]).home, changes = {}) =>
    openPeer({ home, fromArchive: bucket.place, ...changes });
  const { home } = newHome([founder.listen]);
  const replica = await start(home);
  const { height, appHash, epoch, peers, mode } = await replica.health();
  expect([height, appHash, epoch, peers, mode]).toEqual([
    index.height,
    index.lastBlock.split(" ")[1],
    2,
    0,
    "nonValidator",
  ]);
  expect(replica.logs).toContainEqual(
    expect.objectContaining({ msg: "took a snapshot", height: index.certifiedHeight }),
  );
  expect(await replica.query({ type: "openOrders", user: trader.address })).toMatchObject([
    { oid },
  ]);
  const whole = await start(undefined, { takesSnapshot: false });
  expect(await whole.health()).toMatchObject({ height, appHash });
  await whole.close();

  const withChanged = async (path, change, check) => {
    const bytes = await bucket.read(path);
    await bucket.archive.write(path, change(Buffer.from(bytes)));
    await check();
    await bucket.archive.write(path, bytes);
  };
  const flipAt = (at) => (bytes) =>
    bytes.fill(bytes.at(at) ^ 1, bytes.length + at, bytes.length + at + 1);
  const snapshot = (await bucket.paths("periodic_abci_states/")).find(
    (path) => heightIn(path) === index.certifiedHeight,
  );
  await withChanged(snapshot, flipAt(-1), () =>
    expect(start()).rejects.toThrow("is not the one that the validators signed"),
  );
  await withChanged(`certificates/${index.certifiedHeight}.bin`, flipAt(-10), () =>
    expect(start()).rejects.toThrow(/certificates\/\d+\.bin: .*[sS]ign/),
  );
  await withChanged(
    `certificates/${index.certifiedHeight}.bin`,
    (bytes) => wire.encode(certificate, { ...wire.decode(certificate, bytes), handovers: [] }),
    () => expect(start()).rejects.toThrow(/certificates\/\d+\.bin: .*[eE]poch/),
  );
  const lastBlocks = (await bucket.paths("client_blocks/")).at(-1);
  await withChanged(
    lastBlocks,
    (bytes) => gzipSync(flipAt(-10)(gunzipSync(bytes))),
    async () => {
      const wary = await start();
      expect((await wary.health()).height).toBeLessThan(index.height);
      expect(wary.logs.find(({ msg }) => msg.startsWith("cannot use")).cause).toContain(lastBlocks);
      await wary.close();
    },
  );
  const elsewhere = { fromArchive: { ...bucket.place, url: "s3://chains/two" } };
  await expect(start(undefined, elsewhere)).rejects.toThrow("s3://chains/two/ holds no archive");

  const validator = await openPeer(founder);
  await rest(validator.client(trader));
  await catchesUp(replica, validator);
  expect(await replica.query({ type: "openOrders", user: trader.address })).toHaveLength(2);
});
