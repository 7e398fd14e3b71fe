import { existsSync, rmSync, statSync, utimesSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { copiesOf, filesIn, pathsOf, recordsOf, snapshotHeights } from "./data-files.ts";
import { openNode, storageFrom } from "./nodes.ts";
import { advanceToHour, bob, DAY, HOUR, mine, sizesBought, trade } from "./trading.ts";

const FLAGS = ["--write-fills", "--snapshot-interval", "10"];
const NOTHING = [...FLAGS, "--retain-size", "0kb"];

const hours = (dir) => pathsOf(dir, "node_fills").map((path) => Number(basename(path)));
const position = async (node) =>
  (await node.info.clearinghouseState({ user: bob.address })).assetPositions[0].position.szi;

/** One run and one trade in each hour from 01:00 to 05:00, of that many ETH. */
const fiveHours = copiesOf(async (dir) => {
  for (let hour = 1; hour <= 5; hour++) {
    const node = await openNode(dir, FLAGS);
    if (hour === 1) await advanceToHour(node, 1);
    else await node.dev({ type: "advanceTime", ms: HOUR });
    await trade(node, String(hour));
    await mine(node, 10);
    await node.close();
  }
});

test("by age, an hour's file goes once the chain is that far past its end", async () => {
  const dir = tempFolder();
  const node = await openNode(dir, [...FLAGS, "--retain-age", "90m"]);
  await advanceToHour(node, 1);
  for (let hour = 1; hour <= 5; hour++) {
    await trade(node);
    await node.dev({ type: "advanceTime", ms: HOUR });
  }
  expect(hours(dir)).toEqual([4, 5]);
  await node.dev({ type: "advanceTime", ms: DAY });
  expect(hours(dir)).toEqual([5]);
  expect(await sizesBought(node)).toHaveLength(5);
});

test("by age, blocks and snapshots go by the time that they were written", async () => {
  const dir = await fiveHours();
  const [snapshots, blockFiles] = [snapshotHeights(dir), pathsOf(dir, "replica_cmds")];
  const old = [blockFiles[0], ...pathsOf(dir, "periodic_abci_states").slice(0, 2)];
  for (const path of old) utimesSync(path, new Date(), new Date(Date.now() - 3 * DAY));
  const node = await openNode(dir, [...FLAGS, "--retain-age", "48h"]);
  expect(old.filter((path) => existsSync(path))).toEqual([]);
  expect(snapshotHeights(dir)).toEqual(expect.arrayContaining(snapshots.slice(2)));
  expect([hours(dir), existsSync(blockFiles[1])]).toEqual([[1, 2, 3, 4, 5], true]);
  expect(await position(node)).toBe("15.0");
});

test("by size, the oldest files go until the rest fit", async () => {
  const dir = await fiveHours();
  const data = join(dir, "data");
  const sizes = new Map(filesIn(data).map((file) => [file, statSync(join(data, file)).size]));
  const sum = (files) => files.reduce((total, file) => total + sizes.get(file), 0);
  const limit = Math.floor(0.7 * sum([...sizes.keys()]));
  await openNode(dir, ["--retain-size", `${limit / 1000}kb`]);

  const left = filesIn(data).filter((file) => sizes.has(file));
  expect(sum(left)).toBeLessThanOrEqual(limit);
  expect(sum(left)).toBeGreaterThan(limit - Math.max(...sizes.values()));
  expect(hours(dir)).toEqual([1, 2, 3, 4, 5].slice(-hours(dir).length));
  expect(hours(dir)).not.toContain(1);
});

test.each([
  ["nothing", () => [], true],
  ["the newest snapshot", (dir) => pathsOf(dir, "periodic_abci_states").slice(-1), true],
  ["the block log", (dir) => [join(dir, "blocks")], true],
  ["history", (dir) => [join(dir, "history")], false],
  ["the log and history", (dir) => [join(dir, "blocks"), join(dir, "history")], false],
])("with no room at all, a restart works after the loss of %s", async (_, lost, hasHistory) => {
  const dir = await fiveHours();
  // A short run, whose file of blocks begins after the newest snapshot.
  await (await openNode(dir, ["--write-fills", "--retain-size", "0kb"])).close();
  expect([hours(dir), snapshotHeights(dir).length]).toEqual([[5], 2]);
  expect(recordsOf(dir, "replica_cmds")[0].height).toBeGreaterThan(1);
  for (const path of lost(dir)) rmSync(path, { recursive: true });

  const node = await openNode(dir, NOTHING);
  await trade(node, "6");
  expect(await position(node)).toBe("21.0");
  const sizes = await sizesBought(node);
  expect([sizes.at(-1), sizes.length === 6]).toEqual(["6.0", hasHistory]);
  expect(node.logs.some(({ msg }) => msg.startsWith("history will lack"))).toBe(!hasHistory);
  await node.close();
  expect(recordsOf(dir, "node_fills").map(([, { sz }]) => sz)).toEqual([
    "5.0",
    "5.0",
    "6.0",
    "6.0",
  ]);
});

test("nothing is removed that a revert could need", async () => {
  const dir = tempFolder();
  const node = await openNode(dir, NOTHING);
  await trade(node, "1");
  const { id } = await node.dev({ type: "snapshot" });
  await node.dev({ type: "advanceTime", ms: 40 * HOUR });
  await trade(node, "2");
  await node.dev({ type: "revert", id });
  await node.close();
  expect(recordsOf(dir, "node_fills")).toHaveLength(2);
  expect(await position(await openNode(dir, NOTHING))).toBe("1.0");
});

test.each([
  ["--retain-age", "48"],
  ["--retain-age", "5gb"],
  ["--retain-size", "-1gb"],
])("%s %s is refused with an example", (...flags) => {
  expect(() => storageFrom("unused", flags)).toThrow(/Expected an amount such as/);
});
