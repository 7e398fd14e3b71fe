import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { padded } from "@hl-replica/protocol";
import { expect, test, vi } from "vitest";
import { genesisWith } from "../../../engine/test/scenario.ts";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { PeriodicSnapshots } from "../../src/chain/periodic-snapshots.ts";
import { genesisTip } from "../../src/pipeline.ts";
import { filesIn, snapshotHeights } from "./data-files.ts";
import { openNode, spawnNode } from "./nodes.ts";

const INTERVAL = 8;
const accounts = Array.from({ length: 16_000 }, (_, at) => ({
  user: padded(1e6 + at, 20),
  usd: "1",
}));

test("a large snapshot is written while blocks go on; a stop gives it up, and a revert removes it", async () => {
  const dir = tempFolder();
  writeFileSync(join(dir, "genesis.json"), JSON.stringify({ version: 3, accounts }));
  const start = () => openNode(dir, ["--snapshot-interval", `${INTERVAL}`]);
  const written = ({ logs }) => logs.filter(({ msg }) => msg === "wrote a snapshot");
  /** Each block changes a user whose records come late in the file. */
  const passInterval = async (node) => {
    const heightOf = async () => (await (await fetch(`${node.url}/health`)).json()).height;
    const end = INTERVAL * (Math.floor((await heightOf()) / INTERVAL) + 1);
    while ((await heightOf()) <= end)
      await node.dev({ type: "fund", user: accounts.at(-1).user, usd: "1" });
    return end;
  };

  const node = await start();
  const height = await passInterval(node);
  await vi.waitFor(() => expect(written(node)).not.toEqual([]), 20_000);
  const [{ file, stateDigest }] = written(node);
  const { id } = await node.dev({ type: "snapshot" });
  await passInterval(node);
  await node.dev({ type: "revert", id });
  expect(snapshotHeights(dir)).toContain(height);
  const reverted = await passInterval(node);
  await node.close();
  expect(filesIn(dir).filter((name) => name.endsWith(".draft"))).toEqual([]);

  // From the genesis, a start makes both again.
  rmSync(join(dir, "data/periodic_abci_states"), { recursive: true });
  const again = await start();
  await vi.waitFor(() => expect(snapshotHeights(dir)).toContain(reverted), 20_000);
  expect(written(again)[0]).toMatchObject({ file, stateDigest });
});

test("after a kill in the middle of one, the next start writes what an unbroken node would", async () => {
  const dir = tempFolder();
  writeFileSync(join(dir, "genesis.json"), JSON.stringify({ version: 3, accounts }));
  const flags = ["--snapshot-interval", `${INTERVAL}`];
  const drafts = () => filesIn(dir).filter((name) => name.endsWith(".rmp.draft"));
  const node = spawnNode(["--data-dir", dir, ...flags]);
  const api = await node.up;
  // It is frozen while it is looked at, so that a draft cannot be finished before the kill.
  for (;;) {
    await api.dev({ type: "fund", user: accounts.at(-1).user, usd: "1" });
    process.kill(node.pid, "SIGSTOP");
    if (drafts().length > 0) break;
    process.kill(node.pid, "SIGCONT");
  }
  await node.stop("SIGKILL");
  const file = join(dir, drafts()[0].replace(/\.(\d+\.rmp)\.draft$/, "$1"));
  const digestAfterStart = async () => {
    const again = await openNode(dir, flags);
    const written = () => again.logs.find((line) => line.file === file)?.stateDigest;
    const digest = await vi.waitUntil(written, 60_000);
    await again.close();
    return digest;
  };

  const digest = await digestAfterStart();
  expect(drafts()).toEqual([]);
  rmSync(join(dir, "data/periodic_abci_states"), { recursive: true });
  expect(await digestAfterStart()).toBe(digest);
});

test("one that fails in the background says so at once, although no block may follow", async () => {
  const blocked = join(tempFolder(), "a file");
  writeFileSync(blocked, "");
  const log = { error: vi.fn() };
  const snapshots = new PeriodicSnapshots(log);
  const tip = genesisTip(genesisWith({ accounts }));
  await snapshots.start(join(blocked, "8.rmp"), tip);
  await vi.waitFor(() => expect(log.error).toHaveBeenCalled(), 20_000);
  const error = expect.stringMatching(/8\.rmp: cannot write it/);
  expect(log.error.mock.calls).toEqual([[{ height: 0, error }, "could not write a snapshot"]]);
  expect(() => snapshots.check()).toThrow(/cannot write it/);
});
