import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { listSnapshots, streamFiles } from "@hl-replica/storage";
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "../../storage/test/temp-folder.ts";
import { KEEP_NOTHING } from "../src/devnet/devnet.ts";
import { startFollowing } from "../src/follow/follow.ts";
import { RECENT_BLOCKS, RunningParity } from "../src/follow/running-parity.ts";
import { launchNode, limit, MAIN, run } from "./program.ts";
import { apiAt, openNode, storageFrom } from "./storage/nodes.ts";
import { alice, bob, mine, sizesBought, trade } from "./storage/trading.ts";

async function follow(followed, { dataDir = null, ...options } = {}) {
  const logs = [];
  const halts = [];
  const node = await startFollowing({
    followed,
    dataDir,
    storage: storageFrom(dataDir, [])?.options ?? KEEP_NOTHING,
    snapshotFile: null,
    genesisFile: null,
    takesSnapshot: true,
    chain: null,
    realign: false,
    serve: {
      host: "127.0.0.1",
      port: 0,
      hasRateLimits: false,
      snapshotFolders: [],
      upstream: null,
    },
    log: pino({}, { write: (line) => logs.push(JSON.parse(line)) }),
    onHalt: (error) => halts.push(error.message),
    ...options,
  });
  onTestFinished(() => node.close());
  return { ...apiAt(node.url), logs, halts, start: node.height, close: node.close };
}

/** The source makes a block a second, so the two are compared at one height. */
function caughtUp(follower, source) {
  return vi.waitFor(async () => {
    const { height, appHash } = await source.health();
    const health = await follower.health();
    expect(health).toMatchObject({ height, appHash });
    return health;
  }, 20_000);
}

test("the program follows a running node, serves its state and passes actions to it", async () => {
  const dir = tempFolder();
  const source = await openNode(dir);
  await trade(source, "1");
  const command = [process.execPath, MAIN, "run-non-validator", "--follow", join(dir, "data")];
  const html = join(tempFolder(), "report.html");
  const flags = ["--forward", source.url, "--html", html, "--skip-rejections"];
  const follower = await launchNode(onTestFinished, flags, command);

  await trade(follower, "2");
  await expect(source.client(bob).order(limit("buy", "1", "2000", "Ioc"))).rejects.toThrow();
  const { parity } = await caughtUp(follower, source);
  expect(parity).toMatchObject({
    rate: 1,
    firstHeight: 1,
    matched: parity.actions,
    firstDivergence: null,
  });
  const { assetPositions } = await follower.info.clearinghouseState({ user: bob.address });
  expect(assetPositions[0].position.szi).toBe("3.0");
  const statuses = async (node) =>
    (await node.info.historicalOrders({ user: bob.address })).map(({ status }) => status);
  expect(await statuses(source)).toContain("iocCancelRejected");
  expect(await statuses(follower)).not.toContain("iocCancelRejected");
  expect((await follower.post("/dev", { type: "mine" })).status).toBe(404);
  expect(follower.log).toContain("applied block 1");
  expect(await follower.stop()).toBe(0);
  expect(readFileSync(html, "utf8")).toContain("0 mismatched");
});

test("it starts at the newest whole snapshot, and both nodes can restart", async () => {
  const [dir, dataDir] = [tempFolder(), tempFolder()];
  let source = await openNode(dir, ["--snapshot-interval", "5"]);
  await trade(source, "1");
  await mine(source, 8);
  await source.close();
  const [newest, before] = listSnapshots(join(dir, "data")).reverse();
  const whole = readFileSync(newest.path);
  writeFileSync(newest.path, whole.subarray(0, 1000));

  let follower = await follow(dir, { dataDir });
  expect(follower.start).toBe(before.height);
  writeFileSync(newest.path, whole);
  source = await openNode(dir);
  await trade(source, "2");
  const { height } = await caughtUp(follower, source);
  await expect(follower.client(alice).order(limit("buy", "1", "2000"))).rejects.toThrow(
    "--forward",
  );
  await follower.close();

  await trade(source, "3");
  follower = await follow(dir, { dataDir });
  expect(follower.start).toBeGreaterThanOrEqual(height);
  await caughtUp(follower, source);
  expect([await sizesBought(follower), follower.halts]).toEqual([["2.0", "3.0"], []]);
});

async function recorded() {
  const dir = tempFolder();
  const source = await openNode(dir, ["--snapshot-interval", "3"]);
  await trade(source, "1");
  await trade(source, "2");
  const { height } = await source.health();
  await source.close();
  const [file] = streamFiles(join(dir, "data"), "replica_cmds");
  return { dir, height, file: join(dir, "data", file) };
}

test("a changed response lowers the rate, and is named in /health and the log", async () => {
  const { dir, file } = await recorded();
  const lines = readFileSync(file, "utf8").trim().split("\n");
  const at = lines.findIndex((line) => line.includes('"totalSz":"2.0"'));
  // No double holds it, and `JSON.stringify` refuses a bigint.
  const wide = '"totalSz":18446744073709551615';
  writeFileSync(file, `${lines.join("\n").replace('"totalSz":"2.0"', wide)}\n`);
  const actions = lines.join().split('"nonce"').length - 1;

  const follower = await follow(dir, { takesSnapshot: false });
  await vi.waitFor(async () => expect((await follower.health()).height).toBe(lines.length), 20_000);
  expect((await follower.health()).parity).toMatchObject({
    rate: (actions - 1) / actions,
    mismatched: 1,
    firstDivergence: { height: at + 1, place: `${file}:${at + 1}` },
  });
  expect(follower.logs.filter(({ level }) => level > 30)).toMatchObject([{ height: at + 1 }]);
});

test("it refuses another chain, the followed node's own folder, and a folder with no state", async () => {
  const [one, other] = [await recorded(), await recorded()];
  const snapshotFile = listSnapshots(join(other.dir, "data"))[0].path;
  const mixed = await follow(one.dir, { snapshotFile });
  await vi.waitFor(() => expect(mixed.halts.join()).toContain("Are two chains mixed?"));

  await expect(follow(one.dir, { dataDir: one.dir })).rejects.toThrow("a folder of its own");
  await expect(follow(tempFolder())).rejects.toThrow("has no replica_cmds folder");
  const bare = tempFolder();
  cpSync(join(one.dir, "data"), join(bare, "data"), { recursive: true });
  rmSync(join(bare, "data/periodic_abci_states"), { recursive: true });
  await expect(follow(bare)).rejects.toThrow("give --snapshot or --genesis");

  const { code, stderr } = await run("run-non-validator", "--realign");
  expect([code, stderr]).toEqual([2, "error: --realign needs --follow, the folder to read.\n"]);
});

test("the recent rate forgets early blocks, and an unsupported action counts against both", () => {
  const rates = new RunningParity();
  const totals = { matched: 0, mismatched: RECENT_BLOCKS, unsupported: 0 };
  rates.afterBlock(totals);
  for (let block = 0; block < RECENT_BLOCKS; block++) {
    totals.matched += 3;
    totals.unsupported++;
    rates.afterBlock(totals);
  }
  expect(rates.describe(totals)).toMatchObject({ rate: 3 / 5, recentRate: 3 / 4 });
});
