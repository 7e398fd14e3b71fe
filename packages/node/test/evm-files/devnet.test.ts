import { readFileSync, writeFileSync } from "node:fs";
import {
  decodeEvmLine,
  encodeEvmFile,
  HYPE_SYSTEM_ADDRESS,
  padded,
  toQuantity,
} from "@hl-replica/protocol";
import { evmFiles, filesBelow, listSnapshots, streamFiles } from "@hl-replica/storage";
import { getContractAddress } from "viem";
import { expect, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { loadTip } from "../../src/chain/snapshots.ts";
import { exportEvmBlocks } from "../../src/evm-files/export.ts";
import { replayEvm } from "../../src/evm-files/replay-evm.ts";
import { evmStateDigest, loadStartingState } from "../../src/evm-files/starting-state.ts";
import { verify } from "../../src/verify/verify.ts";
import { eventually, openMirror } from "../mirror/client.ts";
import { limit, run } from "../program.ts";
import { openNode, WRITE_FLAGS } from "../storage/nodes.ts";
import { ALICE, block, TARGET } from "./made-up-blocks.ts";

const HYPE = "HYPE:0x0d01dc56dcaaca66ad901c959b4011ec";
const USDC = "USDC:0x6d1e7cde53ba9467b783cb7c530ce054";
/** It logs the oracle price of perp 0, with the hash of the last block as the topic. */
const ORACLE_READER = "60205f60205f6108075afa600143034060205fa1";
const DEPLOYMENT = `0x73${ORACLE_READER}5f526014600cf3`;

async function rpc({ url }, method, ...params) {
  const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
  const headers = { "content-type": "application/json" };
  const { result, error } = await (
    await fetch(`${url}/evm`, { method: "POST", headers, body })
  ).json();
  if (error) throw new Error(`${method}: ${error.message}`);
  return result;
}

const hourFiles = (dir) => streamFiles(`${dir}/data`, "evm_block_and_receipts");
const recordsIn = (dir) =>
  hourFiles(dir)
    .flatMap((file) => readFileSync(`${dir}/data/${file}`, "utf8").trim().split("\n"))
    .map((line) => decodeEvmLine(JSON.parse(line)));

async function play(node) {
  const send = async (nonce, terms) => {
    const fees = { chainId: 998, gas: 200_000n, maxFeePerGas: 1_000_000_000n };
    return rpc(
      node,
      "eth_sendRawTransaction",
      await ALICE.signTransaction({ ...fees, nonce, ...terms }),
    );
  };
  await rpc(node, "evm_setAutomine", true);
  await send(0, { data: DEPLOYMENT });
  await node.dev({ type: "setOracle", coin: "BTC", px: "61234" });
  const read = await send(1, { to: getContractAddress({ from: ALICE.address, nonce: 0n }) });
  await node.dev({ type: "advanceTime", ms: 3_600_000 });

  const core = node.client(ALICE);
  await core.spotSend({ destination: HYPE_SYSTEM_ADDRESS, token: HYPE, amount: "1" });
  await core.spotSend({ destination: `0x20${"0".repeat(38)}`, token: USDC, amount: "5" });
  await rpc(node, "anvil_setBalance", TARGET, `0x${"f".repeat(60)}`);
  const lavish = { maxFeePerGas: toQuantity(2n ** 130n), gas: "0x5208" };
  await rpc(node, "eth_sendUnsignedTransaction", { from: TARGET, to: ALICE.address, ...lavish });
  await node.dev({ type: "mine", big: true });
  return rpc(node, "eth_getTransactionReceipt", read);
}

test("a devnet's own files verify, export, mirror and replay", async () => {
  const [dir, out] = [tempFolder(), tempFolder()];
  const node = await openNode(dir, ["--snapshot-interval", "1"]);
  const read = await play(node);
  expect(read.logs[0].data).toBe(padded(612_340, 32));
  const answers = async (server, head) => {
    const numbers = Array.from({ length: head }, (_, at) => toQuantity(at + 1));
    const ofBlock = (number) => [
      rpc(server, "eth_getBlockByNumber", number, true),
      ...[
        "eth_getBlockReceipts",
        "eth_getSystemTxsByBlockNumber",
        "eth_getEvmSystemTxsReceiptsByBlockNumber",
      ].map((method) => rpc(server, method, number)),
    ];
    const logs = rpc(server, "eth_getLogs", { fromBlock: "0x1", toBlock: toQuantity(head) });
    return Promise.all([logs, ...numbers.flatMap(ofBlock)]);
  };
  const played = Number(await rpc(node, "eth_blockNumber"));
  const expected = await answers(node, played);
  await node.close();
  const records = recordsIn(dir);

  const exported = await run("export-evm-blocks", dir, out, "--json");
  const { length } = records;
  expect(exported.json).toEqual({
    blocks: length,
    written: length,
    first: 1,
    last: length,
    gaps: [],
  });
  expect(await filesBelow(out)).toContain(`${out}/0/0/${length}.rmp.lz4`);

  const hours = `${dir}/data/evm_block_and_receipts`;
  const { mismatches, checks, given } = await verify([hours, out], "Testnet");
  expect([mismatches, checks, given]).toMatchObject([
    [],
    {
      "evm.repeats": { matched: length },
      "evm.signatures": { matched: 4 },
      "evm.precompileGas": { matched: 2 },
    },
    { "evm.impersonatedTxs": 2, "evm.systemTxs": 4 },
  ]);

  for (const folder of [dir, out])
    expect(await answers(await openMirror(folder), played)).toEqual(expected);

  const snapshots = listSnapshots(`${dir}/data`).map(({ path }) => path);
  const stateDigest = evmStateDigest(loadTip(snapshots.at(-1)).evm.state);
  const end = { height: length, blockHash: records.at(-1).hash, stateDigest };
  const whole = await run("replay", out, "--json");
  expect([whole.code, whole.json]).toMatchObject([
    0,
    { ...end, blocks: length, actions: 5, matched: 5 },
  ]);
  const midway = snapshots.find((path) => loadTip(path).evm.number >= Number(read.blockNumber));
  const [files, start] = [await evmFiles(hours), await loadStartingState({ snapshot: midway })];
  expect(await replayEvm(files, start, null)).toMatchObject({ matched: 3, differences: [] });
  expect(evmStateDigest(start.replayer.state)).toBe(stateDigest);

  const exportAgain = () => exportEvmBlocks(files, out, { from: 2, to: 3 });
  expect(await exportAgain()).toMatchObject({ blocks: 2, written: 0, first: 2, last: 3 });
  writeFileSync(`${out}/0/0/2.rmp.lz4`, encodeEvmFile(block(2)));
  await expect(exportAgain()).rejects.toThrow(/2.rmp.lz4 holds another chain's/);
});

test("the stream has each block once after a revert and a torn line, and ages as the others do", async () => {
  const dir = tempFolder();
  const expectChain = async (node) => {
    const hashes = recordsIn(dir).map(({ hash }) => hash);
    const served = hashes.map((_, at) =>
      rpc(node, "eth_getBlockByNumber", toQuantity(at + 1), false),
    );
    expect((await Promise.all(served)).map(({ hash }) => hash)).toEqual(hashes);
    return hashes.length;
  };
  const node = await openNode(dir);
  const { id } = await node.dev({ type: "snapshot" });
  await node.dev({ type: "advanceTime", ms: 7_200_000 });
  const [abandoned] = hourFiles(dir).slice(-1);
  await node.dev({ type: "revert", id });
  expect(hourFiles(dir)).not.toContain(abandoned);
  const marks = readFileSync(`${dir}/output-marks.json`);
  for (let made = 0; made < 3; made++) await node.dev({ type: "mine" });
  const count = await expectChain(node);
  expect(count).toBeGreaterThanOrEqual(3);
  await node.close();

  const file = `${dir}/data/${hourFiles(dir).at(-1)}`;
  writeFileSync(file, readFileSync(file).subarray(0, -100));
  writeFileSync(`${dir}/output-marks.json`, marks);
  const again = await openNode(dir, ["--retain-age", "2h"]);
  expect(await expectChain(again)).toBeGreaterThanOrEqual(count);
  await again.dev({ type: "advanceTime", ms: 5 * 3_600_000 });
  await again.close();
  expect(recordsIn(dir)[0].header.number).toBeGreaterThan(count);
});

test("one mirror follows a running node's books and its EVM blocks", async () => {
  const [dir, dataDir] = [tempFolder(), tempFolder()];
  const node = await openNode(dir, [
    ...WRITE_FLAGS,
    "--batch-by-block",
    "--disable-output-file-buffering",
  ]);
  const request = { type: "l4Snapshots", includeUsers: true, includeTriggerOrders: true };
  const outPath = `${dir}/l4.json`;
  await node.query({ type: "fileSnapshot", request, outPath, includeHeightInOutput: true });
  const user = ALICE.address;
  for (const round of [1, 2]) {
    const mirror = await openMirror(dir, { dataDir });
    await node.client(ALICE).order(limit("buy", "0.1", "1000"));
    await node.dev({ type: "mine" });
    const head = await rpc(node, "eth_getBlockByNumber", "latest", false);
    await eventually(async () => {
      expect(await rpc(mirror, "eth_getBlockByHash", head.hash, false)).toEqual(head);
      expect(await mirror.info({ type: "historicalOrders", user })).toHaveLength(round);
    });
    await mirror.close();
  }
  const without = await openMirror(dir, { evm: null });
  await expect(rpc(without, "eth_blockNumber")).rejects.toThrow(/no EVM block/);
});
