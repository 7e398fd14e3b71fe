// The fixtures were written by the releases that introduced each format. They are never regenerated:
// if a test here fails, the change needs a new version, and a way to read the old.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { saveState } from "@hl-replica/engine";
import { SnapshotReader } from "@hl-replica/storage";
import { expect, onTestFinished, test, vi } from "vitest";
import { tempFolder, writeFiles } from "../../storage/test/temp-folder.ts";
import { loadTip, stateDigestOf } from "../src/chain/snapshots.ts";
import { loadGenesis } from "../src/genesis-file.ts";
import { openMirror } from "./mirror/client.ts";
import { ROOT, run } from "./program.ts";
import { openNode } from "./storage/nodes.ts";

const VERSION_1 = `${ROOT}fixtures/version-1`;
const VERSION_2 = `${ROOT}fixtures/version-2`;
const VERSION_3 = `${ROOT}fixtures/version-3`;
const VERSION_4 = `${ROOT}fixtures/version-4`;

test("a stored chain of version 1 replays to its responses and app hash", async () => {
  const { code, json } = await run("replay", VERSION_1, "--json");
  expect(json).toMatchObject({
    height: 400,
    matched: json.actions,
    appHash: "0xbc5daa7b4404796a624e5065238a155de5a00aa9991ac8a5ee3109844d84a555",
  });
  expect(code).toBe(0);
});

test.each([1, 2, 3, 4])(
  "a genesis of version %i that leaves everything out still means the same",
  (version) => {
    const folder = writeFiles({ "bare.json": JSON.stringify({ version }) });
    const stored = readFileSync(`${ROOT}fixtures/version-${version}/default-genesis.json`, "utf8");
    expect(loadGenesis(`${folder}/bare.json`)).toMatchObject(JSON.parse(stored));
  },
);

test.each([
  ["its genesis", []],
  ["a snapshot", ["--snapshot", `${VERSION_2}/chain/data/periodic_abci_states/20261230/200.rmp`]],
])("a chain of version 2 replays from %s to its responses and app hash", async (_start, flags) => {
  const { code, json } = await run("replay", `${VERSION_2}/chain`, ...flags, "--json");
  expect([code, json]).toMatchObject([
    0,
    {
      height: 490,
      matched: json.actions,
      appHash: "0x81e8a6522d12b44a94e4d801e34b144be5a00aa9991ac8a5ee3109844d84a555",
    },
  ]);
});

/** With what the node that wrote it answered. */
function copyOf(fixture) {
  const dir = tempFolder();
  cpSync(`${fixture}/chain`, dir, { recursive: true });
  const answers = readFileSync(`${fixture}/answers.jsonl`, "utf8").trim().split("\n");
  return { dir, answers: answers.map((line) => JSON.parse(line)) };
}

test("a data directory of version 2 opens with its log, snapshots, history and files, and goes on", async () => {
  const { dir, answers } = copyOf(VERSION_2);
  // Or the node would first make a block for each hour since then.
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.UTC(2026, 11, 25, 4, 21));
  onTestFinished(() => clock.mockRestore());
  const node = await openNode(dir, ["--write-fills", "--stream-with-block-info"]);

  expect(node.logs).toContainEqual(expect.objectContaining({ height: 490, executed: 90 }));
  for (const { request, answer } of answers) expect(await node.query(request)).toEqual(answer);
  const code = { id: 1, method: "eth_getCode", params: [`0x${"3".repeat(40)}`] };
  expect((await node.post("/evm", code)).body.result).toMatch(/^0x60/);
  await node.close();
  const { json } = await run("replay", dir, "--json");
  expect([json.height > 490, json.matched]).toEqual([true, json.actions]);
});

test("its mirror's history opens, and takes nothing twice", async () => {
  const { dir, answers } = copyOf(VERSION_2);
  const mirror = await openMirror(dir, { dataDir: dir });
  const mirrored = answers.filter(({ request }) =>
    /^(userFills|historicalOrders|candleSnapshot)$/.test(request.type),
  );
  expect(mirrored).toHaveLength(3);
  for (const { request, answer } of mirrored) expect(await mirror.info(request)).toEqual(answer);
});

test("snapshots of version 1 that hold all 60 sections between them lose no record or field", () => {
  const sections = new Set();
  for (const name of readdirSync(`${VERSION_2}/sections`)) {
    const path = `${VERSION_2}/sections/${name}`;
    const reader = new SnapshotReader(path);
    const records = new Map();
    for (const [section, record] of reader.records())
      records.set(section, [...(records.get(section) ?? []), record]);
    reader.close();
    for (const [section, again] of saveState(loadTip(path).state)) {
      if (!records.has(section)) continue;
      expect([...again]).toMatchObject(records.get(section));
      sections.add(section);
    }
  }
  expect(sections.size).toBe(60);
});

test.each([
  ["its genesis", []],
  ["a snapshot", ["--snapshot", `${VERSION_3}/chain/data/periodic_abci_states/20261225/20.rmp`]],
])("a chain of version 3 replays from %s, with its EVM, to its app hash", async (_start, flags) => {
  const { code, json } = await run("replay", `${VERSION_3}/chain`, ...flags, "--json");
  const appHash = "0x934fd4ecca649f1daa70d278154bc456e3c8d4adf20ba27c23dd2b3838fcb477";
  expect([code, json]).toMatchObject([0, { height: 44, matched: json.actions, appHash }]);
});

test("a data directory of version 3 opens with the EVM's blocks, past state and mempool", async () => {
  const { dir, answers } = copyOf(VERSION_3);
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.UTC(2026, 11, 25, 7, 6));
  onTestFinished(() => clock.mockRestore());
  const node = await openNode(dir);

  expect(node.logs).toContainEqual(expect.objectContaining({ height: 44, executed: 4 }));
  for (const { result, ...request } of answers) {
    expect((await node.post("/evm", { id: 1, ...request })).body.result).toEqual(result);
  }
});

test("a chain of genesis version 4 replays to its state, and from a snapshot to its app hash", async () => {
  const [chain, dir] = [`${VERSION_4}/chain`, tempFolder()];
  const snapshotIn = (folder, height) =>
    `${folder}/data/periodic_abci_states/20261225/${height}.rmp`;
  const appHash = "0x47d64e1c8a0e4619a947977d2cf775f19e9979924141b2963490003334ae055d";
  for (const flags of [
    ["--data-dir", dir, "--snapshot-interval", "16"],
    ["--snapshot", snapshotIn(chain, 4)],
  ]) {
    const { code, json } = await run("replay", chain, ...flags, "--json");
    expect([code, json]).toMatchObject([0, { height: 17, matched: json.actions, appHash }]);
  }
  const [ours, stored] = [dir, chain].map((folder) =>
    stateDigestOf(loadTip(snapshotIn(folder, 16))),
  );
  expect(ours).toBe(stored);
});
