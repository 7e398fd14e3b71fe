import { readFileSync } from "node:fs";
import { encodeFunctionData, pad, parseEther, toHex, webSocket, zeroAddress } from "viem";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import WebSocket from "ws";
import { realFiles, realJson, realPath, realTest } from "../../../protocol/test/real-data.ts";
import { wallet } from "../program.ts";
import { evmClient, Probe, Trader, until } from "./clients.ts";
import { sharedDevnet } from "./shared-devnet.ts";

const net = sharedDevnet();
const FOREVER = "0x5b5f56";
const CALL_TRACER = { tracer: "callTracer" };
let probe = null;

const post = async (body, headers) => (await net.node.post("/evm", body, headers)).body;
const errorOf = async (method, ...params) => (await post({ id: 1, method, params })).error;
const callTo = (contract, functionName, args) => ({
  to: contract.address,
  data: encodeFunctionData({ ...contract, functionName, args }),
});
const note = (kind, value) => net.evm.write(probe, "note", [kind, value]);

beforeAll(async () => {
  probe = await net.evm.deploy(Probe);
});

realTest("a block and a receipt have the keys of mainnet's, in its order", async () => {
  const { blockNumber } = await net.evm.send({ to: zeroAddress, value: 1n });
  const block = await net.evm.rpc("eth_getBlockByNumber", toHex(blockNumber), true);
  const [receipt] = await net.evm.rpc("eth_getBlockReceipts", block.hash);
  const real = realJson("evm/rpc/mainnet-50000-block.json");
  expect(Object.keys(block)).toEqual(Object.keys(real));
  expect(Object.keys(block.transactions[0])).toEqual([
    ...Object.keys(real.transactions[0]),
    "blockTimestamp",
  ]);
  expect(Object.keys(receipt)).toEqual(
    Object.keys(realJson("evm/rpc/mainnet-50000-receipts.json")[0]),
  );
});

realTest(
  "every request of Ethereum's API tests is understood, or refused with its code",
  async () => {
    const files = realFiles("evm/execution-apis/tests").flatMap(realFiles);
    expect(files).toHaveLength(82);
    for (const file of files) {
      const lines = readFileSync(realPath(file), "utf8").split("\n");
      const [request, expected] = [">>", "<<"].map((mark) =>
        JSON.parse(lines.find((line) => line.startsWith(mark)).slice(2)),
      );
      // Their chain is another, so only what is wrong with a request on any chain can be compared.
      const { error } = await post(request);
      if (file.includes("future-block-range")) continue;
      const isMalformed = (code) => [-32600, -32601, -32602, -32603].includes(code);
      if (isMalformed(expected.error?.code)) expect(error?.code, file).toBe(expected.error.code);
      else if (!/beyond current head/.test(error?.message))
        expect(isMalformed(error?.code), file).toBe(false);
    }
  },
);

test("the chain's constants, and blocks by each kind of name", async () => {
  const constants = [
    "eth_chainId",
    "net_version",
    "eth_syncing",
    "eth_maxPriorityFeePerGas",
    "eth_bigBlockGasPrice",
  ];
  const answers = await post(constants.map((method, id) => ({ jsonrpc: "2.0", id, method })));
  expect(answers.map(({ result }) => result)).toEqual(["0x3e6", "998", false, "0x0", "0x5f5e100"]);

  const { blockHash, blockNumber, transactionHash: hash } = await note(1n, 1n);
  expect(await net.evm.getBlock({ blockNumber })).toEqual(await net.evm.getBlock({ blockHash }));
  expect(await net.evm.getBlockTransactionCount({ blockHash })).toBe(1);
  expect(await net.evm.getBlockTransactionCount({ blockNumber: 0n })).toBe(0);
  const tx = await net.evm.getTransaction({ hash });
  expect(await net.evm.getTransaction({ blockHash, index: 0 })).toEqual(tx);
  expect(await net.evm.getTransaction({ blockNumber, index: 0 })).toEqual(tx);
  expect((await net.evm.getBlock({ blockNumber: 1n })).parentHash).toBe(
    (await net.evm.getBlock({ blockTag: "earliest" })).hash,
  );
  expect(await net.evm.read(probe, "parentHash", [], { blockNumber })).toBe(
    (await net.evm.getBlock({ blockNumber })).parentHash,
  );
  for (const [method, ...params] of [
    ["eth_getBlockByNumber", "0xffffff", false],
    ["eth_getBlockByHash", pad("0x1"), false],
    ["eth_getTransactionReceipt", pad("0x1")],
    ["eth_getTransactionByBlockHashAndIndex", blockHash, "0x1"],
  ]) {
    expect(await net.evm.rpc(method, ...params)).toBeNull();
  }
});

