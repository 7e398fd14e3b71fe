import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { Command } from "commander";
import { privateKeyToAccount } from "viem/accounts";
import { expect, onTestFinished, test, vi } from "vitest";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { findOrigin, forkOptions } from "../../src/cli/fork-flags.ts";
import { loadGenesis } from "../../src/genesis-file.ts";
import { limit, MAIN, startNode, wallet } from "../program.ts";
import { openNode } from "../storage/nodes.ts";
import { OTHER, SMALL_CHAIN, WHALE } from "./small-chain.ts";
import { serveInfo } from "./source.ts";

const ask = async (node, request) => (await node.post("/info", request)).body;

test("a user crashes the price on a fork of their account, and the chain resumes", async () => {
  const source = await serveInfo(SMALL_CHAIN);
  const folder = tempFolder();
  const flags = [
    "--fork",
    source.url,
    "--fork-user",
    WHALE.replaceAll("a", "A"),
    "--data-dir",
    `${folder}/chain`,
  ];
  const node = await startNode([...flags, "--fork-save", `${folder}/fork.json`]);
  expect(node.log).toMatch(
    /Forked 127.* perps: 2, spot pairs: 1, books: 3, users: 1, positions: 1/,
  );

  const [, key] = await vi.waitFor(() => /agent key (0x\w+)\n/.exec(node.output).slice());
  await node.client(privateKeyToAccount(key)).order(limit("sell", "2", "1999", "Ioc"));
  await node.client(wallet(0)).order(limit("buy", "1", "2001", "Ioc"));
  // About 2,496 of equity on 8 ETH meets a maintenance margin of 2% at 1,722.5.
  const crashTo = (px) => node.post("/dev", { type: "setOracle", coin: "ETH", px });
  await crashTo("1725");
  expect((await node.info.clearinghouseState({ user: WHALE })).assetPositions).toHaveLength(1);
  await crashTo("1720");
  const fills = await node.info.userFills({ user: WHALE });
  expect(fills[0]).toMatchObject({
    px: "1719.1",
    dir: "Close Long",
    liquidation: { method: "market" },
  });
  const after = await node.info.clearinghouseState({ user: WHALE });
  // 2,500 - 2 x 1 - 8 x 280.9, less 0.045% of 17,750.8 traded.
  expect(Number(after.withdrawable)).toBeCloseTo(242.81, 1);
  await node.stop();

  const requests = source.requests.length;
  expect(await origin(flags.slice(0, 4), `${folder}/chain`)).toMatchObject({ genesisFile: null });
  expect(source.requests).toHaveLength(requests);
  const again = await openNode(`${folder}/chain`);
  expect(await again.info.userFills({ user: WHALE })).toEqual(fills);
  expect(loadGenesis(`${folder}/fork.json`)).toEqual(loadGenesis(`${folder}/chain/genesis.json`));
});

test("a signal during the download ends the program with code 0, and nothing is saved", async () => {
  const saved = `${tempFolder()}/fork.json`;
  const stall = () => new Promise(() => child.killed || child.kill("SIGTERM"));
  const { url } = await serveInfo({ ...SMALL_CHAIN, l2Book: stall });
  const flags = ["--port", "0", "--fork", url, "--fork-save", saved];
  const child = spawn(process.execPath, [MAIN, "devnet", ...flags], { stdio: "ignore" });
  onTestFinished(() => child.kill("SIGKILL"));
  expect([await once(child, "close"), existsSync(saved)]).toEqual([[0, null], false]);
});

test("two validators run one fork", async () => {
  const source = await serveInfo(SMALL_CHAIN);
  const node = await startNode([
    "--fork-user",
    WHALE,
    OTHER,
    "--fork",
    source.url,
    "--validators",
    "2",
  ]);
  await node.post("/dev", { type: "setOracle", coin: "ETH", px: "1780" });
  expect(await node.info.userFills({ user: OTHER })).toContainEqual(
    expect.objectContaining({ px: "1779.1", liquidation: expect.anything() }),
  );
  await node.stop();
});

realTest("a node that is forked from recordings gives them back", async () => {
  const recorded = (path) => realJson(`api/info/${path}.json`).response;
  const answers = {
    meta: recorded("meta/mainnet-2026-07-15"),
    spotMeta: recorded("spotMeta/mainnet-2026-06-17"),
    l2Book: recorded("l2Book/mainnet-2026-07-19"),
    clearinghouseState: recorded("clearinghouseState/mainnet-2025-06-25"),
  };
  const { url } = await serveInfo(answers);
  const node = await startNode([
    "--fork",
    url,
    "--fork-user",
    WHALE,
    "--fork-books",
    "BTC",
    "--chain",
    "Mainnet",
  ]);
  for (const [type, answer] of Object.entries(answers)) {
    const ours = await ask(node, { type, coin: "BTC", user: WHALE });
    expect({ ...ours, time: answer.time }).toEqual(answer);
  }
  await node.stop();
});

function origin(args, dataDir = null) {
  const command = new Command().option("--genesis <file>").exitOverride();
  for (const option of forkOptions()) command.addOption(option);
  command.configureOutput({ writeErr: () => {} }).parse(args, { from: "user" });
  return findOrigin(command, dataDir, { info: () => {} }, new AbortController().signal);
}

test("bad flags are refused before the endpoint is asked anything", async () => {
  const source = await serveInfo(SMALL_CHAIN);
  const fork = ["--fork", source.url];
  const dirWith = (genesis) => writeFiles({ "genesis.json": JSON.stringify(genesis) });
  for (const [message, args, dataDir] of [
    ["--fork-user needs --fork URL", ["--fork-user", WHALE]],
    ["cannot go with --genesis", [...fork, "--genesis", "any.json"]],
    ["Expected an address", [...fork, "--fork-user", "0x12"]],
    ["Expected names", [...fork, "--fork-books", "BTC,,ETH"]],
    ["expected an http or https URL", ["--fork", source.url.replace("http://", "")]],
    ["without a password", ["--fork", source.url.replace("//", "//me:secret@")]],
    ["--fork-save: cannot write", [...fork, "--fork-save", tempFolder()]],
    ["a chain that is no fork", fork, dirWith({ version: 3 })],
    [
      `a fork without ${WHALE}`,
      [...fork, "--fork-user", WHALE],
      dirWith({ version: 4, books: [] }),
    ],
  ]) {
    await expect(async () => origin(args, dataDir)).rejects.toThrow(message);
  }
  expect(source.requests).toEqual([]);
});

test("a fork that is not saved leaves no file behind", async () => {
  const { url } = await serveInfo(SMALL_CHAIN);
  const { genesisFile, close } = await origin(["--fork", url, "--fork-books", "none"]);
  expect(JSON.parse(readFileSync(genesisFile, "utf8"))).toMatchObject({ version: 4, books: [] });
  close();
  expect(existsSync(genesisFile)).toBe(false);
});
