import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { evmTxHash, HYPE_SYSTEM_ADDRESS, toQuantity } from "@hl-replica/protocol";
import { createPublicClient, http, recoverTransactionAddress, serializeTransaction } from "viem";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { realBlock } from "../../../protocol/test/evm-files.ts";
import { realPath, realTest } from "../../../protocol/test/real-data.ts";
import { tempFolder, writeFiles } from "../../../storage/test/temp-folder.ts";
import { eventually, openMirror } from "../mirror/client.ts";
import { startMirror } from "../program.ts";
import {
  block,
  bucket,
  chain,
  emptyChain,
  HOURS,
  lines,
  sent,
  systemTx,
  TARGET,
} from "./made-up-blocks.ts";

const clientOf = ({ url }) =>
  createPublicClient({ transport: http(`${url}/evm`, { retryCount: 0 }) });
const ask = (mirror, method, ...params) => clientOf(mirror).request({ method, params });
const evmOf = async ({ url }) => (await (await fetch(`${url}/health`)).json()).evm;
const reach = (mirror, height) =>
  eventually(async () => expect((await evmOf(mirror))?.height).toBe(height));

realTest("mainnet's files alone are served, and what they lack is refused", async () => {
  const mirror = await startMirror(realPath("evm/blocks/mainnet"));
  const client = clientOf(mirror);
  const record = realBlock(5_000_037);
  const served = await client.getBlock({ blockHash: record.hash, includeTransactions: true });
  expect([await client.getChainId(), await client.getBlockNumber()]).toEqual([999, 5_000_045n]);
  expect(served.transactions).toHaveLength(8);
  for (const [at, { input: data, ...tx }] of served.transactions.entries()) {
    const terms = { ...tx, data, ...(tx.type === "eip1559" && { gasPrice: undefined }) };
    const signer = await recoverTransactionAddress({
      serializedTransaction: serializeTransaction(terms, tx),
    });
    const receipt = await client.getTransactionReceipt({ hash: tx.hash });
    expect([receipt.from, receipt.logs]).toMatchObject([
      signer.toLowerCase(),
      record.txs[at].receipt.logs,
    ]);
  }
  const systemTxs = await ask(mirror, "eth_getSystemTxsByBlockNumber", toQuantity(5_000_037));
  expect(systemTxs.map(({ from }) => from)).toEqual([
    HYPE_SYSTEM_ADDRESS,
    `0x20${"0".repeat(37)}1`,
  ]);
  const logs = await client.getLogs({ fromBlock: 302_292n, toBlock: 302_293n });
  const recorded = [302_292, 302_293].flatMap((n) =>
    realBlock(n).txs.flatMap((tx) => tx.receipt.logs),
  );
  expect(logs).toMatchObject(recorded);

  expect((await mirror.health()).gaps).toHaveLength(5);
  await expect(client.getLogs({ fromBlock: 302_261n, toBlock: 302_293n })).rejects.toThrow(
    /302262 is not kept/,
  );
  await expect(client.getBalance({ address: TARGET })).rejects.toThrow(/eth_getBalance needs more/);
  expect(await mirror.post("/info", { type: "userFills", user: TARGET })).toEqual({
    status: 501,
    body: expect.stringMatching(/userFills needs more than the EVM blocks/),
  });
});

test("it follows half-written lines, a stump, repeats, a new hour and a hole", async () => {
  const blocks = emptyChain(1, 8);
  const dir = writeFiles({ [`data/${HOURS}/9`]: lines(blocks.slice(0, 2)) });
  const append = (hour, text) => appendFileSync(`${dir}/data/${HOURS}/${hour}`, text);
  const third = lines([blocks[2]]);
  append(9, third.slice(0, 900));
  const mirror = await openMirror(dir);
  expect((await evmOf(mirror)).height).toBe(2);

  const socket = new WebSocket(`${mirror.url.replace("http", "ws")}/evm`);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  socket.send(
    JSON.stringify({ jsonrpc: "2.0", id: 1, method: "eth_subscribe", params: ["newHeads"] }),
  );
  await once(socket, "message");
  const heads = [];
  socket.on("message", (text) => heads.push(JSON.parse(text).params.result.hash));

  append(9, third.slice(900));
  await reach(mirror, 3);
  append(9, lines([blocks[3]]).slice(0, 900) + lines(blocks.slice(1, 4)));
  append(10, lines([blocks[4], blocks[7]]));
  await eventually(() => expect(heads).toEqual([2, 3, 4, 7].map((at) => blocks[at].hash)));
  expect([(await evmOf(mirror)).gaps, mirror.halts]).toEqual([[{ from: 6, to: 7 }], []]);

  truncateSync(`${dir}/data/${HOURS}/10`, 10);
  await eventually(() => expect(mirror.halts).toEqual([expect.stringMatching(/10 has shrunk/)]));
});

