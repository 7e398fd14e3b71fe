import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DataDir } from "@hl-replica/storage";
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { WebSocket } from "ws";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { StoredChain } from "../../src/chain/stored-chain.ts";
import { storedGenesis } from "../../src/chain/stored-genesis.ts";
import { DevnetBackend } from "../../src/devnet/backend.ts";
import { KEEP_NOTHING } from "../../src/devnet/devnet.ts";
import { Producer } from "../../src/devnet/producer.ts";
import { startFollowing } from "../../src/follow/follow.ts";
import { Releases } from "../../src/releases.ts";
import { serve } from "../../src/serve.ts";
import { SignerPool } from "../../src/signers/pool.ts";
import { openMirror } from "../mirror/client.ts";
import { foundNetwork, openPeer } from "../networked/homes.ts";
import { limit, ROOT } from "../program.ts";
import { apiAt, openNode } from "../storage/nodes.ts";
import { alice, DAY, HOUR, trade } from "../storage/trading.ts";
import { until } from "./services.ts";

const log = pino({ level: "silent" });
const allowing = (maxLag) => ({
  host: "127.0.0.1",
  port: 0,
  snapshotFolders: [],
  upstream: null,
  maxLag,
});

async function healthAt({ url }) {
  const response = await fetch(`${url}/health`);
  return { status: response.status, ...(await response.json()) };
}

/** Samples by name and labels. Each metric of the node's own must be in the manual. */
async function metricsAt({ url }) {
  const response = await fetch(`${url}/metrics`);
  expect(response.headers.get("content-type")).toContain("text/plain; version=0.0.4");
  const text = await response.text();
  const manual = readFileSync(`${ROOT}docs/operations.md`, "utf8");
  const names = text.match(/(?<=^# TYPE )hl_\w+/gm);
  expect(names.filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
  const samples = [...text.matchAll(/^([^#\n].*) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, name, value]) => [name, Number(value)]));
}

/** It makes a block only when it is asked for one, so its counts are exact. */
async function stillDevnet(maxLag) {
  const folder = tempFolder();
  const releases = new Releases();
  onTestFinished(() => releases.close());
  const dir = releases.hold(new DataDir(folder));
  const pool = releases.hold(new SignerPool(1));
  const genesis = await storedGenesis(dir, null, null);
  const storage = { ...KEEP_NOTHING, snapshotInterval: 2 };
  const chain = releases.hold(await StoredChain.open(dir, genesis, storage, { pool, log }));
  const producer = new Producer({ pipeline: chain.pipeline, pool, clock: Date.now, onHalt() {} });
  const backend = new DevnetBackend(chain, producer, log);
  await producer.mine();
  const { url } = releases.hold(await serve(backend, allowing(maxLag), log));
  return { ...apiAt(url), pipeline: chain.pipeline };
}

test("a devnet's metrics count what was done, under labels that no client chooses", async () => {
  const node = await stillDevnet(HOUR);
  await trade(node);
  await node.post("/info", { type: "no-such-type" });
  await fetch(`${node.url}/no-such-route`);
  const socket = new WebSocket(`${node.url.replace("http", "ws")}/ws`);
  onTestFinished(() => socket.close());
  await until(() => socket.readyState).toBe(WebSocket.OPEN);
  const metrics = await metricsAt(node);
  expect(metrics).toMatchObject({
    'hl_node_info{mode="devnet"}': 1,
    hl_healthy: 1,
    hl_block_height: 3,
    hl_blocks_total: 2,
    hl_block_duration_seconds_count: 2,
    'hl_actions_total{status="ok"}': 2,
    'hl_actions_total{status="err"}': 0,
    hl_fills_total: 2,
    hl_waiting_actions: 0,
    'hl_reader_height{reader="history"}': 3,
    hl_snapshot_height: 2,
    'hl_http_requests_total{route="/exchange",status="200"}': 2,
    'hl_http_requests_total{route="other",status="404"}': 1,
    hl_websocket_connections: 1,
  });
  expect(metrics.process_resident_memory_bytes).toBeGreaterThan(1e7);
  expect(Object.keys(metrics).join()).not.toMatch(/no-such|hl_event_queue_bytes/);

  const { id } = await node.dev({ type: "snapshot" });
  await node.dev({ type: "advanceTime", ms: 3 * HOUR });
  expect(await healthAt(node)).toMatchObject({
    status: 200,
    mode: "devnet",
    hasDev: true,
    isHealthy: true,
  });
  await node.dev({ type: "revert", id });
  expect(await healthAt(node)).toMatchObject({ status: 200, height: 3 });
});

test("while a block is held up, both routes answer for the one before, and health fails", async () => {
  const node = await stillDevnet(50);
  const { appHash } = await node.health();
  let release = () => {};
  const hold = () =>
    new Promise((resolve) => {
      release = resolve;
    });
  const held = node.pipeline.gate.change(hold);
  const order = node.client(alice).order(limit("buy", "1", "2000"));
  await until(() => metricsAt(node)).toMatchObject({ hl_waiting_actions: 1, hl_healthy: 0 });
  const health = await healthAt(node);
  expect(health).toMatchObject({ status: 503, height: 1, appHash, isHealthy: false });
  expect(health.reason).toBe(
    `The last block was finished ${health.behindMs} ms ago. --max-lag allows 50 ms.`,
  );
  release();
  await Promise.all([held, order]);
});

test("validators are unhealthy before their first block and without a quorum", async () => {
  const { founders, newHome } = await foundNetwork(2);
  const first = await openPeer({ ...founders[0], takesSnapshot: false, serve: allowing(HOUR) });
  const noBlock = {
    status: 503,
    mode: "validator",
    hasDev: false,
    reason: "The node has no block yet.",
  };
  expect(await healthAt(first)).toMatchObject(noBlock);
  const second = await openPeer({ ...founders[1], takesSnapshot: false });
  await until(() => healthAt(first)).toMatchObject({ status: 200, isVoting: true });
  expect(await metricsAt(first)).toMatchObject({ hl_consensus_voting: 1, hl_consensus_epoch: 0 });

  await second.close();
  const { home } = newHome([founders[0].listen]);
  const reader = await openPeer({ home, takesSnapshot: false, serve: allowing(300) });
  const stale = {
    status: 503,
    mode: "nonValidator",
    lag: 0,
    reason: expect.stringContaining("ms old"),
  };
  await until(() => healthAt(reader)).toMatchObject(stale);
  await until(async () => (await metricsAt(first)).hl_consensus_timeouts_total).toBeGreaterThan(0);
});

test("a follower and a mirror that have just read an old block are behind by its age", async () => {
  const followed = tempFolder();
  const source = await openNode(followed);
  await trade(source);
  await source.close();
  const { now } = Date;
  const later = vi.spyOn(Date, "now").mockImplementation(() => now() + DAY);
  onTestFinished(() => later.mockRestore());

  const start = { snapshotFile: null, genesisFile: join(followed, "genesis.json"), chain: null };
  const rest = { dataDir: null, storage: KEEP_NOTHING, serve: allowing(HOUR), log, onHalt() {} };
  const follower = await startFollowing({ followed, ...start, ...rest });
  onTestFinished(() => follower.close());
  await until(async () => (await healthAt(follower)).parity.matched).toBeGreaterThan(1);
  const mirror = await openMirror(join(followed, "data"), { serve: allowing(HOUR) });
  for (const [mode, node] of Object.entries({ follow: follower, mirror })) {
    expect(await healthAt(node)).toMatchObject({ status: 503, mode, hasDev: false });
    expect(Math.floor((await metricsAt(node)).hl_behind_seconds / 3600)).toBe(24);
  }
});
