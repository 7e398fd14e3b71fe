import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { packLz4 } from "../../protocol/src/input/lz4.ts";
import { heights, lines } from "../test/made-up-blocks.ts";
import { writeFiles } from "../test/temp-folder.ts";
import { joinFiles } from "./replica-chain.ts";
import { byHeight, filesHolding, holesBetween } from "./replica-files.ts";
import { sourcesIn } from "./sources.ts";
import { unpack } from "./unpack.ts";

const ALL = { from: 0, to: Infinity };
const packed = (text) => Buffer.from(packLz4(Buffer.from(text)));
const named = (...names) => names.map((name) => ({ name }));

async function read(contentByName, range = ALL) {
  const files = Object.entries(contentByName).map(([name, content]) => {
    async function* bytes() {
      yield Buffer.from(content);
    }
    return { name, open: () => unpack(name, bytes()) };
  });
  const [found, tears] = [[], []];
  const needed = filesHolding(files.sort(byHeight), range);
  for await (const { block } of joinFiles(needed, range, (error) => tears.push(error.message))) {
    expect(block.round).toBe(block.height);
    found.push(block.height);
  }
  return { found, tears };
}

test("however restarts overlap, and with or without heights, a range gives each block once", async () => {
  const restart = fc.record({
    back: fc.nat(25),
    length: fc.integer({ min: 1, max: 30 }),
    statesHeight: fc.boolean(),
  });
  const restarts = fc.array(restart, { minLength: 1, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(restarts, fc.nat(60), fc.nat(60), async (runs, from, count) => {
      const files = {};
      let tip = 0;
      for (const [run, { back, length, statesHeight }] of runs.entries()) {
        const start = Math.max(1, tip + 1 - back);
        const end = start + length - 1;
        for (let first = start; first <= end; first += 10 - (first % 10)) {
          const last = Math.min(end, first + 9 - (first % 10));
          files[`run${run}/2026010${first % 3}/${first}`] = lines(first, last, statesHeight);
        }
        tip = Math.max(tip, end);
      }
      const to = from + count;
      const expected = heights(1, tip).filter((height) => height >= from && height <= to);
      expect((await read(files, { from, to })).found).toEqual(expected);
    }),
    { seed: 8, numRuns: 150 },
  );
});

test("a range needs only the files that can hold it", () => {
  const files = named(
    ...["a/20260101/1", "b/20260101/10000", "b/20260102/20000", "c/20260102/20500"],
    ...["c/20260102/30000", "c/20260102/40000"],
  );
  const needed = (from, to) => filesHolding(files, { from, to }).map(({ name }) => name.slice(11));
  expect(needed(10_001, 19_999)).toEqual(["10000"]);
  expect(needed(21_000, 30_000)).toEqual(["20000", "20500", "30000"]);
  expect(needed(30_000, Infinity)).toEqual(["30000", "40000"]);
});

test("names show a hole where a file would need more than 10,000 blocks", () => {
  const files = named("a/1", "a/10000", "b/12345", "b/40000", "b/50001");
  expect(holesBetween(files, ALL)).toEqual([
    { from: 22_345, to: 39_999 },
    { from: 50_000, to: 50_000 },
  ]);
  expect(holesBetween(files, { from: 30_000, to: 35_000 })).toEqual([{ from: 30_000, to: 35_000 }]);
  expect(holesBetween(files, { from: 40_000, to: 49_999 })).toEqual([]);
});

test.each([
  ["a torn line", { "a/1": lines(1, 4).slice(0, -9), "b/3": lines(3, 5) }, /^a\/1:4: .* cut off/],
  ["zeros from a power cut", { "a/1": `${lines(1, 3)}\0\0\0`, "b/4": lines(4, 5) }, /^a\/1:4: /],
  ["a torn line, packed", { "a/1": packed(lines(1, 4).slice(0, -9)), "b/4": lines(4, 5) }, /:4: /],
  ["a tear in an overlap", { "a/1": lines(1, 5), "b/2": lines(2, 3).slice(0, -9) }, /^b\/2:2: /],
  ["a cut frame", { "a/1": packed(lines(1, 3)).subarray(0, -2), "b/2": lines(2, 5) }, /LZ4 frame/],
])("%s is passed over, and named, if another file has the block", async (_, files, message) => {
  expect(await read(files)).toEqual({
    found: heights(1, 5),
    tears: [expect.stringMatching(message)],
  });
});

test.each([
  [{ "a/1": lines(1, 4).slice(0, -9), "b/5": lines(5, 6) }, /^a\/1:4: the file is cut off/],
  [{ "a/1": lines(1, 4).slice(0, -9), "b/2": lines(2, 3) }, /^a\/1:4: the file is cut off/],
  [{ "a/1": Buffer.concat([packed(lines(1, 2)), Buffer.from("more")]) }, /^a\/1: its LZ4 is dam/],
  [{ "1.lz4": Buffer.from("02214c1800", "hex") }, /^1.lz4: LZ4's legacy format is not supported/],
  [{ "1.zst": Buffer.from("28b52ffd00", "hex") }, /^1.zst: Zstandard .* zstd -d/],
])("fault %# is an error that names its file", async (files, message) => {
  await expect(read(files)).rejects.toThrow(message);
});

test("what lies outside the range is not judged", async () => {
  const files = { "a/1": `${lines(1, 2)}${lines(5, 8)}{"abci` };
  expect((await read(files, { from: 5, to: 8 })).found).toEqual(heights(5, 8));
});

test("LZ4 is unpacked around a tar archive, and inside one", async () => {
  const folder = writeFiles({ "7.lz4": packed(lines(7, 8)) });
  const archive = packLz4(execFileSync("tar", ["cf", "-", "7.lz4"], { cwd: folder }));
  const members = await sourcesIn(join(writeFiles({ "all.tar.lz4": archive }), "all.tar.lz4"));
  const found = [];
  for await (const { block } of joinFiles(members, ALL)) found.push(block.height);
  expect(found).toEqual([7, 8]);
});