test("a full small block raises its own base fee, and not that of big blocks", async () => {
  const full = await net.evm.send({ data: "0xfe", gas: 3_000_000n, maxPriorityFeePerGas: 5n });
  await net.evm.mine({ blocks: 2 });
  await net.core.dev({ type: "mine", big: true });
  const history = await net.evm.getFeeHistory({
    blockCount: 1,
    blockNumber: full.blockNumber,
    rewardPercentiles: [50],
  });
  expect(history).toMatchObject({
    gasUsedRatio: [1],
    reward: [[5n]],
    oldestBlock: full.blockNumber,
  });
  const later = await Promise.all(
    [1n, 2n, 3n, 4n, 5n].map((step) =>
      net.evm.rpc("eth_getBlockByNumber", toHex(full.blockNumber + step), false),
    ),
  );
  const feesOf = (gasLimit) =>
    later
      .filter((block) => Number(block?.gasLimit) === gasLimit)
      .map((block) => Number(block.baseFeePerGas));
  expect(feesOf(3_000_000).slice(0, 2)).toEqual([112_500_000, 100_000_000]);
  expect(new Set(feesOf(30_000_000))).toEqual(new Set([100_000_000]));
});

test("a request at a past block gets that block's state", async () => {
  const [first, second] = [await note(1n, 111n), await note(1n, 222n)];
  const at = ({ blockNumber }) => net.evm.read(probe, "stored", [], { blockNumber });
  expect([await at(first), await at(second)]).toEqual([111n, 222n]);
  const before = { address: wallet(0).address, blockNumber: first.blockNumber };
  expect(
    (await net.evm.getBalance(before)) -
      (await net.evm.getBalance({ ...before, blockNumber: second.blockNumber })),
  ).toBe(second.gasUsed * second.effectiveGasPrice);
  expect(await net.evm.getTransactionCount(before)).toBe(
    (await net.evm.getTransaction({ hash: second.transactionHash })).nonce,
  );
  expect(
    await net.evm.rpc("eth_getStorageAt", probe.address, "0x0", { blockHash: first.blockHash }),
  ).toBe(pad(toHex(111)));
  expect(await net.evm.rpc("eth_getCode", probe.address, "0x1")).toBe("0x");
  expect(await errorOf("eth_getBalance", zeroAddress, "0xffffff")).toMatchObject({
    message: expect.stringMatching(/block not found/),
  });
});

test("a reverted read of the oracle is traced as it ran, after the price has moved", async () => {
  const trader = await net.evm.deploy(Trader, [0n]);
  const receipt = await net.evm.write(trader, "requireBelow", [290_000n], { gas: 200_000n });
  await net.core.dev({ type: "setOracle", coin: "ETH", px: "2000" });
  await net.evm.mine({ blocks: 1 });

  expect(
    await net.evm.rpc("debug_traceTransaction", receipt.transactionHash, CALL_TRACER),
  ).toMatchObject({
    gasUsed: toHex(receipt.gasUsed),
    error: "execution reverted",
    revertReason: "too dear",
    calls: [
      {
        type: "STATICCALL",
        to: pad("0x807", { size: 20 }),
        output: pad(toHex(300_000)),
        gasUsed: toHex(3112),
      },
    ],
  });
  const now = await net.evm.rpc(
    "debug_traceCall",
    callTo(trader, "requireBelow", [290_000n]),
    "latest",
    CALL_TRACER,
  );
  expect([now.error, now.calls[0].output]).toEqual([undefined, pad(toHex(200_000))]);

  // Core's past is known only as far as that block's transactions read it.
  const oracleAt = (blockNumber) => net.evm.read(trader, "oraclePx", [], { blockNumber });
  expect(await oracleAt(receipt.blockNumber)).toBe(300_000n);
  await expect(oracleAt(receipt.blockNumber - 1n)).rejects.toThrow(
    /HyperCore's state at block \d+ is not kept/,
  );
});

