import { randomBytes } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { bytesIn, tempFolder } from "../../test/temp-folder.ts";
import { EventQueue } from "./event-queue.ts";

test("what a full queue drops leaves the disk too, and what it keeps is still there", async () => {
  const folder = tempFolder();
  const queue = await EventQueue.open(folder, { kinds: ["node_fills"], maxBytes: 2e6 });
  onTestFinished(() => queue.close());
  await queue.start(0);
  const fills = [randomBytes(250_000).toString("hex")];
  for (let height = 1; height <= 40; height++)
    await queue.add({ block: { height, time: "" }, appHash: "0x01", fills });
  await expect.poll(() => bytesIn(folder), { timeout: 100_000 }).toBeLessThan(10e6);
  expect(await queue.after({ reverts: 0, height: 38 })).toMatchObject(
    ["39", "40"].map((height) => ({ fields: { height, node_fills: JSON.stringify(fills) } })),
  );
});
