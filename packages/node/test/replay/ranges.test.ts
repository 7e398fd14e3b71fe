import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { Progress } from "../../src/replay-run/progress.ts";
import { ROOT } from "../program.ts";
import { replayHere, STORED, storedLines } from "./commands.ts";

const actionsIn = (text) => text.split(/"user":[^{]*"res":\{"status"/).length - 1;
/** With the first resting order from that block on given another oid in the record. */
const changed = (from, to) => storedLines(from, to).replace('"resting":{"oid":', "$&9");

test("blocks before --from are executed and not reported, and a difference in them is warned of", async () => {
  const folder = writeFiles({ 1: changed(1, 299), 300: storedLines(300, 490), 491: "damaged\n" });
  const flags = ["--genesis", STORED.genesis, "--from", 300, "--to", 490];
  const { code, json, logs } = await replayHere(folder, ...flags);
  const actions = actionsIn(storedLines(300, 490));
  expect([code, json]).toMatchObject([
    0,
    { firstHeight: 300, blocks: 191, actions, matched: actions, appHash: STORED.appHash },
  ]);
  expect(logs.filter(({ level }) => level === "warn")).toMatchObject([{ mismatched: 1 }]);
});

test.each([
  [["--from", 9, "--to", 8], /--from 9 is after --to 8/],
  [["--from", 200, "--snapshot", STORED.snapshotAt200], /--from 200 is too early: .* block 200/],
  [["--to", 199, "--snapshot", STORED.snapshotAt200], /--to 199 is too early/],
  [["--cache", "here"], /--cache is for a source in s3:/],
  [["--checkpoint-every", "1m"], /needs --checkpoint/],
  [["--checkpoint", "a", "--data-dir", "b"], /cannot be used with/],
])("%j is refused", async (flags, message) => {
  await expect(replayHere(STORED.dir, ...flags)).rejects.toThrow(message);
});

test("a range that the source does not reach is named", async () => {
  const folder = writeFiles({ 1: storedLines(1, 5) });
  await expect(replayHere(folder, "--from", 6)).rejects.toThrow(/ends at block 5, before --from 6/);
  const { logs } = await replayHere(folder, "--to", 6);
  expect(logs.at(-1).msg).toBe("of the range, the source has only blocks 1 to 5");
});

test("a dry run names the files and holes, and makes no data directory", async () => {
  const [folder, parent] = [writeFiles({ 1: "abc", 20000: "de" }), tempFolder()];
  const { json, text } = await replayHere(folder, "--dry-run", "--data-dir", join(parent, "new"));
  expect(json).toEqual({
    files: 2,
    bytes: 5,
    download: null,
    holes: [{ from: 10_001, to: 19_999 }],
  });
  expect(text).toMatch(/2 files to read, 5 bytes\n.*blocks 10001 to 19999 are missing/);
  expect(readdirSync(parent)).toEqual([]);
});

test("a dry run makes no checkpoint folder, and plans from a checkpoint that is there", async () => {
  const folder = writeFiles({ 1: storedLines(1, 4), 5: storedLines(5, 9) });
  const parent = tempFolder();
  const flags = [folder, "--checkpoint", join(parent, "new")];
  expect((await replayHere(...flags, "--dry-run")).json.files).toBe(2);
  expect(readdirSync(parent)).toEqual([]);
  await replayHere(...flags, "--to", 6);
  expect((await replayHere(...flags, "--dry-run")).json.files).toBe(1);
});

test("a run that stops at a hole and at --to ends with the report of an unbroken one", async () => {
  const more = ["--from", 150, "--realign"];
  const dir = tempFolder();
  cpSync(STORED.dir, dir, { recursive: true });
  const blocks = join(dir, "data/replica_cmds/start/20261225");
  writeFileSync(join(blocks, "1"), changed(1, 99));
  writeFileSync(join(blocks, "300"), changed(300, 490));
  const checkpoint = tempFolder();
  const resume = (...flags) => replayHere(dir, ...more, "--checkpoint", checkpoint, ...flags);

  await expect(resume()).rejects.toThrow(/blocks 100 to 299 are missing/);
  expect(readdirSync(checkpoint)).toEqual(["checkpoint.json", "state-99.snapshot"]);
  writeFileSync(join(blocks, "100"), storedLines(100, 299).replaceAll('"default"', '"other"'));
  const unbroken = await replayHere(dir, ...more);
  await resume("--to", 400);
  rmSync(join(blocks, "1"));
  const { json, logs } = await resume();
  expect(logs).toContainEqual({
    level: "info",
    height: 400,
    msg: "going on from the checkpoint",
  });
  expect(json).toEqual(unbroken.json);
  expect(Math.min(json.realigned.oids, json.mismatched)).toBeGreaterThan(0);
  expect(readdirSync(checkpoint)).toEqual(["checkpoint.json", "state-490.snapshot"]);
});

test("a checkpoint of another run, of a newer release, or with damage is refused and kept", async () => {
  const [folder, checkpoint] = [writeFiles({ 1: storedLines(1, 9) }), tempFolder()];
  const flags = ["--checkpoint", checkpoint];
  await replayHere(folder, ...flags, "--to", 5);
  const file = join(checkpoint, "checkpoint.json");
  const saved = readFileSync(file, "utf8");
  const refuses = (message, ...more) =>
    expect(replayHere(folder, ...flags, ...more)).rejects.toThrow(message);

  await expect(replayHere(STORED.dir, ...flags)).rejects.toThrow(`another source, ${folder}`);
  await refuses(/began from another genesis/, "--genesis", STORED.genesis);
  await refuses(/a run without --from/, "--from", 2);
  await refuses(/other --events/, "--no-events");
  await refuses(/without --realign/, "--realign");
  await refuses(/--to 4 is too early/, "--to", 4);
  writeFileSync(join(folder, "1"), storedLines(1, 4));
  await refuses(/is at block 5, and the source ends before/);
  writeFileSync(join(folder, "1"), storedLines(1, 9).replaceAll('"round":', "$&1"));
  await refuses(/is of another chain: its block 5 is not .*1:5/);
  expect(readFileSync(file, "utf8")).toBe(saved);

  writeFileSync(file, saved.replace('"version": 1', '"version": 2'));
  await refuses(/format version 2, and this release reads up to 1/);
  writeFileSync(file, saved.replace(/(blocks\\+":)5/, "$16"));
  await refuses(/is damaged/);
});

test("a checkpoint does not replace the snapshot that the run starts from", async () => {
  const checkpoint = writeFiles({ "state-200.snapshot": readFileSync(STORED.snapshotAt200) });
  const flags = ["--snapshot", join(checkpoint, "state-200.snapshot"), "--to", 201];
  await expect(replayHere(STORED.dir, ...flags, "--checkpoint", checkpoint)).rejects.toThrow(
    /would replace --snapshot/,
  );
  expect(readdirSync(checkpoint)).toEqual(["state-200.snapshot"]);
});

test("a checkpoint of version 1 is gone on from", async () => {
  const checkpoint = tempFolder();
  cpSync(`${ROOT}fixtures/checkpoint-1`, checkpoint, { recursive: true });
  const file = join(checkpoint, "checkpoint.json");
  const saved = JSON.parse(readFileSync(file, "utf8"));
  const source = writeFiles({ 1: storedLines(1, 490) });
  writeFileSync(file, JSON.stringify({ ...saved, subject: { ...saved.subject, source } }));

  const flags = ["--genesis", STORED.genesis, "--realign", "--checkpoint", checkpoint];
  const { json, logs } = await replayHere(source, ...flags);
  expect(logs.map(({ height }) => height)).toContain(100);
  const matched = actionsIn(storedLines(1, 490));
  expect(json).toMatchObject({ blocks: 490, matched, appHash: STORED.appHash });
});

test.each([
  ["bytes", undefined, 2, "8m 10s"],
  ["blocks, if --to comes first", 1400, 25, "30s"],
])("the time left follows %s", (_, to, percent, timeLeft) => {
  const [run, logs] = [{ bytesRead: 5000, plan: { bytes: 15_000 } }, []];
  const progress = new Progress(run, to, { info: (figures) => logs.push(figures) }, "");
  const bundles = [{ actions: Array(200) }, { actions: Array(300) }];
  progress.add({ height: 1000, bundles }, 0);
  progress.add({ height: 1001, bundles }, 100);
  run.bytesRead += 200;
  progress.add({ height: 1100, bundles }, 10_000);
  expect(logs).toEqual([
    { height: 1100, blocksPerSecond: 10, actionsPerSecond: 100, percent, timeLeft },
  ]);
});