test("calls take overrides, and estimates suffice", async () => {
  const stateOverride = [
    { address: probe.address, state: [{ slot: pad("0x0"), value: pad("0x2a") }] },
  ];
  expect(await net.evm.read(probe, "stored", [], { stateOverride })).toBe(42n);
  const selfBalance = {
    [pad("0x1234", { size: 20 })]: { code: "0x475f5260205ff3", balance: "0x7" },
  };
  expect(
    await net.evm.rpc("eth_call", { to: pad("0x1234", { size: 20 }) }, "latest", selfBalance),
  ).toBe(pad("0x7"));

  const gas = await net.evm.estimateContractGas({ ...probe, functionName: "demanding" });
  const send = async (limit) =>
    (await net.evm.write(probe, "demanding", [], { gas: limit })).status;
  expect([await send((gas * 98n) / 100n), await send(gas)]).toEqual(["reverted", "success"]);
  expect(await errorOf("eth_estimateGas", callTo(probe, "fail"))).toMatchObject({
    code: 3,
    message: "execution reverted: as asked",
    data: expect.stringMatching(/^0x08c379a0/),
  });
  expect(
    (await errorOf("eth_call", { to: zeroAddress, value: "0x1", from: pad("0x99", { size: 20 }) }))
      .message,
  ).toMatch(/^insufficient funds/);
  expect(await errorOf("eth_call", { data: FOREVER, gas: "0x20000" })).toEqual({
    code: -32003,
    message: "EVM error: out of gas",
  });
});

test("a call that runs too long is ended, and blocks and other calls go on meanwhile", async () => {
  // Forty million rounds of BLAKE2, in which the interpreter does not reach another opcode.
  const endless = errorOf("eth_call", {
    to: pad("0x9", { size: 20 }),
    data: `${toHex(40_000_000, { size: 4 })}${"00".repeat(209)}`,
  });
  let isOver = false;
  endless.then(() => {
    isOver = true;
  });
  let rounds = 0;
  for (; !isOver; rounds++) await net.evm.mine({ blocks: 1 });
  expect(await endless).toEqual({ code: -32000, message: "execution aborted (timeout = 5s)" });
  expect(rounds).toBeGreaterThan(2);
  expect(await net.evm.read(probe, "stored")).toBe(0n);
});

test("a call sees one state of Core, however many blocks come while it runs", async () => {
  let isOver = false;
  const mining = (async () => {
    while (!isOver) await net.evm.mine({ blocks: 1 });
  })();
  const [first, second] = await net.evm.read(probe, "heights", [3000n]).finally(() => {
    isOver = true;
  });
  await mining;
  expect(first).toBe(second);
});

test("logs are found by address, topics and range, and filters give each once", async () => {
  const other = await net.evm.deploy(Probe);
  const filter = await net.evm.createContractEventFilter({
    ...probe,
    args: { kind: [5n, 6n] },
    eventName: "Noted",
  });
  const [blocks, pending] = [
    await net.evm.createBlockFilter(),
    await net.evm.createPendingTransactionFilter(),
  ];
  const receipts = [
    await note(5n, 50n),
    await note(7n, 70n),
    await net.evm.write(other, "note", [5n, 51n]),
    await note(6n, 60n),
  ];
  const values = (logs) => logs.map(({ args }) => args.value);
  const find = async (terms) =>
    values(
      await net.evm.getContractEvents({
        abi: Probe.abi,
        eventName: "Noted",
        fromBlock: receipts[0].blockNumber,
        ...terms,
      }),
    );

  expect(await find({})).toEqual([50n, 70n, 51n, 60n]);
  expect(await find({ args: { kind: 5n } })).toEqual([50n, 51n]);
  expect(
    await find({
      address: [probe.address],
      args: { by: wallet(0).address },
      toBlock: receipts[2].blockNumber,
    }),
  ).toEqual([50n, 70n]);
  expect(await find({ args: { by: zeroAddress } })).toEqual([]);
  expect(await find({ fromBlock: undefined, blockHash: receipts[1].blockHash })).toEqual([70n]);

  expect(values(await net.evm.getFilterChanges({ filter }))).toEqual([50n, 60n]);
  expect(await net.evm.getFilterChanges({ filter })).toEqual([]);
  expect(await net.evm.getFilterChanges({ filter: pending })).toEqual(
    receipts.map(({ transactionHash }) => transactionHash),
  );
  expect(await net.evm.getFilterChanges({ filter: blocks })).toEqual(
    expect.arrayContaining(receipts.map(({ blockHash }) => blockHash)),
  );
  const ranged = await net.evm.createContractEventFilter({ ...other, fromBlock: 0n });
  expect(values(await net.evm.getFilterLogs({ filter: ranged }))).toEqual([51n]);
  expect([
    await net.evm.uninstallFilter({ filter }),
    await net.evm.uninstallFilter({ filter }),
  ]).toEqual([true, false]);
  expect((await errorOf("eth_getFilterChanges", filter.id)).message).toBe("filter not found");
});

