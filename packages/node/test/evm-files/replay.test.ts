import { gasUsedBy, HYPE_SYSTEM_ADDRESS, padded, systemAddress } from "@hl-replica/protocol";
import { evmFiles } from "@hl-replica/storage";
import { keccak256, stringToHex } from "viem";
import { expect, test } from "vitest";
import { realBlock } from "../../../protocol/test/evm-files.ts";
import { realJson, realTest } from "../../../protocol/test/real-data.ts";
import { writeFiles } from "../../../storage/test/temp-folder.ts";
import { loadAlloc } from "../../src/evm-files/alloc.ts";
import { replayEvm } from "../../src/evm-files/replay-evm.ts";
import { loadTokenLinks, systemSenders, userSenders } from "../../src/evm-files/senders.ts";
import { loadStartingState } from "../../src/evm-files/starting-state.ts";
import { ROOT, run } from "../program.ts";
import {
  ALICE,
  block,
  chain,
  emptyChain,
  folderOf,
  lines,
  sent,
  systemTx,
  TARGET,
} from "./made-up-blocks.ts";

const RICH = { balance: "1000000000000000000000" };
const CORE_WRITER = `0x${"3".repeat(40)}`;
const saved = (value) => `${writeFiles({ "saved.json": JSON.stringify(value) })}/saved.json`;
const allocOf = (accounts, others) =>
  saved({ alloc: { [ALICE.address]: RICH, ...accounts }, ...others });
const logOf = (topics, data = "0x") => ({ address: TARGET, topics, data });

async function replay(blocks, accounts = {}, { links = null, ...others } = {}) {
  const start = await loadStartingState({ genesis: allocOf(accounts, others) });
  const report = await replayEvm(await evmFiles(folderOf(blocks)), start, links);
  return { ...report, state: start.replayer.state };
}

async function expectMatch(blocks, accounts, others) {
  const report = await replay(blocks, accounts, others);
  expect([report.differences, report.matched]).toEqual([[], report.actions]);
  expect(report.matched).toBeGreaterThan(0);
  return report;
}

/** Gives each sender of the transactions its first nonce, and funds. */
function sendersOf(record) {
  const senders = userSenders(record);
  const entries = record.txs.map(({ tx }, at) => [
    senders[at],
    { ...RICH, nonce: Number(tx.nonce) },
  ]);
  return Object.fromEntries(entries.reverse());
}

realTest("mainnet's block 5,732 replays to its hash, with a creation of 68,137 gas", async () => {
  const record = realBlock(5732);
  const { alloc } = realJson("evm/genesis/mainnet-genesis.json");
  const report = await expectMatch([record], { ...alloc, ...sendersOf(record) });
  expect([gasUsedBy(record.txs, 0), record.txs[0].tx.to]).toEqual([68_137, null]);
  expect(report).toMatchObject({ matched: 2, height: 5732, blockHash: record.hash });
});

realTest(
  "the creation in mainnet's block 302,292 uses its 18,860,727 gas, and has its logs",
  async () => {
    const whole = realBlock(302_292);
    const creation = whole.txs[32];
    expect([gasUsedBy(whole.txs, 32), creation.tx.to]).toEqual([18_860_727, null]);
    const txs = [{ ...creation, receipt: { ...creation.receipt, cumulativeGasUsed: 18_860_727 } }];
    const { parentHash, timestamp, gasLimit, baseFee } = whole.header;
    const alone = block(302_292, { txs, header: { parentHash, timestamp, gasLimit, baseFee } });
    await expectMatch([alone], sendersOf(alone));
  },
);

