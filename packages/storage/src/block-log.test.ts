import { randomBytes } from "node:crypto";
import { millisToTime } from "@hl-replica/protocol";
import { expect, onTestFinished, test } from "vitest";
import { bytesIn, tempFolder } from "../test/temp-folder.ts";
import { BlockLog } from "./block-log.ts";

test("the blocks that retention drops leave the disk", async () => {
  const folder = tempFolder();
  let log = await BlockLog.open(folder);
  onTestFinished(() => log.close());
  const signers = [[randomBytes(50_000).toString("hex")]];
  const proposer = `0x${"a".repeat(40)}`;
  for (let height = 1; height <= 20; height++) {
    const rounds = { round: height, parentRound: height - 1 };
    const block = { height, time: millisToTime(height), ...rounds, hardfork: null, proposer };
    await log.append({ block: { ...block, bundles: [] }, signers, appHash: "0x01" }, false);
  }
  // As old blocks are, they must be in a table, which LevelDB writes when it opens.
  await log.close();
  log = await BlockLog.open(folder);
  await log.dropThrough(18);
  await expect.poll(() => bytesIn(folder), { timeout: 100_000 }).toBeLessThan(500_000);
  expect(log.at(19).signers).toEqual(signers);
});
