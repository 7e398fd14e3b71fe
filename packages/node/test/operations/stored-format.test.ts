// The fixture was written by the release that introduced these formats, and is never regenerated.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { EventQueue } from "@hl-replica/storage";
import { expect, onTestFinished, test } from "vitest";
import { madeUpBucket, useAwsEnv } from "../../../storage/test/s3-servers.ts";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { freeAddresses } from "../../src/devnet/cluster.ts";
import { chainIdOf } from "../../src/exports/chain-id.ts";
import { command } from "../networked/homes.ts";
import { launchNode, MAIN, ROOT, wallet } from "../program.ts";

const FIXTURE = `${ROOT}fixtures/exports-1`;

test("a queue and a chain id of version 1 give the entries that Redis got from them", async () => {
  const path = tempFolder();
  cpSync(FIXTURE, path, { recursive: true });
  const queue = await EventQueue.open(join(path, "event-queue"), { kinds: [], maxBytes: 1e9 });
  onTestFinished(() => queue.close());
  const head = { version: "1", chain: chainIdOf({ path }) };
  const entries = await queue.after({ reverts: 0, height: 0 });
  const published = readFileSync(`${FIXTURE}/entries.jsonl`, "utf8").trim().split("\n");
  expect(
    entries.map(({ id, fields }) => ({ id: `${id.reverts}-${id.height}`, ...head, ...fields })),
  ).toEqual(published.map((line) => JSON.parse(line)));
});

test("a replica starts from an archive of version 1, and a newer one is refused by name", async () => {
  useAwsEnv();
  const folder = `${FIXTURE}/archive`;
  const keys = readdirSync(folder, { recursive: true }).filter((key) => key.includes("."));
  const bucket = await madeUpBucket(
    Object.fromEntries(keys.map((key) => [key, readFileSync(join(folder, key))])),
  );
  async function start() {
    const [home, [{ port }]] = [tempFolder(), await freeAddresses(1)];
    await command(
      "init",
      home,
      "--genesis",
      `${folder}/genesis.json`,
      "--root",
      `127.0.0.1:${port}`,
    );
    const source = ["--from-archive", "s3://chains", "--s3-endpoint", bucket.url];
    const program = [process.execPath, MAIN, "run-non-validator"];
    return launchNode(onTestFinished, ["--home", home, "--gossip-port", "0", ...source], program);
  }
  const replica = await start();
  expect(await replica.health()).toMatchObject({
    height: 14,
    appHash: "0x190817f8f58391f519d8774164279fc30e943b37886ddc6a1d8311c1ab50dff4",
  });
  expect(await replica.info.openOrders({ user: wallet(0).address })).toHaveLength(1);

  bucket.objects["archive.json"] = '{"version": 2}';
  await expect(start()).rejects.toThrow("s3://chains/archive.json has format version 2");
});