realTest(
  "mainnet's transfers of HYPE from Core run from its genesis, and spotMeta names the others' senders",
  async () => {
    const links = loadTokenLinks(
      saved(realJson("api/info/spotMeta/mainnet-2025-08-22.json").response),
    );
    const records = [5_000_035, 5_000_037, 5_000_038, 5_000_042].map(realBlock);
    const systemTxs = records.flatMap((record) => record.systemTxs);
    const logged = systemTxs.map(({ receipt: { logs } }) =>
      logs[0] ? `0x${logs[0].topics[1].slice(26)}` : HYPE_SYSTEM_ADDRESS,
    );
    expect(records.flatMap((record) => systemSenders(record, links))).toEqual(logged);

    const ofHype = systemTxs.filter(({ tx }) => tx.input === "0x");
    const { alloc } = realJson("evm/genesis/mainnet-genesis.json");
    alloc[HYPE_SYSTEM_ADDRESS].nonce = Number(ofHype[0].tx.nonce);
    const blocks = chain(
      5_000_035,
      ofHype.map((one) => ({ systemTxs: [one] })),
    );
    expect((await expectMatch(blocks, alloc)).matched).toBe(3);
  },
);

test.each(["lines.gz", "bucket"])(
  "a devnet's stored %s of version 1 still replay",
  async (name) => {
    const files = await evmFiles(`${ROOT}fixtures/evm-files-1/${name}`);
    expect(await replayEvm(files, await loadStartingState({}), null)).toMatchObject({
      blocks: 7,
      matched: 3,
      differences: [],
      blockHash: "0xb388b779468fda214f6ed00640ddbd38a1bc9c2688ad4a941c5c6742c5282b68",
    });
  },
);

test("a difference in status, gas or logs names its block and transaction, and exits with 1", async () => {
  const [right, wrong] = [await sent(), await sent({ nonce: 1 }, { gasUsed: 42_001 })];
  const [failed, logging] = [
    await sent({ nonce: 2 }),
    await sent({ nonce: 3 }, { logs: [logOf([])] }),
  ];
  failed.receipt.isSuccess = false;
  const blocks = chain(7, [{ txs: [right, wrong] }, { txs: [failed] }, { txs: [logging] }]);
  const file = `${writeFiles({ saved: lines(blocks) })}/saved`;
  const { code, json, stderr } = await run("replay", file, "--genesis", allocOf({}), "--json");
  expect([code, json.matched, json.mismatched, json.mismatchedBlocks]).toEqual([1, 1, 3, 3]);
  expect(json.differences[0]).toMatchObject({
    recorded: { gasUsed: 21_001 },
    replayed: { gasUsed: 21_000 },
  });
  expect(stderr).toContain(`${file}:1: block 7, transaction 1 (0x`);
});

test("a block whose receipts match, but not its hash, differs too", async () => {
  const report = await replay([{ ...block(1), hash: padded(1, 32) }]);
  expect([report.mismatched, report.mismatchedBlocks, report.differences[0].kind]).toEqual([
    0,
    1,
    "block",
  ]);
});

test("BLOCKHASH gives a placeholder for mainnet's early blocks, and is never guessed", async () => {
  // PUSH3 number, BLOCKHASH, PUSH0, PUSH0, LOG1: 3 + 20 + 2 + 2 + 750 gas.
  const asking = (number) => ({ [TARGET]: { code: `0x62${padded(number, 3).slice(2)}405f5fa1` } });
  const giving = async (hash, terms) => [
    await sent(terms, { gasUsed: 21_777, logs: [logOf([hash])] }),
  ];
  const placeholder = await giving(keccak256(stringToHex("243537")));
  await expectMatch([block(243_540, { txs: placeholder })], asking(243_537));

  const parent = (number, others) =>
    block(number, { header: { parentHash: padded(9, 32) }, ...others });
  const txs = await giving(padded(9, 32));
  await expectMatch([parent(243_539, { txs })], asking(243_538));
  await expectMatch([parent(5, { txs, highestPrecompile: padded(0x814, 20) })], asking(4));
  await expectMatch([parent(5, { txs: await giving(padded(9, 32), { chainId: 998 }) })], asking(4));

  const { unsupportedByName } = await replay([block(300_000, { txs })], asking(299_990));
  expect(unsupportedByName).toEqual({ "BLOCKHASH of a block before the first file": 1 });
  const earlier = emptyChain(299_744, 256);
  const last = block(300_000, {
    txs: await giving(earlier[0].hash),
    header: { parentHash: earlier[255].hash },
  });
  const after = await expectMatch([...earlier, last], asking(299_744), { number: 299_999 });
  expect(after.blocks).toBe(1);
});