test("a restart goes on from where it was, and refuses another chain's files", async () => {
  const blocks = emptyChain(1, 6);
  const dataDir = tempFolder();
  const open = (files) => openMirror(writeFiles(files), { dataDir });
  await (await open({ [`${HOURS}/9`]: lines([blocks[0], blocks[2]]) })).close();

  const again = await open({ [`${HOURS}/10`]: lines(blocks.slice(2, 5)) });
  expect(await evmOf(again)).toMatchObject({ height: 5, gaps: [{ from: 2, to: 2 }] });
  expect((await ask(again, "eth_getBlockByNumber", "0x1", false)).hash).toBe(blocks[0].hash);
  await again.close();
  for (const number of [3, 5, 6]) {
    await expect(open({ [`${HOURS}/10`]: lines([block(number)]) })).rejects.toThrow(/does not fit/);
  }
});

test("bucket files and gzipped hours fill holes in the hours, from the block that is asked for", async () => {
  const blocks = emptyChain(1, 7);
  const dir = writeFiles({
    [`${HOURS}/8.gz`]: gzipSync(lines(blocks.slice(0, 3))),
    [`${HOURS}/9`]: lines([blocks[3], blocks[6]]),
    ...bucket(blocks.slice(3, 6), "evm_block_and_receipts"),
  });
  const mirror = await openMirror(`${dir}/evm_block_and_receipts`, {
    evm: { from: 2, links: null },
  });
  expect(await evmOf(mirror)).toMatchObject({ height: 7, gaps: [] });
  expect((await ask(mirror, "eth_getBlockByNumber", "0x2", false)).hash).toBe(blocks[1].hash);
  await expect(ask(mirror, "eth_getBlockByNumber", "0x1", false)).rejects.toThrow(/not kept/);
});

test("a tar archive of bucket files is served, and Core's subscriptions are refused", async () => {
  const dir = tempFolder();
  execFileSync("tar", [
    "czf",
    `${dir}/blocks.tgz`,
    "-C",
    writeFiles(bucket(emptyChain(1, 2))),
    "0",
  ]);
  const mirror = await openMirror(dir);
  expect(await mirror.health()).toMatchObject({ height: 2, appHash: null });

  const socket = new WebSocket(`${mirror.url.replace("http", "ws")}/ws`);
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  socket.send(
    JSON.stringify({ method: "subscribe", subscription: { type: "userFills", user: TARGET } }),
  );
  expect(String(await once(socket, "message"))).toMatch(/"error".*more than the EVM blocks/);
});

test("it stops at a sender that it cannot know, and goes on from there with spotMeta", async () => {
  const receipt = { isSuccess: true, cumulativeGasUsed: 30_000, logs: [] };
  const systemTxs = [systemTx({ value: 1n }), systemTx({ input: "0x01" }, receipt)];
  const [dir, dataDir] = [writeFiles(bucket(chain(1, [{}, { systemTxs }]))), tempFolder()];
  await expect(openMirror(dir, { dataDir })).rejects.toThrow(/2.rmp.lz4: block 2: .*--spot-meta/);
  const from = `0x20${"0".repeat(37)}9`;
  const mirror = await openMirror(dir, {
    dataDir,
    evm: { from: 0, links: new Map([[TARGET, from]]) },
  });
  expect(await ask(mirror, "eth_getSystemTxsByBlockNumber", "0x2")).toMatchObject([
    { from, hash: evmTxHash(systemTxs[1].tx) },
  ]);
});

test("a block that is not what its header says, or is for another chain id, is not served", async () => {
  const [one, two] = chain(1, [{ txs: [await sent()] }, { txs: [await sent({ chainId: 998 })] }]);
  const open = (blocks) => openMirror(writeFiles(bucket(blocks)));
  await expect(open([{ ...one, txs: two.txs }])).rejects.toThrow(
    /block 1 does not have the transactionsRoot/,
  );
  await expect(open([one, two])).rejects.toThrow(/block 2: .* chain 998, not of 999/);
});
