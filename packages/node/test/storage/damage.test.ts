import { appendFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { Database } from "../../../storage/src/database.ts";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { run } from "../program.ts";
import {
  copiesOf,
  cutInHalf,
  flipBit,
  pathsOf,
  recordsOf,
  replaceIn,
  snapshotHeights,
} from "./data-files.ts";
import { openNode } from "./nodes.ts";
import { advanceToHour, bob, HOUR, mine, sizesBought, trade } from "./trading.ts";

const FLAGS = ["--write-fills", "--batch-by-block", "--snapshot-interval", "50"];
const FILLS = "node_fills_by_block";
const SIZES = ["1.0", "2.0", "3.0"];

/** Of two runs, so that each database has a table and a journal. */
const storedChain = copiesOf(async (dir) => {
  const first = await openNode(dir, FLAGS);
  await advanceToHour(first, 9);
  await trade(first, "1");
  await mine(first, 10);
  await first.close();
  const second = await openNode(dir, FLAGS);
  await trade(second, "2");
  // The hour of the day decides how many blocks there are. The chain must end between snapshots.
  await mine(second, 260 - (await second.health()).height);
  await trade(second, "3");
  await second.close();
});

const remove = (path) => rmSync(path, { recursive: true });
const newest = (stream) => (dir) => pathsOf(dir, stream).at(-1);
const named = (name) => (dir) => join(dir, name);
const inFile = (ending, harm) => (folder) =>
  harm(
    join(
      folder,
      readdirSync(folder).findLast((name) => name.endsWith(ending)),
    ),
  );

async function replaceWithNewer(folder) {
  remove(folder);
  await (await Database.open(folder, { version: 9, remedy: "" })).close();
}

/** Tables are compressed, so only pieces of a text stand in them as they are. */
function flipWithin(text) {
  return (path) => {
    const bytes = readFileSync(path, "latin1");
    const pieces = text.slice(2).match(/.{5}/g).join("|");
    const found = [...bytes.matchAll(new RegExp(pieces, "g"))];
    expect(found.length).toBeGreaterThan(0);
    for (const { index } of found) flipBit(path, index);
  };
}

async function expectRefusal(dir, path, message) {
  const error = await openNode(dir, FLAGS).then(
    () => null,
    (failure) => failure,
  );
  expect(error).toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
  expect(error.message).toContain(path);
}

/** Gives the fills that the output files hold. */
async function expectWholeChain(dir) {
  const node = await openNode(dir, FLAGS);
  await trade(node, "4");
  expect(await sizesBought(node)).toEqual([...SIZES, "4.0"]);
  await node.close();
  const heights = recordsOf(dir, FILLS).map((line) => line.block_number);
  expect(heights).toEqual([...new Set(heights)]);
  return recordsOf(dir, FILLS).flatMap(({ events }) => events[0]?.[1].sz ?? []);
}

const [snapshot, marks] = [newest("periodic_abci_states"), named("output-marks.json")];
const [log, history] = [named("blocks"), named("history")];
const REBUILT = "Move that folder away, and the node rebuilds it";
const NEWER = /has format version 9, and this release reads up to \d\. Upgrade hl-replica/;
const flipEarly = (path) => flipBit(path, 2000);

test.each([
  ["a snapshot is cut", snapshot, cutInHalf, /is cut off at byte \d+.*remove it/],
  ["a snapshot has a flipped bit", snapshot, flipBit, /fails its checksum.*remove it/],
  ["a snapshot is newer", snapshot, (path) => replaceIn(path, /snapshot \d/, "snapshot 9"), NEWER],
  ["the log's journal is cut", log, inFile(".log", cutInHalf), `goes further. ${REBUILT}`],
  ["the log's journal has a flipped bit", log, inFile(".log", flipEarly), `lost. ${REBUILT}`],
  ["the log's table is cut", log, inFile(".ldb", cutInHalf), `ldb has \\d+ of .*${REBUILT}`],
  ["the log is newer", log, replaceWithNewer, NEWER],
  ["history's journal has a flipped bit", history, inFile(".log", flipEarly), `lost. ${REBUILT}`],
  ["history's table is cut", history, inFile(".ldb", cutInHalf), `ldb has \\d+ of .*${REBUILT}`],
  ["history is newer", history, replaceWithNewer, NEWER],
  ["the marks are cut", marks, cutInHalf, /is damaged: .*JSON.*Remove it/],
  [
    "a mark has a wrong digit",
    marks,
    (path) => replaceIn(path, '"height": ', '"height": 1'),
    /fails its checksum\. Remove it/,
  ],
  [
    "the marks are newer",
    marks,
    (path) => replaceIn(path, '"version": 2', '"version": 3'),
    /has format version 3, and this release reads up to 2/,
  ],
])("%s: the node names it, and without it has the whole chain", async (_, find, harm, message) => {
  const dir = await storedChain();
  const path = find(dir);
  await harm(path);
  await expectRefusal(dir, path, message);
  await expectRefusal(dir, path, message);
  remove(path);
  expect(await expectWholeChain(dir)).toEqual([...SIZES, "4.0"]);
});

test.each([
  [
    "is cut",
    cutInHalf,
    /it has \d+ bytes, and \d+ were written.*Put the whole file back, or remove it/,
  ],
  ["has grown inside", (path) => replaceIn(path, "{", "{ "), /a line ended at byte \d+.*remove it/],
  [
    "has been added to",
    (path) => appendFileSync(path, "{}\n"),
    /goes further.*remove that instead/,
  ],
])(
  "an output file %s: the node names it, and goes on with it put back or removed",
  async (_, harm, message) => {
    const [restored, removed] = [await storedChain(), await storedChain()];
    const whole = readFileSync(newest(FILLS)(restored));
    for (const dir of [restored, removed]) {
      harm(newest(FILLS)(dir));
      await expectRefusal(dir, newest(FILLS)(dir), message);
    }
    writeFileSync(newest(FILLS)(restored), whole);
    expect(await expectWholeChain(restored)).toEqual([...SIZES, "4.0"]);
    remove(newest(FILLS)(removed));
    expect(await expectWholeChain(removed)).toEqual(["4.0"]);
  },
);

test("the program prints the refusal and exits with 2", async () => {
  const dir = await storedChain();
  cutInHalf(snapshot(dir));
  expect(await run("devnet", "--port", "0", "--data-dir", dir)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(`error: ${snapshot(dir)} is cut off`),
  });
});

