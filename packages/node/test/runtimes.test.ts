// One chain, through every path that uses doubles and through the EVM, on each runtime and backend.
import { execFile } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { concat, encodeAbiParameters, parseAbiParameters, parseEther } from "viem";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { tempFolder } from "../../storage/test/temp-folder.ts";
import { startDevnet } from "../src/library/index.ts";
import { clientsOf, post } from "./library-clients.ts";
import { limit, MAIN, startNode, wallet } from "./program.ts";

/** A Node of another major version. Where the variable names one, its absence is a failure. */
const OTHER_NODE = process.env.HL_OTHER_NODE;
const HOUR = 3_600_000;
const PATIENCE = { timeout: 60_000 };
const [MEDIANS, ETH, HYPERP] = [0, 1, 2];
const [USDC, HYPE] = [0, 2];

const exec = promisify(execFile);
const dataDir = mkdtempSync(join(tmpdir(), "hl-replica-test-"));
afterAll(() => rmSync(dataDir, { recursive: true }));

async function replay(node, dir, height, env = {}) {
  const args = [MAIN, "replay", dir, "--to", `${height}`, "--json"];
  const { stdout, stderr } = await exec(node, args, { env: { ...process.env, ...env } });
  const { appHash, stateDigest, actions, matched } = JSON.parse(stdout);
  expect([matched, stateDigest]).toEqual([actions, expect.stringMatching(/^0x[0-9a-f]{64}$/)]);
  const [, recovery, lthash] = /"recovery":"([\w-]+)","lthash":"([\w-]+)"/.exec(stderr);
  return { hashes: { appHash, stateDigest }, backends: [recovery, lthash] };
}

/** Each step checks that it has had its effect, so that the chain is known to hold it. */
async function play(devnet) {
  const { info, trader } = clientsOf(devnet, { timeout: null });
  const [maker, taker, victim, borrower] = [0, 1, 2, 3].map(trader);
  const addressOf = (at) => devnet.accounts[at].address;

  // Marks that follow moving averages of a book away from the oracle, and funding on the gap.
  for (const a of [MEDIANS, HYPERP]) {
    await maker.order(limit("sell", "500", "103.17", "Gtc", { a }));
    await maker.order(limit("buy", "500", "101.93", "Gtc", { a }));
    await taker.order(limit("buy", "33.33", "103.17", "Ioc", { a }));
  }
  await devnet.setOracle("MEDIANS", "100.37");
  await vi.waitUntil(async () => {
    await devnet.advanceTime(3100);
    const [, contexts] = await info.metaAndAssetCtxs();
    return [MEDIANS, HYPERP].every((a) => contexts[a].markPx !== "100.0");
  }, PATIENCE);

  await borrower.borrowLend({ operation: "supply", token: HYPE, amount: "1000" });
  await borrower.borrowLend({ operation: "borrow", token: USDC, amount: "12345.67" });

  await maker.order(limit("sell", "3.3333", "3000"));
  await victim.updateLeverage({ asset: ETH, isCross: false, leverage: 23 });
  await victim.order(limit("buy", "3.3333", "3000"));
  await maker.order(limit("buy", "5", "2900.1"));
  await devnet.advanceTime(3 * HOUR);
  await devnet.setOracle("ETH", "2911.7");

  const [fill] = await info.userFills({ user: addressOf(2) });
  expect(fill).toHaveProperty("liquidation");
  const payments = await info.userFunding({ user: addressOf(1), startTime: 0 });
  const paidIn = payments.filter(({ delta }) => Number(delta.usdc) !== 0);
  expect(new Set(paidIn.map(({ delta }) => delta.coin))).toEqual(new Set(["MEDIANS", "HYPERP"]));
  const { tokenToState } = await info.borrowLendUserState({ user: addressOf(3) });
  expect(Number(tokenToState[0][1].borrow.value)).toBeGreaterThan(12345.67);

  // A signed transaction whose code stores ETH's oracle, HYPE sent to Core, and a CoreWriter action.
  const storeOracle = "0x600160005260206000602060006108075afa50600051600055";
  const classTransfer = encodeAbiParameters(parseAbiParameters("uint64, bool"), [1_000_000n, true]);
  const rawAction = [concat(["0x01000007", classTransfer])];
  const send = concat(["0x17938e13", encodeAbiParameters(parseAbiParameters("bytes"), rawAction)]);
  const rpc = async (method, ...params) =>
    JSON.parse((await post(devnet, "/evm", { jsonrpc: "2.0", id: 1, method, params })).text).result;
  const receipts = [];
  for (const [nonce, tx] of [
    { data: storeOracle },
    { to: `0x${"2".repeat(40)}`, value: parseEther("1.5") },
    { to: `0x${"3".repeat(40)}`, data: send },
  ].entries()) {
    const terms = { chainId: 998, nonce, gas: 200_000n, maxFeePerGas: 10n ** 10n };
    const hash = await rpc(
      "eth_sendRawTransaction",
      await wallet(4).signTransaction({ ...terms, ...tx }),
    );
    await devnet.mine();
    receipts.push(await vi.waitUntil(() => rpc("eth_getTransactionReceipt", hash), PATIENCE));
  }
  expect(receipts.map(({ status }) => status)).toEqual(["0x1", "0x1", "0x1"]);
  const stored = await rpc("eth_getStorageAt", receipts[0].contractAddress, "0x0", "latest");
  expect(BigInt(stored)).toBe(2911_70n);
  await devnet.advanceTime(10_000);
  expect((await info.clearinghouseState({ user: addressOf(4) })).withdrawable).toBe("1000001.0");
}