test("a socket takes requests, and tells of blocks, logs and transactions", async () => {
  const client = evmClient(net.url, wallet(0), webSocket(net.url.replace("http", "ws")));
  onTestFinished(async () => (await client.transport.getRpcClient()).close());
  const seen = { newHeads: [], logs: [], newPendingTransactions: [] };
  const subscribe = (...params) =>
    client.transport.subscribe({ params, onData: ({ result }) => seen[params[0]].push(result) });
  await subscribe("newHeads");
  await subscribe("newPendingTransactions");
  const logs = await subscribe("logs", { address: probe.address, topics: [null, pad("0x8")] });

  const [skipped, wanted] = [
    await client.write(probe, "note", [7n, 1n]),
    await client.write(probe, "note", [8n, 2n]),
  ];
  expect((await logs.unsubscribe()).result).toBe(true);
  const last = await client.write(probe, "note", [8n, 3n]);
  await until(() => expect(seen.newHeads.map(({ hash }) => hash)).toContain(last.blockHash));
  expect(seen.newPendingTransactions).toEqual(
    [skipped, wanted, last].map(({ transactionHash }) => transactionHash),
  );
  expect(seen.logs).toEqual(
    (await client.rpc("eth_getTransactionReceipt", wanted.transactionHash)).logs,
  );
  for (const [at, head] of seen.newHeads.slice(1).entries())
    expect(head.parentHash).toBe(seen.newHeads[at].hash);
});

test.each([
  ["{", -32700, /not valid JSON/],
  [[], -32600, /1 to 1000 requests/],
  [Array(1001).fill({}), -32600, /1 to 1000 requests/],
  [{ id: 1 }, -32600, /Invalid request/],
  [{ id: 1, method: "eth_getProof" }, -32601, /^Method not found$/],
  [{ id: 1, method: "constructor" }, -32601, /^Method not found$/],
  [{ id: 1, method: "eth_subscribe", params: ["newHeads"] }, -32601, /open a WebSocket/],
  [{ id: 1, method: "eth_getBalance", params: ["0x12"] }, -32602, /address: expected an address/],
  [
    { id: 1, method: "eth_getCode", params: [zeroAddress, "newest"] },
    -32602,
    /block: expected a block/,
  ],
  [{ id: 1, method: "eth_chainId", params: [1] }, -32602, /too many arguments/],
  [{ id: 1, method: "debug_traceTransaction", params: [pad("0x1")] }, -32602, /callTracer/],
  [
    { id: 1, method: "debug_traceTransaction", params: [pad("0x1"), CALL_TRACER] },
    -32000,
    /not found/,
  ],
  [
    { id: 1, method: "eth_sendRawTransaction", params: ["0x03c0"] },
    -32000,
    /type 3 is not supported/,
  ],
  [{ id: 1, method: "eth_sendRawTransaction", params: ["0x02c0"] }, -32000, /failed to decode/],
  [
    { id: 1, method: "eth_sendTransaction", params: [{ from: zeroAddress }] },
    -32000,
    /unknown account/,
  ],
  [{ id: 1, method: "evm_setNextBlockTimestamp", params: [1] }, -32602, /time is already/],
  [{ id: 1, method: "evm_increaseTime", params: [1e9] }, -32000, /ms: Too big/],
])("bad request %# is answered with status 200 and its cause", async (request, code, words) => {
  expect(await net.node.post("/evm", request)).toMatchObject({
    status: 200,
    body: { jsonrpc: "2.0", error: { code, message: expect.stringMatching(words) } },
  });
});

test("a batch is answered in order, without its notifications, also on a socket", async () => {
  const batch = [
    { id: "a", method: "net_version" },
    { method: "net_version" },
    7,
    { id: 0, method: "nope" },
  ];
  const expected = [
    { id: "a", result: "998" },
    { id: null, error: { code: -32600 } },
    { id: 0, error: { code: -32601 } },
  ];
  expect(await post(batch)).toMatchObject(expected);
  expect((await net.node.post("/evm", batch[1])).status).toBe(204);

  const socket = new WebSocket(net.url.replace("http", "ws"));
  onTestFinished(() => socket.terminate());
  const answers = [];
  socket.on("message", (text) => answers.push(JSON.parse(text)));
  socket.on("open", () => ["nonsense", JSON.stringify(batch)].map((text) => socket.send(text)));
  await until(() => expect(answers).toMatchObject([{ error: { code: -32700 } }, expected]));
});

test("a web page can read, but cannot drive the devnet", async () => {
  const page = { origin: "https://example.org" };
  expect(await post({ id: 1, method: "net_version" }, page)).toMatchObject({ result: "998" });
  const { error } = await post(
    { id: 1, method: "anvil_setBalance", params: [zeroAddress, "0x1"] },
    page,
  );
  expect(error.message).toMatch(/does not answer pages of another origin/);
});

