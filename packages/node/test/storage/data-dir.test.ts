import { cpSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { History } from "@hl-replica/storage";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { ROOT, run } from "../program.ts";
import { pathsOf } from "./data-files.ts";
import { openNode, spawnNode, WRITE_FLAGS } from "./nodes.ts";
import { DAY, sizesBought, trade } from "./trading.ts";

test("a start in an empty home logs nothing above info, and a second process is kept out", async () => {
  const home = tempFolder();
  const dir = join(home, "hl");
  const node = spawnNode(["--data-dir", dir, ...WRITE_FLAGS], { env: { HOME: home } });
  const api = await node.up;
  await expect(openNode(dir)).rejects.toThrow(`${dir} is in use by process ${node.pid}`);
  await trade(api);
  expect(await node.stop()).toBe(0);

  const levels = node.log
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).level);
  expect(new Set(levels)).toEqual(new Set(["info"]));
  expect(readdirSync(dir).sort()).toEqual([
    "blocks",
    "data",
    "genesis.json",
    "history",
    "output-marks.json",
  ]);
  expect(await sizesBought(await openNode(dir))).toEqual(["1.0"]);
});

test("a devnet without a data directory leaves nothing, and clears what a killed one left long ago", async () => {
  const folder = tempFolder();
  const env = { TMPDIR: folder, HOME: folder };
  const killed = spawnNode([], { env });
  await killed.up;
  await killed.stop("SIGKILL");
  const left = readdirSync(folder, { recursive: true });
  expect(left.length).toBeGreaterThan(0);
  for (const path of left) utimesSync(join(folder, path), 0, 0);
  mkdirSync(join(folder, "other"));
  writeFileSync(join(folder, "other/file"), "");

  const node = spawnNode([], { env });
  const api = await node.up;
  await api.dev({ type: "snapshot" });
  await trade(api);
  expect(await node.stop()).toBe(0);
  expect(readdirSync(folder)).toEqual(["other"]);
});

test("but the dump of a block that could not be finished outlasts it", async () => {
  vi.stubEnv("TMPDIR", tempFolder());
  const node = await openNode(null);
  const broken = vi.spyOn(History.prototype, "add").mockRejectedValue(new Error("A bug."));
  onTestFinished(() => {
    broken.mockRestore();
    vi.unstubAllEnvs();
  });
  await expect(node.dev({ type: "mine" })).rejects.toThrow();
  await node.close();
  const [, dump] = /The state is in (.*)\.$/.exec(node.logs.find(({ level }) => level === 60).msg);
  expect(readFileSync(dump, "utf8")).toContain('"cash"');
});

test("a directory of version 1 resumes with its history, and goes on under hardfork 2", async () => {
  const dir = tempFolder();
  cpSync(`${ROOT}fixtures/version-1`, dir, { recursive: true });
  const [packed] = pathsOf(dir, "replica_cmds");
  const original = readFileSync(packed);
  const lines = gunzipSync(original)
    .toString()
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const takers = lines
    .flatMap(({ resps }) => resps.Full.flatMap(([, results]) => results))
    .flatMap(({ user, res }) =>
      (res.response.data?.statuses ?? []).flatMap(({ filled }) =>
        filled ? { user, oid: filled.oid } : [],
      ),
    );
  expect(takers.length).toBeGreaterThan(10);

  // Or the node would first make a block for each hour since then.
  const clock = vi
    .spyOn(Date, "now")
    .mockReturnValue(Date.parse(`${lines.at(-1).abci_block.time}Z`) + DAY);
  onTestFinished(() => clock.mockRestore());
  for (let start = 0; start < 2; start++) {
    const node = await openNode(dir);
    for (const user of new Set(takers.map((taker) => taker.user))) {
      const oids = (await node.query({ type: "userFills", user })).map(({ oid }) => oid);
      expect(takers.filter((taker) => taker.user === user && !oids.includes(taker.oid))).toEqual(
        [],
      );
    }
    await node.dev({ type: "mine" });
    await node.close();
  }

  const [next] = readFileSync(
    pathsOf(dir, "replica_cmds").find((path) => path.endsWith("/401")),
    "utf8",
  ).split("\n");
  expect(JSON.parse(next).abci_block.hardfork).toEqual({ version: 3, round: 401 });
  expect(readFileSync(packed).equals(original)).toBe(true);
  const { code, json } = await run("replay", dir, "--json");
  expect([code, json.matched]).toEqual([0, json.actions]);
});
