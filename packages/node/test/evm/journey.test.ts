// A contract developer's day, with unmodified viem and at mainnet's pace of blocks.

import { listSnapshots, readChain, replicaFiles } from "@hl-replica/storage";
import { parseEther, parseUnits } from "viem";
import { expect, test } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";
import { loadGenesis } from "../../src/genesis-file.ts";
import { genesisTip, Pipeline } from "../../src/pipeline.ts";
import { replay } from "../../src/replay.ts";
import { SignerPool } from "../../src/signers/pool.ts";
import { limit, run, startNode, wallet } from "../program.ts";
import { Devnet } from "../sdk/devnet.ts";
import { plainToken } from "../sdk/tokens.ts";
import {
  Coin,
  deliveryAfter,
  evmClient,
  HYPE_GATE,
  systemAddress,
  Trader,
  until,
} from "./clients.ts";

const HYPE = "HYPE:0x0d01dc56dcaaca66ad901c959b4011ec";
const EVM_HYPE_RESERVE = parseEther("1000000000");

async function open(dir) {
  const node = await startNode(["--data-dir", dir, "--snapshot-interval", "40"]);
  return { node, core: new Devnet(node), evm: evmClient(`${node.url}/evm`) };
}

async function expectReplay(dir, { node }) {
  expect(await node.stop()).toBe(0);
  const { code, json } = await run("replay", dir, "--json");
  expect([code, json.matched]).toEqual([0, json.actions]);
  return json;
}

test("HYPE and a linked token go each way, and no supply changes", async () => {
  const { node, core, evm } = await open(tempFolder());
  const me = Object.assign(node.client(wallet(0)), { user: wallet(0).address.toLowerCase() });
  const hypeOf = async (user) => parseEther((await core.balances(user)).HYPE);
  const onEvm = (address) => evm.getBalance({ address });
  const expectBacked = async () =>
    expect(await hypeOf(HYPE_GATE)).toBe(EVM_HYPE_RESERVE - (await onEvm(HYPE_GATE)));

  await expectBacked();
  const start = await evm.rpc("eth_blockNumber");
  await me.spotSend({ destination: HYPE_GATE, token: HYPE, amount: "100" });
  const { tx, receipt } = await deliveryAfter(evm, start);
  expect(tx).toMatchObject({ from: HYPE_GATE, to: me.user, gas: "0x7530", gasPrice: "0x0" });
  expect(receipt).toMatchObject({ status: "0x1", gasUsed: "0x5208" });
  expect(await onEvm(me.user)).toBe(parseEther("10100"));
  // The delivery cost 200,000 gas at 0.1 gwei.
  expect(await hypeOf(me.user)).toBe(parseEther("9899.99998"));
  await expectBacked();

  const back = await evm.send({ to: HYPE_GATE, value: parseEther("40"), maxPriorityFeePerGas: 7n });
  expect(await hypeOf(me.user)).toBe(parseEther("9939.99998"));
  expect(await onEvm(me.user)).toBe(parseEther("10060") - back.gasUsed * (100_000_000n + 7n));
  expect(await onEvm(`0x${"0".repeat(40)}`)).toBe(back.gasUsed * 7n);
  await expectBacked();

  const { name, token } = await plainToken(core, me);
  const system = systemAddress(token);
  const coin = await evm.deploy(Coin, [system, parseUnits("1000", 18), system, system]);
  await me.spotDeploy({
    requestEvmContract: { token, address: coin.address, evmExtraWeiDecimals: 10 },
  });
  await me.finalizeEvmContract({ token, input: { create: { nonce: 1 } } });
  const held = async () => {
    const onCore = await Promise.all([me.user, system].map((user) => core.balances(user)));
    const erc20 = await Promise.all(
      [me.user, system].map((user) => evm.read(coin, "balanceOf", [user])),
    );
    return [...onCore.map((balances) => balances[name]), ...erc20];
  };

  const linked = await evm.rpc("eth_blockNumber");
  await me.spotSend({ destination: system, token: name, amount: "250.5" });
  const delivery = await deliveryAfter(evm, linked);
  expect(await held()).toEqual(["749.5", "250.5", parseEther("250.5"), parseEther("749.5")]);
  const block = await evm.getBlock({ blockHash: delivery.tx.blockHash });
  expect([delivery.receipt.logs.length, BigInt(block.logsBloom), block.transactions]).toEqual([
    1,
    0n,
    [],
  ]);

  // The last 123 are less than one wei of Core's.
  await evm.write(coin, "transfer", [system, parseEther("50.5") + 123n]);
  expect(await held()).toEqual([
    "800.0",
    "200.0",
    parseEther("200") - 123n,
    parseEther("800") + 123n,
  ]);
  await core.expectLastEntry(me.user, { type: "spotTransfer", user: system, amount: "50.5" });
});

