import { join } from "node:path";
import { filesHolding } from "@hl-replica/storage";
import { pino } from "pino";
import { expect, test } from "vitest";
import { writeFiles } from "../../../storage/test/temp-folder.ts";
import { Archiver } from "./archiver.ts";

/** Each block's line is its height. Every step is due, and `bucket.puts` has all that was sent. */
function archiving() {
  const lines = Array.from({ length: 50 }, (_, at) => `${at + 1}\n`).join("");
  const dataFolder = writeFiles({ "replica_cmds/run/20260101/1": lines });
  const index = { firstHeight: 0, height: 0, snapshotHeight: 0, certifiedHeight: 0 };
  const bucket = {
    index: { ...index, lastBlock: null },
    puts: [],
    timesOut: false,
    readIndex: async () => bucket.index,
    async writeIndex(next) {
      bucket.index = next;
    },
    async uploadPacked(name, content) {
      let text = "";
      for await (const chunk of content) text += chunk;
      bucket.puts.push({ name, heights: text.trim().split("\n").map(Number) });
      if (bucket.timesOut) throw new Error("no answer");
    },
  };
  let final = 0;
  const chain = {
    dir: { dataFolder, genesisFile: join(dataFolder, "genesis.json") },
    blocks: { extent: { base: Infinity } },
    finalHeight: () => final,
  };
  const archiver = new Archiver(bucket, chain, 0, pino({ level: "silent" }));
  async function archiveTo(height) {
    final = height;
    while (await archiver.step(false));
  }
  return { bucket, archiveTo };
}

/** Those for which `replay --from` would open no object that has the block. */
function unreachable(objects, last) {
  const files = objects.toSorted((a, b) => a.heights[0] - b.heights[0]);
  return Array.from({ length: last }, (_, at) => at + 1).filter(
    (from) =>
      !filesHolding(files, { from, to: from }).some(({ heights }) => heights.includes(from)),
  );
}

test("an upload that was given up, and arrives after the next try, leaves no hole", async () => {
  const { bucket, archiveTo } = archiving();
  bucket.timesOut = true;
  await expect(archiveTo(10)).rejects.toThrow("no answer");
  bucket.timesOut = false;
  await archiveTo(20);
  const [late, ...others] = bucket.puts;
  const objects = [late, ...others.filter(({ name }) => name !== late.name)];
  expect([bucket.index.height, unreachable(objects, 20)]).toEqual([20, []]);
});

test("every block can be started from after a second node has set the index back", async () => {
  const { bucket, archiveTo } = archiving();
  await archiveTo(10);
  await archiveTo(20);
  bucket.timesOut = true;
  await expect(archiveTo(30)).rejects.toThrow("no answer");
  bucket.puts.pop();
  Object.assign(bucket, { timesOut: false, index: { ...bucket.index, height: 5 } });
  await archiveTo(30);
  await archiveTo(40);
  expect([bucket.index.height, unreachable(bucket.puts, 40)]).toEqual([40, []]);
});
