import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { encodeRecord, ZERO_HASH } from "@hl-replica/protocol";
import { expect, test } from "vitest";
import { tempFolder } from "../../test/temp-folder.ts";
import { SnapshotJob, WriteError, writeSnapshot } from "../index.ts";

const HEAD = {
  height: 7,
  time: "2026-01-01T00:00:00.000000000",
  hardfork: null,
  appHash: ZERO_HASH,
};
const ROWS = Array.from({ length: 4000 }, (_, at) => ({ at, text: "x".repeat(500 + (at % 999)) }));
/** Of the file that the first writer made of them. Validators of any release must sign the same bytes. */
const FILE_HASH = "c1444976b3d553a1";

const hashOf = (path) => createHash("sha256").update(readFileSync(path)).digest("hex").slice(0, 16);

function* inBatches(size) {
  for (let at = 0; at < ROWS.length; at += size) {
    yield Buffer.concat(ROWS.slice(at, at + size).map(encodeRecord));
    yield new Uint8Array();
  }
}

test("a file has the same bytes from records or from batches of any size, at once or later", async () => {
  const folder = tempFolder();
  const digests = writeSnapshot(join(folder, "records"), HEAD, [["rows", ROWS]]);
  expect(hashOf(join(folder, "records"))).toBe(FILE_HASH);
  for (const size of [1, 77, 4000]) {
    const path = join(folder, `${size}`);
    const job = new SnapshotJob(path, HEAD, [["rows", inBatches(size)]]);
    expect([job.isInBackground, readdirSync(folder).includes(`${size}`)]).toEqual([true, false]);
    expect([await job.done, hashOf(path)]).toEqual([digests, FILE_HASH]);
  }
});

test("a small one is on disk at once", () => {
  const folder = tempFolder();
  const job = new SnapshotJob(join(folder, "7.rmp"), HEAD, [["rows", ROWS.slice(0, 9)]]);
  expect([job.isInBackground, readdirSync(folder)]).toEqual([false, ["7.rmp"]]);
});

test("one that is abandoned or fails leaves nothing, and a failure names the file", async () => {
  const folder = tempFolder();
  const path = join(folder, "7.rmp");
  const abandoned = new SnapshotJob(path, HEAD, [["rows", ROWS]]);
  abandoned.abandon();
  expect([await abandoned.done, readdirSync(folder)]).toEqual([null, []]);

  function* failing() {
    yield* ROWS;
    throw new Error("ENOSPC");
  }
  const { done } = new SnapshotJob(path, HEAD, [["rows", failing()]]);
  await expect(done).rejects.toThrow(WriteError);
  await expect(done).rejects.toThrow(/7\.rmp: cannot write it .* Make room/);
  expect(readdirSync(folder)).toEqual([]);
});