test("a contract from a big block buys at the oracle's price, across a SIGKILL", async () => {
  const dir = tempFolder();
  const first = await open(dir);
  const deployment = { ...Trader, args: [200n] };
  expect(
    await first.evm.estimateGas({ data: `${Trader.bytecode}${"c8".padStart(64, "0")}` }),
  ).toBeGreaterThan(4_500_000n);
  await expect(first.evm.deployContract(deployment)).rejects.toThrow(
    /block gas limit.*evmUserModify/,
  );

  const me = first.node.client(wallet(0));
  await me.evmUserModify({ usingBigBlocks: true });
  expect(await first.evm.rpc("eth_usingBigBlocks", wallet(0).address)).toBe(true);
  const hash = await first.evm.deployContract(deployment);
  await first.core.dev({ type: "mine", big: true });
  const { contractAddress: address, blockHash } = await first.evm.getTransactionReceipt({ hash });
  expect((await first.evm.getBlock({ blockHash })).gasLimit).toBe(30_000_000n);
  await me.evmUserModify({ usingBigBlocks: false });

  const trader = { abi: Trader.abi, address };
  await me.usdSend({ destination: address, amount: "1001" });
  await first.core.dev({ type: "setOracle", coin: "ETH", px: "2500" });
  await first.node.client(wallet(1)).order(limit("sell", "1", "2510"));
  expect(await first.evm.read(trader, "oraclePx")).toBe(250_000n);
  for (let blocks = 0; blocks < 40; blocks++) await first.core.dev({ type: "mine" });

  // It dies with a transaction in the mempool, and most likely with the order in the delayer.
  const later = evmClient(`${first.node.url}/evm`, wallet(2));
  const waiting = await later.sendTransaction({ to: address, nonce: 1, gas: 50_000n });
  const sent = await first.evm.write(trader, "buy", [40_000_000n]);
  const before = await first.node.health();
  await first.node.stop("SIGKILL");

  const second = await open(dir);
  const [outcome] = await until(async () => {
    const outcomes = await second.evm.outcomes(sent);
    expect(outcomes[0].status).not.toBe("delayed");
    return outcomes;
  });
  expect(outcome).toMatchObject({
    status: "executed",
    user: address,
    action: { orders: [{ p: "2525", s: "0.4" }] },
  });
  const { timestamp } = await second.evm.getBlock({ blockHash: sent.blockHash });
  expect(outcome.l1.time).toBeGreaterThanOrEqual(Number(timestamp) * 1000 + 3000);
  expect(await second.core.position(address)).toMatchObject({
    coin: "ETH",
    szi: "0.4",
    entryPx: "2510.0",
  });
  expect(await second.node.info.userFills({ user: address })).toMatchObject([
    { hash: outcome.l1.hash },
  ]);
  expect(await second.evm.read(trader, "position")).toEqual({
    szi: 4000n,
    entryNtl: 1_004_000_000n,
    isolatedRawUsd: 0n,
    leverage: 20,
    isIsolated: false,
  });
  expect(await second.evm.getTransaction({ hash: waiting })).toMatchObject({ blockNumber: null });

  // A replay from the genesis gives the hashes that both lives of the node gave.
  const after = await second.node.health();
  const { stateDigest } = await expectReplay(dir, second);
  const hashes = await appHashes(dir);
  expect([hashes[before.height], hashes[after.height]]).toEqual([before.appHash, after.appHash]);
  const snapshot = listSnapshots(`${dir}/data`).at(-1).path;
  expect((await run("replay", dir, "--snapshot", snapshot, "--json")).json).toMatchObject({
    stateDigest,
  });
});

async function appHashes(dir) {
  const pipeline = new Pipeline(genesisTip(loadGenesis(`${dir}/genesis.json`)));
  const hashes = [];
  pipeline.addReader(({ block, appHash }) => {
    hashes[block.height] = appHash;
  });
  const pool = new SignerPool(1);
  await replay(pipeline, readChain(await replicaFiles(dir)), pool);
  await pool.close();
  return hashes;
}
