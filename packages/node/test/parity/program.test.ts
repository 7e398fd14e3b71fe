import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readChain, replicaFiles } from "@hl-replica/storage";
import { expect, onTestFinished, test } from "vitest";
import { realPath, realTest } from "../../../protocol/test/real-data.ts";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { checkParityFlags } from "../../src/cli/parity-flags.ts";
import { checkWithoutState } from "../../src/parity/stateless.ts";
import { SignerPool } from "../../src/signers/pool.ts";
import { limit, ROOT, run, wallet } from "../program.ts";
import { replayHere, STORED, storedLines } from "../replay/commands.ts";
import { openNode } from "../storage/nodes.ts";

test("a changed term of the genesis is located at the first action that it decides", async () => {
  const dir = tempFolder();
  const node = await openNode(dir, ["--write-fills", "--write-order-statuses", "--batch-by-block"]);
  const [alice, bob] = [0, 1].map((index) => node.client(wallet(index)));
  await alice.order(limit("sell", "1", "3000"));
  await bob.order(limit("buy", "0.5", "3000", "Ioc"));
  await bob.order(limit("buy", "0.0125", "2900"));
  for (const px of ["3100", "3200"]) await alice.order(limit("sell", "1", px));
  await node.close();

  const [file] = await replicaFiles(dir);
  const height =
    readFileSync(file, "utf8")
      .split("\n")
      .findIndex((line) => line.includes('"0.0125"')) + 1;
  const genesis = JSON.parse(readFileSync(join(dir, "genesis.json"), "utf8"));
  genesis.perps[1].szDecimals = 3;
  const [other, html] = [join(dir, "other.json"), join(dir, "report.html")];
  writeFileSync(other, JSON.stringify(genesis));

  const flags = ["--genesis", other, "--json"];
  const [plain, realigned] = await Promise.all([
    run("replay", dir, ...flags, "--html", html),
    run("replay", dir, ...flags, "--realign"),
  ]);
  const firstDivergence = {
    height,
    action: { orders: [{ s: "0.0125" }] },
    replayed: { res: { response: { data: { statuses: [{ error: "Order has invalid size." }] } } } },
    account: { user: wallet(1).address.toLowerCase() },
  };
  expect(plain).toMatchObject({
    code: 1,
    json: {
      mismatched: 3,
      firstDivergence,
      events: { fills: { matched: 2, first: null }, orderStatuses: { first: { height } } },
    },
  });
  expect(realigned).toMatchObject({
    code: 1,
    json: {
      mismatched: 1,
      firstDivergence,
      realigned: { oids: 1, matched: 2 },
      events: { orderStatuses: { blocksMismatched: 1 } },
    },
  });
  for (const form of [plain.stderr, readFileSync(html, "utf8")]) {
    expect(form).toContain(`${file}:${height}: block ${height}, bundle 0, action 0`);
    expect(form).toMatch(/ETH\W+(?:td\W+)*0\.5\b/);
  }
});

test("flags that cannot work are refused before any work", () => {
  const folder = tempFolder();
  expect(() => checkParityFlags({ realign: true, dataDir: folder }, false)).toThrow(
    /--realign cannot be used with --data-dir/,
  );
  expect(() => checkParityFlags({ html: join(folder, "a.html") }, true)).toThrow(/--html with EVM/);
  for (const html of [folder, join(folder, "none", "a.html")])
    expect(() => checkParityFlags({ html }, false)).toThrow(/cannot write it/);
});

realTest("a mainnet block has no state, and passes the stateless checks", async () => {
  const html = join(tempFolder(), "report.html");
  const file = realPath("node/replica_cmds/block_1189931524_trimmed.jsonl");
  const { code, json, stderr } = await run("replay", file, "--json", "--html", html);
  expect([code, json]).toMatchObject([
    2,
    {
      error: { code: "missingBlocks" },
      stateless: true,
      chain: "Mainnet",
      blocks: 1,
      actions: 4,
      matched: 0,
      unsupported: 0,
      unchecked: 4,
      height: 1189931524,
      appHash: null,
      checks: { signers: { matched: 1, total: 1 }, nonces: { matched: 2, total: 2 } },
      given: { signersForVaults: 3 },
    },
  ]);
  expect(existsSync(html)).toBe(true);
  for (const form of [stderr, readFileSync(html, "utf8")])
    expect(form).toMatch(/No starting state.* 3 signers could not be checked/);
});

test("a chain that has lost its first block never passes for one that matched", async () => {
  const file = join(writeFiles({ 2: storedLines(2, 5) }), "2");
  expect(await replayHere(file, "--genesis", STORED.genesis)).toMatchObject({
    code: 2,
    json: { error: { code: "missingBlocks" }, stateless: true, blocks: 4, mismatches: [] },
  });
});

test("without a state, a stored chain passes every check, and each fault fails its own", async () => {
  const pool = new SignerPool();
  onTestFinished(() => pool.close());
  const stored = [];
  for await (const recorded of readChain(await replicaFiles(`${ROOT}fixtures/version-2/chain`)))
    stored.push(recorded);
  const check = (blocks) => checkWithoutState(blocks, pool, "Testnet");

  const clean = await check(stored.slice(1));
  expect([clean.mismatches, Object.keys(clean.checks).sort()]).toEqual([
    [],
    ["continuity", "nonces", "oidOrder", "signers", "statuses"],
  ]);

  const statusesOf = ({ responses }) => responses[0]?.[0].res.response.data?.statuses;
  const [first, second] = stored.filter((recorded) => statusesOf(recorded)?.[0].resting);
  const failing = async (change) => {
    const [before, after] = structuredClone([first, second]);
    after.block.height = before.block.height + 1;
    change(after, before);
    const { mismatches, unsupportedByName } = await check([before, after]);
    return [
      ...new Set(mismatches.map(({ check: name }) => name)),
      ...Object.keys(unsupportedByName),
    ];
  };
  expect(await failing(() => {})).toEqual([]);
  expect(
    await failing(({ block }) => Object.assign(block, { time: "2001-01-01T00:00:00.0" })),
  ).toContain("continuity");
  expect(await failing(({ block }) => Object.assign(block, { parentRound: 0 }))).toEqual([
    "continuity",
  ]);
  expect(await failing((after) => Object.assign(statusesOf(after)[0].resting, { oid: 0 }))).toEqual(
    ["oidOrder"],
  );
  expect(await failing((after) => statusesOf(after).push("success", "success"))).toEqual([
    "statuses",
  ]);
  expect(
    await failing((after) => Object.assign(statusesOf(after)[0].resting, { cloid: "0x1" })),
  ).toEqual(["statuses"]);
  expect(await failing(({ responses }) => Object.assign(responses[0][0], { user: null }))).toEqual([
    "signers",
  ]);
  const repeat = (after, before) => {
    after.block.bundles = before.block.bundles;
    after.responses = before.responses;
  };
  expect(await failing(repeat)).toEqual(["nonces", "oidOrder"]);
  const unknown = { type: "unsupported", detail: "teleport", written: { type: "teleport" } };
  expect(
    await failing(({ block }) => Object.assign(block.bundles[0].actions[0], { action: unknown })),
  ).toEqual(["teleport"]);
});