test("which precompiles are warm depends on the height and on the file", async () => {
  // PUSH2 address, BALANCE: 3 gas, and 100 or 2,600.
  const cases = [
    [8_197_683, 0x805, {}, 2600],
    [8_197_683, 0x805, { precompileCalls: new Map([[padded(0x805, 20), []]]) }, 100],
    [8_197_684, 0x80d, {}, 100],
    [8_197_684, 0x80e, {}, 2600],
    [9_000_000, 0x80e, { highestPrecompile: padded(0x80e, 20) }, 100],
  ];
  for (const [number, address, fields, gas] of cases) {
    const txs = [await sent({}, { gasUsed: 21_003 + gas })];
    const code = `0x61${padded(address, 2).slice(2)}31`;
    await expectMatch([block(number, { txs, ...fields })], { [TARGET]: { code } });
  }
});

test("a precompile gives what the file recorded, at the recorded gas", async () => {
  // It stores 7, calls 0x80e with that word and 50,000 gas, and logs 64 bytes of the answer.
  const code = "0x60075f5260405f60205f61080e61c350fa60405fa0";
  const [address, bytes] = [padded(0x80e, 20), padded(0x1234, 64)];
  const call = {
    address,
    input: padded(7, 32),
    gasLimit: 50_000,
    result: { Ok: { gas_used: 777, bytes } },
  };
  const outsideCall = 21_000 + 11 + 16 + 103 + 892;
  const replayWith = async (calls, gasUsed, data) => {
    const txs = [await sent({}, { gasUsed, logs: [logOf([], data)] })];
    await expectMatch([block(1, { txs, precompileCalls: new Map([[address, calls]]) })], {
      [TARGET]: { code },
    });
  };
  await replayWith([call], outsideCall + 777, bytes);
  await replayWith(
    [{ ...call, gasLimit: 49_999 }],
    outsideCall + 50_000,
    `${padded(7, 32)}${"0".repeat(64)}`,
  );
});

test("the changes to a self-destructing account are dropped in its listed transaction only", async () => {
  const to = "0xe27bfc0a812b38927ff646f24af9149f45deb550";
  // CALLVALUE, CALLVALUE, SSTORE: 2 + 2 + 22,100 gas.
  const txs = await Promise.all(
    [1n, 2n, 4n, 8n].map((value, nonce) =>
      sent({ to, value, nonce }, { gasUsed: 43_104 * (nonce + 1) }),
    ),
  );
  const outcome = async (number) => {
    const { state } = await expectMatch([block(number, { txs })], { [to]: { code: "0x343455" } });
    return [state.account(to).balance, [...state.storages.get(to).keys()].map(Number)];
  };
  expect(await outcome(1_499_313)).toEqual([11n, [1, 2, 8]]);
  expect(await outcome(1_499_314)).toEqual([15n, [1, 2, 4, 8]]);
});

test("CoreWriter's code counts from mainnet's block 7,578,299, and is named if the state lacks it", async () => {
  const blocks = chain(7_578_298, [
    { txs: [await sent({ to: CORE_WRITER })] },
    { txs: [await sent({ to: CORE_WRITER, nonce: 1 }, { gasUsed: 21_002 })] },
  ]);
  await expectMatch(blocks, { [CORE_WRITER]: { code: "0x5f" } });
  const { matched, unsupportedByName } = await replay(blocks);
  expect([matched, Object.keys(unsupportedByName)]).toEqual([
    1,
    [expect.stringMatching(/code of CoreWriter/)],
  ]);
});