test("the test client edits state, and sends as a contract", async () => {
  const address = pad("0xc0de", { size: 20 });
  await net.evm.setCode({ address, bytecode: Probe.runtime });
  await net.evm.setBalance({ address, value: parseEther("2") });
  await net.evm.setNonce({ address, nonce: 5 });
  await net.evm.rpc("hardhat_setStorageAt", address, "0x0", pad("0x9"));
  expect(await net.evm.read({ ...Probe, address }, "stored")).toBe(9n);

  const contract = evmClient(net.url, address);
  await net.evm.impersonateAccount({ address });
  const sent = await Promise.all(
    [1n, 2n].map((value) => contract.write(probe, "note", [1n, value], { value: 3n })),
  );
  expect(sent.map(({ status, logs }) => [status, logs[0].topics[2]])).toEqual(
    Array(2).fill(["success", pad(address)]),
  );
  expect(await net.evm.getTransactionCount({ address })).toBe(7);
  expect(await net.evm.getCode({ address })).toBe(Probe.runtime);
  await net.evm.stopImpersonatingAccount({ address });
  await expect(contract.send({ to: zeroAddress })).rejects.toThrow(/unknown account/);
  expect(
    (await net.evm.mined(net.evm.sendUnsignedTransaction({ from: address, to: zeroAddress }))).from,
  ).toBe(address);
  expect((await net.evm.rpc("eth_accounts"))[9]).toBe(wallet(9).address.toLowerCase());
});

test("an unsigned transaction that names only a tip pays it", async () => {
  const tx = { from: wallet(1).address, to: zeroAddress, maxPriorityFeePerGas: toHex(5e9) };
  const receipt = await net.evm.mined(net.evm.rpc("eth_sendTransaction", tx));
  const { baseFeePerGas } = await net.evm.getBlock({ blockNumber: receipt.blockNumber });
  expect(receipt.effectiveGasPrice - baseFeePerGas).toBe(5_000_000_000n);
});

test("mining at the second of the latest block still makes a block", async () => {
  await until(async () => {
    const { number, timestamp } = await net.evm.getBlock();
    await net.evm.rpc("evm_mine", toHex(timestamp));
    expect((await net.evm.getBlock({ blockNumber: number + 1n })).timestamp).toBe(timestamp);
  });
});

test("time moves on, and a revert takes back the EVM and Core together", async () => {
  const time = async () => (await net.evm.getBlock()).timestamp;
  await note(1n, 1n);
  const filter = await net.evm.createContractEventFilter(probe);
  const [id, start] = [await net.evm.snapshot(), await time()];
  await net.evm.increaseTime({ seconds: 3600 });
  expect(await time()).toBeGreaterThanOrEqual(start + 3600n);
  await net.evm.setNextBlockTimestamp({ timestamp: start + 7200n });
  await net.evm.mine({ blocks: 3, interval: 10 });
  expect(await time()).toBeGreaterThanOrEqual(start + 7230n);
  const lost = await note(1n, 2n);
  await net.evm.send({ to: `0x${"2".repeat(40)}`, value: parseEther("1") });
  expect(await net.evm.getFilterChanges({ filter })).toHaveLength(1);

  expect(await net.evm.rpc("evm_revert", id)).toBe(true);
  expect(await net.evm.rpc("evm_revert", "0x999")).toBe(false);
  expect(await time()).toBeLessThan(start + 3600n);
  expect(await net.evm.read(probe, "stored")).toBe(1n);
  expect(await net.evm.rpc("eth_getTransactionReceipt", lost.transactionHash)).toBeNull();
  expect((await net.core.balances(wallet(0).address)).HYPE).toBe("10000.0");
  await note(1n, 3n);
  expect((await net.evm.getFilterChanges({ filter })).map(({ args }) => args.value)).toEqual([3n]);
});

test("while validators have the EVM off, it makes no block and takes no transaction", async () => {
  await net.core.vote({ type: "voteGlobal", setEvmEnabled: false });
  const head = await net.evm.rpc("eth_blockNumber");
  await net.core.advance(61_000);
  await net.core.dev({ type: "mine" });
  await expect(net.evm.send({ to: zeroAddress })).rejects.toThrow(/disabled/);
  expect(await net.evm.rpc("eth_blockNumber")).toBe(head);
  await net.core.vote({ type: "voteGlobal", setEvmEnabled: true });
  expect((await net.evm.send({ to: zeroAddress })).status).toBe("success");
});
