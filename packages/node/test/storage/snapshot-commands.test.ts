import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { limit, run } from "../program.ts";
import { cutInHalf, pathsOf, snapshotHeights } from "./data-files.ts";
import { openNode } from "./nodes.ts";
import { alice, bob, trade } from "./trading.ts";

const ALICE = alice.address.toLowerCase();
const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const stop = { t: { trigger: { isMarket: true, triggerPx: "2500", tpsl: "sl" } } };

async function placeOrders(node) {
  await node.client(alice).order(limit("buy", "1", "2900"));
  await node.client(alice).order(limit("buy", "2", "2950"));
  await node.client(alice).order(limit("sell", "3", "2400", "Gtc", stop));
}

/** With a snapshot after each block. */
async function storedChain() {
  const dir = tempFolder();
  const node = await openNode(dir, ["--snapshot-interval", "1"]);
  await placeOrders(node);
  await trade(node);
  await node.close();
  const snapshots = pathsOf(dir, "periodic_abci_states");
  return { dir, snapshots, last: snapshots.at(-1), out: join(tempFolder(), "out.json") };
}

test("a replay from a snapshot ends where one from the genesis does, and as the translated snapshot says", async () => {
  const { dir, snapshots, last, out } = await storedChain();
  const [{ json: whole }, { json: rest }, translated] = await Promise.all([
    run("replay", dir, "--json"),
    run("replay", dir, "--snapshot", snapshots[2], "--json"),
    run("translate-abci-state", "--chain", "Testnet", last, out),
  ]);
  const end = {
    height: snapshotHeights(dir).at(-1),
    appHash: whole.appHash,
    stateDigest: whole.stateDigest,
  };
  expect(rest).toMatchObject({ ...end, blocks: whole.blocks - 3, mismatched: 0 });
  expect(translated.code).toBe(0);
  expect(readJson(out)).toMatchObject({ version: 1, ...end });
  expect(
    readJson(out)
      .state.restingOrders.map(({ oid }) => oid)
      .sort(),
  ).toEqual([1, 2]);
});

test("compute-l4-snapshots gives each side best first, with or without users", async () => {
  const { dir, last, out } = await storedChain();
  const bids = [
    { oid: 2, limitPx: "2950.0", sz: "2.0" },
    { oid: 1, limitPx: "2900.0", sz: "1.0" },
  ];
  const asks = [{ oid: 3, isTrigger: true }];
  await run("--chain", "Testnet", "compute-l4-snapshots", last, out);
  expect(readJson(out)[0]).toBe(snapshotHeights(dir).at(-1));
  expect(new Map(readJson(out)[1]).get("ETH")).toMatchObject([bids, asks]);

  const link = `${out}.link`;
  symlinkSync(out, link);
  await run("compute-l4-snapshots", "--include-users", last, link);
  expect(new Map(readJson(out)[1]).get("ETH")[0]).toMatchObject(bids.map((bid) => [ALICE, bid]));
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});

test("a command refuses a cut snapshot, another kind of file, and to overwrite its input", async () => {
  const { dir, snapshots, last, out } = await storedChain();
  cutInHalf(snapshots[0]);
  const refusal = (message) => ({ code: 2, stderr: expect.stringContaining(message) });
  expect(
    await Promise.all([
      run("translate-abci-state", snapshots[0], out),
      run("compute-l4-snapshots", join(dir, "genesis.json"), out),
      run("translate-abci-state", last, last),
    ]),
  ).toMatchObject([
    refusal(`${snapshots[0]} is cut off`),
    refusal("genesis.json is not a snapshot of hl-replica"),
    refusal("is the snapshot itself"),
  ]);
  expect(readdirSync(join(out, ".."))).toEqual([]);
});

test("fileSnapshot writes books and referrers, with the height if asked", async () => {
  const [dir, other] = [tempFolder(), tempFolder()];
  const node = await openNode(dir, [], [dir, other]);
  await placeOrders(node);
  await node.dev({ type: "fund", user: ALICE, volume: "100000" });
  await node.client(alice).registerReferrer({ code: "ALICE" });
  await node.client(bob).setReferrer({ code: "ALICE" });
  const outPath = join(other, "out.json");
  const snapshot = async (request, includeHeightInOutput = false) => {
    await node.query({ type: "fileSnapshot", request, outPath, includeHeightInOutput });
    return readJson(outPath);
  };

  const plain = await snapshot({ type: "l4Snapshots" });
  expect(new Map(plain).get("ETH")).toMatchObject([[{ oid: 2 }, { oid: 1 }], []]);
  const earliest = (await node.health()).height;
  const [height, full] = await snapshot(
    { type: "l4Snapshots", includeUsers: true, includeTriggerOrders: true },
    true,
  );
  expect(new Map(full).get("ETH")).toMatchObject({
    book_orders: [
      [
        [ALICE, { oid: 2 }],
        [ALICE, { oid: 1 }],
      ],
      [],
    ],
    untriggered_orders: [[ALICE, { oid: 3 }]],
  });
  expect(height).toBeGreaterThanOrEqual(earliest);
  expect(height).toBeLessThanOrEqual((await node.health()).height);

  const { referrerState } = await node.query({ type: "referral", user: ALICE });
  expect(referrerState.data).toMatchObject({ code: "ALICE", nReferrals: 1 });
  expect(await snapshot({ type: "referrerStates" })).toEqual([[ALICE, referrerState]]);
});

test("fileSnapshot writes nowhere else, over nothing else, and for no web page", async () => {
  const root = tempFolder();
  const [dir, outside] = [join(root, "chain"), join(root, "chain-too")];
  const node = await openNode(dir);
  mkdirSync(outside);
  writeFileSync(join(outside, "list.json"), "[1]");
  symlinkSync(outside, join(dir, "folder-link"));
  symlinkSync(join(outside, "list.json"), join(dir, "file-link.json"));
  symlinkSync(join(dir, "loop"), join(dir, "loop"));
  const genesis = readFileSync(join(dir, "genesis.json"));
  const status = async (outPath, headers) =>
    (
      await node.post(
        "/info",
        { type: "fileSnapshot", request: { type: "l4Snapshots" }, outPath },
        headers,
      )
    ).status;

  for (const path of [
    "../chain-too/out.json",
    "folder-link/out.json",
    "file-link.json",
    "loop/out.json",
    "missing/out.json",
    "genesis.json",
    "genesis.json/x/out.json",
    "output-marks.json",
    "data/replica_cmds/999.json",
  ]) {
    expect([path, await status(`${dir}/${path}`)]).toEqual([path, 403]);
  }
  expect(await status(join(dir, "blocks/CURRENT"))).toBe(422);
  expect(await status(join(dir, "out.json"), { origin: "http://localhost:1" })).toBe(403);

  expect([readdirSync(outside), readJson(join(outside, "list.json"))]).toEqual([
    ["list.json"],
    [1],
  ]);
  expect(readFileSync(join(dir, "genesis.json"))).toEqual(genesis);
  expect(existsSync(join(dir, "out.json"))).toBe(false);
  expect(await status(join(dir, "out.json"))).toBe(200);
});
