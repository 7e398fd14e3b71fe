import { execFileSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { tempFolder, writeFiles } from "../test/temp-folder.ts";
import {
  DataDir,
  findGenesis,
  linesOf,
  Outputs,
  readChain,
  replicaFiles,
  runName,
  sourcesIn,
} from "./index.ts";

const PROPOSER = `0x${"1".repeat(40)}`;
const line = (height) => {
  const block = {
    time: "2026-01-01T00:00:00",
    signed_action_bundles: [],
    round: 1,
    parent_round: 0,
    proposer: PROPOSER,
  };
  return `${JSON.stringify({ abci_block: block, resps: null, height })}\n`;
};
const lines = (...heights) => heights.map(line).join("");

async function heightsAt(path) {
  const heights = [];
  for await (const { block } of readChain(await replicaFiles(path))) heights.push(block.height);
  return heights;
}

describe("reading a chain", () => {
  test("files are ordered by number across restarts, gzip is unpacked, and an overlap is skipped", async () => {
    const folder = writeFiles({
      "b/20260101/10.gz": gzipSync(lines(10, 11, 12)),
      "a/20260101/8": lines(8, 9, 10, 11),
      "c/20260101/13": lines(undefined, undefined),
      "a/notes.txt": "not a block",
    });
    expect(await heightsAt(folder)).toEqual([8, 9, 10, 11, 12, 13, 14]);
  });

  test.each([
    [{ 1: lines(1, 2), 6: lines(6) }, /6:1: blocks 3 to 5 are missing/],
    [
      { 1: lines(1, 2), 2: lines(2).replace("2026", "2027") },
      /2:1: block 2 differs from the one in an earlier file/,
    ],
    [{ 1: lines(1, 3) }, /1:2: block 2 is missing/],
    [{ 1: lines(1, 2, 2) }, /1:3: block 2 comes after block 2/],
    [{ 1: lines(1, 2).slice(0, -9) }, /1:2: the file is cut off/],
    [
      { "1.gz": gzipSync(lines(1, 2)).subarray(0, -12) },
      /1\.gz:\d: cannot read on \(unexpected end of file\)/,
    ],
    [{ "1.lz4": Buffer.from("04224d1860", "hex") }, /1\.lz4: the file is cut off in an LZ4 frame/],
  ])("fault %# is named with its file", async (files, message) => {
    await expect(heightsAt(writeFiles(files))).rejects.toThrow(message);
  });

  test("a path that does not exist is named", async () => {
    await expect(heightsAt(join(tempFolder(), "nowhere"))).rejects.toThrow(
      /nowhere: cannot open it/,
    );
  });

  test("each member of a tar archive is a source that can be read again", async () => {
    const folder = writeFiles({ "in/a": "1\n".repeat(100_000), "in/b": "2\n3\n" });
    execFileSync("tar", ["czf", "all.tgz", "in/a", "in/b"], { cwd: folder });
    const [a, b] = await sourcesIn(join(folder, "all.tgz"));
    const values = [];
    for (const source of [b, b]) for await (const { value } of linesOf(source)) values.push(value);
    expect([relative(folder, a.name), values]).toEqual(["all.tgz/in/a", [2, 3, 2, 3]]);

    writeFileSync(join(folder, "cut.tgz"), readFileSync(join(folder, "all.tgz")).subarray(0, 200));
    await expect(sourcesIn(join(folder, "cut.tgz"))).rejects.toThrow(
      /cut\.tgz: cut off or damaged/,
    );
  });
});

describe("a data directory", () => {
  const result = (height) => ({
    block: {
      height,
      time: "2026-03-04T05:06:07.000000000",
      round: 1,
      parentRound: 0,
      hardfork: null,
      proposer: PROPOSER,
      bundles: [],
    },
    responses: [],
  });

  function writeBlocks(dir, ...heights) {
    const outputs = new Outputs(dir.dataFolder, dir.outputMarksFile);
    const spec = { kind: "replica_cmds", style: "actions", run: runName(new Date()) };
    outputs.start([spec], heights[0] - 1, true);
    for (const height of heights) outputs.write(result(height));
    outputs.close();
  }

  test("has the official layout, with a new file every 10,000 blocks", async () => {
    const dir = new DataDir(tempFolder());
    dir.writeGenesis({});
    writeBlocks(dir, 9998, 9999, 10_000);
    const files = await dir.blockFiles();
    dir.close();

    expect(files.map((file) => relative(dir.path, file).replace(/[\dT:-]+Z/, "START"))).toEqual([
      "data/replica_cmds/START/20260304/9998",
      "data/replica_cmds/START/20260304/10000",
    ]);
    expect(await heightsAt(dir.path)).toEqual([9998, 9999, 10_000]);
    expect(findGenesis(files[0])).toBe(dir.genesisFile);
  });

  test("keeps a half-written last line aside, however long it is", async () => {
    const dir = new DataDir(tempFolder());
    writeBlocks(dir, 1);
    expect(await dir.setAsideTornLine()).toBeNull();
    const torn = `{"abci_block":"${"x".repeat(300_000)}`;
    appendFileSync((await dir.blockFiles())[0], torn);

    expect(readFileSync(await dir.setAsideTornLine(), "utf8")).toBe(torn);
    expect(await heightsAt(dir.path)).toEqual([1]);
    dir.close();
  });

  test("leaves a packed block file alone", async () => {
    const packed = gzipSync(lines(1, 2));
    const dir = new DataDir(writeFiles({ "data/replica_cmds/a/20260101/1.gz": packed }));
    expect(await dir.setAsideTornLine()).toBeNull();
    expect(readFileSync((await dir.blockFiles())[0])).toEqual(packed);
    dir.close();
  });

  test("is not confused with a folder that merely lies below a genesis file", () => {
    const folder = writeFiles({ "genesis.json": "{}", "hl/data/replica_cmds/1": "" });
    expect(["", "hl", "hl/data"].map((path) => findGenesis(join(folder, path)))).toEqual([
      null,
      null,
      null,
    ]);
  });

  test("is held by one process, but not by one that has died", () => {
    const folder = tempFolder();
    const deadPid = execFileSync(process.execPath, ["-p", "process.pid"], {
      encoding: "utf8",
    }).trim();
    writeFileSync(join(folder, `.lock-${deadPid}`), "");
    const dir = new DataDir(folder);
    expect(() => new DataDir(folder)).toThrow(/is in use by process/);
    dir.close();
    expect(readdirSync(folder)).toEqual([]);

    writeFileSync(join(folder, `.lock-${process.ppid}`), "");
    expect(() => new DataDir(folder)).toThrow(`is in use by process ${process.ppid}`);
  });
});