test("a token's system transaction needs its sender from the file or from spotMeta", async () => {
  // CALLER, PUSH0, PUSH0, LOG1, after one byte of input.
  const accounts = { [TARGET]: { code: "0x335f5fa1" } };
  const paidBy = (sender, from) => {
    const receipt = {
      isSuccess: true,
      cumulativeGasUsed: 21_772,
      logs: [logOf([padded(sender, 32)])],
    };
    return [block(1, { systemTxs: [systemTx({ input: "0x01" }, receipt, from)] })];
  };
  const system = systemAddress("20", 300);
  const meta = {
    tokens: [
      { index: 0, evmContract: null },
      { index: 300, evmContract: { address: TARGET } },
    ],
  };
  const links = loadTokenLinks(saved([meta, []]));
  await expectMatch(paidBy(system), accounts, { links });
  await expectMatch(paidBy(TARGET, TARGET), accounts, { links });
  await expect(replay(paidBy(system))).rejects.toThrow(
    /block 1: system transaction 0 .*--spot-meta/,
  );
  await expect(replay(paidBy(system), {}, { links: new Map() })).rejects.toThrow(/links no token/);
});

test("a system transaction with no receipt runs, and counts as unchecked", async () => {
  const receipt = { isSuccess: true, cumulativeGasUsed: 21_000, logs: [] };
  const systemTxs = [systemTx({ value: 5n }), systemTx({ value: 6n, nonce: 1n }, receipt)];
  const { matched, unchecked, state } = await replay([block(1, { systemTxs })], {
    [HYPE_SYSTEM_ADDRESS]: RICH,
  });
  expect([matched, unchecked, state.account(TARGET).balance]).toEqual([1, 1, 11n]);
});

test("a hole, a broken link and another chain's transaction are errors", async () => {
  const [one, , three] = emptyChain(1, 3);
  await expect(replay([one, three])).rejects.toThrow(/3.rmp.lz4: block 2 is missing/);
  await expect(replay([three], {}, { number: "0x1" })).rejects.toThrow(
    /block 2 is missing .*--snapshot/,
  );
  await expect(replay([one], {}, { number: 1000 })).rejects.toThrow(/no EVM block from block 1000/);
  await expect(replay([one, block(2)])).rejects.toThrow(/block 2 does not follow/);
  const other = replay([block(1, { txs: [await sent()] })], {}, { config: { chainId: 998 } });
  await expect(other).rejects.toThrow(/of chain 999, not of 998/);

  const fromEmpty = replayEvm(await evmFiles(folderOf([three])), await loadStartingState({}), null);
  await expect(fromEmpty).rejects.toThrow(/blocks 1 to 2 are missing .*--genesis/);
});

test("an alloc is read as geth spells it, with or without the genesis around it", () => {
  const alloc = {
    ["AB".repeat(20)]: { balance: "0xA", nonce: "12", code: "60FF", storage: { "0x1": "0xF" } },
  };
  const edit = {
    address: TARGET,
    balance: 10n,
    nonce: 12n,
    code: "0x60ff",
    storage: [[padded(1, 32), padded(15, 32)]],
  };
  expect(loadAlloc(saved(alloc)).edits).toEqual([edit]);
  expect(loadAlloc(saved({ alloc, number: "0x0" }))).toEqual({
    edits: [edit],
    number: null,
    chainId: null,
  });
});

test.each([
  [{ version: 2, chain: "Testnet" }, /need a genesis with "alloc"/],
  [{ [TARGET]: { balance: 1e27 } }, /balance: expected a whole number/],
  [{ [TARGET]: { balance: -1 } }, /balance: expected a whole number/],
  [{ [TARGET]: { Balance: "1" } }, /Unrecognized key: "Balance"/],
  [{ [TARGET]: { code: "0x1" } }, /code: expected pairs/],
  [{ [TARGET]: { storage: { 10: "0x1" } } }, /storage.10: expected 0x/],
  [{ [TARGET]: {}, [TARGET.slice(2)]: {} }, /listed twice/],
  [{ alloc: { "0x12": {} } }, /alloc.0x12: expected an address/],
])("a bad alloc is refused: %j", (content, message) => {
  expect(() => loadAlloc(saved(content))).toThrow(message);
});