let height: number;
let expected: object;
beforeAll(async () => {
  const perp = { szDecimals: 2, marginTableId: 10, px: "100" };
  const perps = [
    { ...perp, name: "MEDIANS", pricing: "medians" },
    { name: "ETH", szDecimals: 4, marginTableId: 55, px: "3000" },
    { ...perp, name: "HYPERP", pricing: "hyperp" },
  ];
  const devnet = await startDevnet({ dataDir, genesis: { version: 3, perps } });
  const live = await play(devnet)
    .then(async () => (await fetch(`${devnet.url}/health`)).json())
    .finally(devnet.close);
  height = live.height;
  const { hashes, backends } = await replay(process.execPath, dataDir, height);
  expect([hashes.appHash, backends]).toEqual([live.appHash, ["libsecp256k1", "wasm-simd"]]);
  expected = hashes;
});

function needsOtherNode(context) {
  context.skip(!OTHER_NODE, "HL_OTHER_NODE does not name a Node of another major version");
}

test("noble gives the hashes of the kernels and of libsecp256k1", async () => {
  const pure = await replay(process.execPath, dataDir, height, { HL_REPLICA_PURE_JS: "1" });
  expect(pure).toEqual({ hashes: expected, backends: ["noble", "noble"] });
});

test("another Node gives the same hashes, with either", async (context) => {
  needsOtherNode(context);
  const { stdout } = await exec(OTHER_NODE, ["--version"]);
  expect(stdout.split(".")[0]).not.toBe(process.version.split(".")[0]);
  expect(await replay(OTHER_NODE, dataDir, height)).toEqual({
    hashes: expected,
    backends: ["libsecp256k1", "wasm-simd"],
  });
  const pure = await replay(OTHER_NODE, dataDir, height, { HL_REPLICA_PURE_JS: "1" });
  expect(pure).toEqual({ hashes: expected, backends: ["noble", "noble"] });
});

test("a devnet on another Node takes the chain further, and this one agrees", async (context) => {
  needsOtherNode(context);
  const copy = tempFolder();
  cpSync(dataDir, copy, { recursive: true });
  const node = await startNode(["--data-dir", copy], [OTHER_NODE, MAIN, "devnet", "--no-bots"]);
  const sale = limit("sell", "1.11", "101.93", "Ioc", { a: MEDIANS });
  const { response } = await node.client(wallet(1)).order(sale);
  expect(response.data.statuses[0]).toHaveProperty("filled");
  await node.post("/dev", { type: "advanceTime", ms: HOUR });
  const call = { id: 1, method: "eth_call", params: [{ to: wallet(0).address }] };
  expect((await node.post("/evm", call)).body.result).toBe("0x");
  const live = await node.health();
  expect(await node.stop()).toBe(0);
  // A runtime's warning would be a line that is not JSON.
  expect(node.log.split("\n").filter((line) => line && !line.startsWith("{"))).toEqual([]);
  expect((await replay(process.execPath, copy, live.height)).hashes.appHash).toBe(live.appHash);
});