test("history that has lost its end catches up by itself", async () => {
  const dir = await storedChain();
  inFile(".log", cutInHalf)(history(dir));
  expect(await expectWholeChain(dir)).toEqual([...SIZES, "4.0"]);
});

test("a flipped bit in the log's table stops the start that needs that block", async () => {
  const dir = await storedChain();
  const [[bundleHash]] = recordsOf(dir, "replica_cmds").flatMap((line) => line.resps.Full);
  inFile(".ldb", flipWithin(bundleHash))(log(dir));
  remove(history(dir));
  await expectRefusal(dir, log(dir), `fails its checksum. ${REBUILT}`);
  remove(log(dir));
  expect(await expectWholeChain(dir)).toEqual([...SIZES, "4.0"]);
});

test("a flipped bit in history's table fails the query that reads it, and the log says why", async () => {
  const dir = await storedChain();
  const [[, { tid }]] = recordsOf(dir, FILLS).flatMap(({ events }) => events);
  inFile(".ldb", flipWithin(String(tid)))(history(dir));
  const node = await openNode(dir, FLAGS);
  await expect(sizesBought(node)).rejects.toThrow(/The node's log has the cause/);
  expect(node.logs.at(-1).err.message).toMatch(
    new RegExp(`${history(dir)} is damaged.*${REBUILT}`),
  );
  await node.close();
  remove(history(dir));
  expect(await expectWholeChain(dir)).toEqual([...SIZES, "4.0"]);
});

test("after the log has been rebuilt from a snapshot, that snapshot and history can still be lost", async () => {
  const dir = await storedChain();
  remove(log(dir));
  await (await openNode(dir, FLAGS)).close();
  const heights = snapshotHeights(dir);
  for (const path of [snapshot(dir), history(dir)]) remove(path);
  expect(await expectWholeChain(dir)).toEqual([...SIZES, "4.0"]);
  expect(snapshotHeights(dir).slice(0, heights.length)).toEqual(heights);
});

test("without its marks, a file that ends in half a line goes on from its last whole one", async () => {
  const dir = await storedChain();
  appendFileSync(newest(FILLS)(dir), '{"local_time":"20');
  remove(marks(dir));
  expect(await expectWholeChain(dir)).toEqual([...SIZES, "4.0"]);
});

test("a snapshot of another chain is not taken for this one's", async () => {
  const [dir, other] = [await storedChain(), tempFolder()];
  const height = snapshotHeights(dir).at(-1);
  const node = await openNode(other, FLAGS);
  await node.dev({ type: "advanceTime", ms: (height + 1) * HOUR });
  await node.close();
  cpSync(
    pathsOf(other, "periodic_abci_states").find((path) => path.endsWith(`/${height}.rmp`)),
    snapshot(dir),
  );
  await expectRefusal(dir, snapshot(dir), /is a snapshot of another chain\. Remove it/);
});

test("a file that the chain did not write is never overwritten, not by a restart either", async () => {
  const dir = await storedChain();
  const foreign = join(dirname(newest(FILLS)(dir)), "10");
  const node = await openNode(dir, FLAGS);
  writeFileSync(foreign, "mine\n");
  await expect(node.dev({ type: "advanceTime", ms: HOUR })).rejects.toThrow(/has halted/);
  await node.close();

  await expectRefusal(dir, foreign, /holds lines that this chain did not write\. Move it away/);
  expect(readFileSync(foreign, "utf8")).toBe("mine\n");
  remove(foreign);
  expect(await expectWholeChain(dir)).toEqual([...SIZES, "4.0"]);
});

test("if the log and the last blocks are both lost, the node names what keeps it from going on from a snapshot", async () => {
  const dir = await storedChain();
  for (const path of [log(dir), newest("replica_cmds")(dir)]) remove(path);
  const { message } = await openNode(dir, FLAGS).catch((error) => error);
  const ahead = /do not end there: (.*)\. Put the missing blocks back, or move those away/.exec(
    message,
  );
  expect(ahead[1]).toContain(newest(FILLS)(dir));
  for (const path of ahead[1].split(", ")) remove(path);
  const node = await openNode(dir, FLAGS);
  expect((await node.health()).height).toBeGreaterThan(snapshotHeights(dir).at(-1));
  const { assetPositions } = await node.query({ type: "clearinghouseState", user: bob.address });
  expect(Number(assetPositions[0].position.szi)).toBeGreaterThanOrEqual(1 + 2);
});
