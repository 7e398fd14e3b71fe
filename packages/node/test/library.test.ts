import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { DEV_SCHEMAS } from "@hl-replica/rpc";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import * as library from "../src/library/index.ts";
import { Pipeline } from "../src/pipeline.ts";
import { clientsOf } from "./library-clients.ts";
import { limit, ROOT, wallet } from "./program.ts";

const { startDevnet } = library;
const STRANGER = `0x${"5".repeat(40)}`;

let devnet: library.Devnet;
beforeAll(async () => {
  devnet = await startDevnet();
});
afterAll(() => devnet.close());

async function start(options) {
  const own = await startDevnet(options);
  onTestFinished(() => own.close());
  return own;
}

test("the library keeps its released names, and has a method for each control", () => {
  const declared = readFileSync(`${ROOT}dist/index.d.ts`, "utf8");
  expect(Object.keys(library)).toEqual(["startDevnet"]);
  expect(declared.match(/(?<=^export (?:type|interface|declare function) )\w+/gm)).toEqual(
    "Hex DevnetOptions Genesis TestAccount Funds Committed Voted Explanation Fault Devnet startDevnet".split(
      " ",
    ),
  );
  expect(declared).not.toMatch(/\bimport\b|<reference| from "/);
  const controls = DEV_SCHEMAS.map(({ shape }) => shape.type.value);
  const members = ["url", "wsUrl", "evmUrl", "chain", "accounts", ...controls, "close"];
  expect(Object.keys(devnet)).toEqual(members);
  const manual = readFileSync(`${ROOT}docs/library.md`, "utf8");
  for (const member of members) expect(manual).toContain(`\`${member}`);
});

test("the accounts are the mnemonic's", () => {
  const expected = Array.from({ length: 10 }, (_, at) => ({
    address: wallet(at).address.toLowerCase(),
    privateKey: `0x${Buffer.from(wallet(at).getHdKey().privateKey).toString("hex")}`,
  }));
  expect(devnet.accounts).toEqual(expected);
});

test("the controls move the chain that the SDK trades on, and a revert takes it back", async () => {
  const { info, trader } = clientsOf(devnet);
  const account = (user) => info.clearinghouseState({ user });
  const user = devnet.accounts[0].address;
  const id = await devnet.snapshot();

  await trader(1).order(limit("sell", "2", "3000"));
  await trader(0).order(limit("buy", "2", "3000"));
  await devnet.setOracle("ETH", "3100");
  const { assetPositions, time } = await account(user);
  expect(assetPositions[0].position).toMatchObject({ szi: "2.0", unrealizedPnl: "200.0" });

  await devnet.fund(STRANGER, { usd: "12.5" });
  expect(await devnet.deposit(STRANGER, "10")).toMatchObject({ passed: true });
  expect((await account(STRANGER)).withdrawable).toBe("22.5");
  const { height } = await devnet.advanceTime(3_600_000);
  expect((await account(user)).time).toBeGreaterThanOrEqual(time + 3_600_000);
  expect((await devnet.mine({ big: true })).height).toBeGreaterThan(height);
  const halt = { type: "voteGlobal", haltPerpTrading: { coin: "ETH", isHalted: true } };
  expect(await devnet.vote(halt)).toMatchObject({ passed: true });
  await devnet.delist("SOL");
  expect((await info.meta()).universe[5]).toMatchObject({ name: "SOL", isDelisted: true });

  await devnet.revert(id);
  expect((await account(user)).assetPositions).toEqual([]);
  expect((await account(STRANGER)).withdrawable).toBe("0.0");
});

test.each([
  [() => devnet.setOracle("NOPE", "1"), "setOracle was refused: coin: no perp is named NOPE"],
  [() => devnet.setOracle("ETH", 3000), /^setOracle was refused: px: .*string/],
  [() => devnet.fund(STRANGER, { usdc: "1" }), /^fund was refused: .*"usdc"/],
  [() => devnet.releaseOracle("ETH"), /^releaseOracle was refused: .*needs the bots/],
  [() => devnet.revert(999), /^revert was refused: .*999/],
  [() => startDevnet({ prot: 1 }), /^startDevnet: .*"prot"/],
  [() => startDevnet({ bots: false, seed: 2 }), "cannot go with `bots: false`"],
  [() => startDevnet({ port: "3001" }), /^startDevnet: port: /],
  [() => startDevnet({ genesis: { version: 3, perp: [] } }), /the given genesis: .*"perp"/],
  [() => startDevnet({ genesis: "/no/such.json" }), /\/no\/such.json: cannot read it/],
  [() => startDevnet({ port: Number(new URL(devnet.url).port) }), /another with `port`/],
])("mistake %# is thrown with its cause", async (call, cause) => {
  await expect(call()).rejects.toThrow(cause);
});

test("a second devnet has its own genesis, log and folder, and resumes from that", async () => {
  const dataDir = mkdtempSync(join(tmpdir(), "hl-library-"));
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  const genesis = { version: 3, accounts: [{ user: STRANGER, usd: "7" }] };
  const lines = [];
  const options = { genesis, dataDir, chain: "Mainnet", log: (line) => lines.push(line) };
  const cash = async (of) =>
    (await clientsOf(of).info.clearinghouseState({ user: STRANGER })).withdrawable;

  const first = await start(options);
  await first.fund(STRANGER, { usd: "1" });
  await expect(first.delist("NOPE")).rejects.toThrow();
  const refused = expect.objectContaining({ route: "/dev", msg: "request refused" });
  expect(lines.map((line) => JSON.parse(line))).toContainEqual(refused);
  expect([first.chain, await cash(first), await cash(devnet)]).toEqual(["Mainnet", "8.0", "0.0"]);
  await expect(startDevnet({ dataDir })).rejects.toThrow("is in use");
  await Promise.all([first.close(), first.close()]);
  await expect(first.mine()).rejects.toThrow("mine was refused: the devnet is closed");

  expect(existsSync(join(dataDir, "data/replica_cmds"))).toBe(true);
  await expect(startDevnet({ dataDir, genesis: { version: 3 } })).rejects.toThrow(
    "differs from the given genesis. Leave out `genesis`, or use another `dataDir`.",
  );
  expect(await cash(await start(options))).toBe("8.0");
});

test("a devnet that halts closes itself, and each later call has the cause", async () => {
  const addReader = vi.spyOn(Pipeline.prototype, "addReader");
  const own = await startDevnet().finally(() => {
    const [pipeline] = addReader.mock.contexts;
    addReader.mockRestore();
    vi.spyOn(pipeline, "apply").mockRejectedValue(new Error("the disk is full"));
  });
  const halted = "The devnet has halted: the disk is full";
  await expect(own.mine()).rejects.toThrow(halted);
  await expect(own.snapshot()).rejects.toThrow(halted);
  await vi.waitFor(() => expect(fetch(own.url)).rejects.toThrow(), { timeout: 60_000 });
  await expect(own.close()).rejects.toThrow(halted);
});

test("the built library prints nothing, leaves the process as it was, and lets it end", async () => {
  const script = `
    import { cachedDataVersionTag } from "node:v8";
    import { z } from "./packages/node/node_modules/zod/index.js";
    z.config({ customError: () => "the user's own" });
    // The tag depends on V8's flags.
    const traces = () => [process.eventNames().map(String), { ...process.env }, cachedDataVersionTag()];
    const before = traces();
    const { startDevnet } = await import("hl-replica");
    const devnets = await Promise.all([startDevnet(), startDevnet({ seed: 7 })]);
    const refusal = await devnets[0].mine({ big: 1 }).catch(({ message }) => message);
    const call = { id: 1, jsonrpc: "2.0", method: "eth_call", params: [{ to: "${STRANGER}" }] };
    const headers = { "content-type": "application/json" };
    const ask = () => fetch(devnets[0].evmUrl, { method: "POST", headers, body: JSON.stringify(call) });
    const { result } = await (await ask()).json();
    // A reply that is lost is held for a minute, by a timer that must not outlast the devnet.
    await devnets[0].fault({ kind: "loseReply", route: "/evm", count: 1 });
    await Promise.race([ask(), ask()]);
    const during = traces();
    for (const devnet of devnets) await devnet.close();
    const timers = process.getActiveResourcesInfo().filter((kind) => kind === "Timeout");
    console.log(JSON.stringify({ before, during, result, timers, refusal }));`;
  const args = ["--input-type=module", "--eval", script];
  const options = { cwd: ROOT, timeout: 110_000 };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, options);
  const { before, during, result, timers, refusal } = JSON.parse(stdout);
  expect([stderr, result, during, timers]).toEqual(["", "0x", before, []]);
  expect(refusal).toMatch(/big: .*expected boolean/);
});
