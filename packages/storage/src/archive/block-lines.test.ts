import { appendFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeFiles } from "../../test/temp-folder.ts";
import { BlockLines } from "./block-lines.ts";

test("a run is whole lines of one file, and begins later where blocks are not kept", async () => {
  const newest = "replica_cmds/second/20260102/10";
  const root = writeFiles({ "replica_cmds/first/20260101/3": "3\n4\n5\n", [newest]: "10\n11\n1" });
  const lines = new BlockLines(root);
  async function find(from, to) {
    const run = await lines.find(from, to);
    return run && [run.first, run.last, run.date, (await run.bytes().next()).value.toString()];
  }
  expect(await find(1, 2)).toBeNull();
  expect(await find(1, 4)).toEqual([3, 4, "20260101", "3\n4\n"]);
  expect(await find(5, 12)).toEqual([5, 5, "20260101", "5\n"]);
  expect(await find(6, 12)).toEqual([10, 11, "20260102", "10\n11\n"]);
  appendFileSync(`${root}/${newest}`, "2\n13\n");
  expect(await find(12, 12)).toEqual([12, 12, "20260102", "12\n"]);
  expect(await find(11, 13)).toEqual([11, 13, "20260102", "11\n12\n13\n"]);
});
