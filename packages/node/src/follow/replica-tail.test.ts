import { appendFileSync, mkdirSync, mkdtempSync, renameSync, rmSync, truncateSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { ReplicaTail } from "./replica-tail.ts";

/** Its round tells which block it is, whether or not the line states a height. */
function line(height, isStated = true) {
  const abci_block = {
    time: "2026-01-01T00:00:00.000000000",
    signed_action_bundles: [],
    round: 1000 + height,
    parent_round: 999 + height,
    proposer: `0x${"11".repeat(20)}`,
  };
  return `${JSON.stringify({ abci_block, resps: null, ...(isStated && { height }) })}\n`;
}

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, at) => from + at);

function folder(after, { isStated = true, patience = 0 } = {}) {
  const root = mkdtempSync(join(tmpdir(), "tail-"));
  const tail = new ReplicaTail(root, after, patience);
  onTestFinished(() => tail.close().then(() => rmSync(root, { recursive: true })));
  const path = (run, first) => join(root, `replica_cmds/${run}/20260101/${first}`);
  const append = (run, first, text) => {
    mkdirSync(dirname(path(run, first)), { recursive: true });
    appendFileSync(path(run, first), text);
  };
  const write = (run, first, from, to) => {
    for (const height of range(from, to)) append(run, first, line(height, isStated));
  };
  let last = after;
  async function news() {
    // The folder is listed ten times a second.
    await sleep(110);
    const heights = [];
    for await (const { block } of tail.available()) {
      expect(block.round).toBe(1000 + block.height);
      if (block.height > last) heights.push(block.height);
      last = block.height;
    }
    return heights;
  }
  return { path, append, write, news };
}

test.each([true, false])(
  "follows new files, and a restart that writes blocks again (heights stated: %s)",
  async (isStated) => {
    const { append, write, news } = folder(7, { isStated });
    expect(await news()).toEqual([]);
    write("a", 1, 1, 9);
    write("a", 10, 10, 99);
    write("a", 100, 100, 104);
    expect(await news()).toEqual(range(8, 104));

    const next = line(105, isStated);
    append("a", 100, next.slice(0, 30));
    expect(await news()).toEqual([]);
    append("a", 100, next.slice(30) + line(106, isStated).slice(0, 50));
    expect(await news()).toEqual([105]);

    write("b", 91, 91, 102);
    expect(await news()).toEqual([]);
    write("b", 91, 103, 108);
    write("b", 109, 109, 110);
    expect(await news()).toEqual(range(106, 110));
  },
);

test("takes from an earlier run what the latest has yet to write again", async () => {
  const { write, news } = folder(12);
  write("a", 1, 1, 20);
  write("b", 11, 11, 15);
  expect(await news()).toEqual(range(13, 20));
});

test("passes over a byte order mark, carriage returns and blank lines without miscounting", async () => {
  const { append, news } = folder(3);
  const lines = range(1, 5).map((height) => line(height, false).replace("\n", "\r\n\r\n"));
  append("a", 1, `\uFEFF${lines.join("")}`);
  expect(await news()).toEqual([4, 5]);
});

test("goes on in a file that a longer copy has replaced", async () => {
  const { path, write, news } = folder(0);
  write("a", 1, 1, 3);
  expect(await news()).toEqual([1, 2, 3]);
  write("a", ".copy", 1, 5);
  renameSync(path("a", ".copy"), path("a", 1));
  expect(await news()).toEqual([4, 5]);
});

test("waits for a file that arrives after a later one", async () => {
  const { write, news } = folder(0, { patience: 60_000 });
  write("a", 4, 4, 5);
  expect(await news()).toEqual([]);
  write("a", 1, 1, 3);
  expect(await news()).toEqual(range(1, 5));
});

test("names a hole between files or within one, a file that shrinks, and a broken line", async () => {
  const between = folder(0);
  between.write("a", 1, 1, 3);
  between.write("b", 9, 9, 9);
  await expect(between.news()).rejects.toThrow(/9: it goes on at block 9, .* has block 4\./);

  const within = folder(0);
  within.write("a", 1, 1, 2);
  within.write("a", 1, 5, 5);
  await expect(within.news()).rejects.toThrow(/1:3: it goes on at block 5, .* has block 3\./);

  const shrunk = folder(0);
  shrunk.write("a", 1, 1, 3);
  await shrunk.news();
  truncateSync(shrunk.path("a", 1), 10);
  await expect(shrunk.news()).rejects.toThrow("has shrunk");

  const broken = folder(0);
  broken.append("a", 1, `${line(1)}{"abci\n`);
  await expect(broken.news()).rejects.toThrow(/1:2: not valid JSON/);
});
