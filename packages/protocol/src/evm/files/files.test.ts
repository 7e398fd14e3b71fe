import { readFileSync } from "node:fs";
import { RLP } from "@ethereumjs/rlp";
import { encode } from "@msgpack/msgpack";
import fc from "fast-check";
import { keccak256, serializeTransaction } from "viem";
import { expect, test } from "vitest";
import { rawBlock, realBlock, realBlockFiles, unpacked } from "../../../test/evm-files.ts";
import { realFiles, realJson, realLines, realPath, realTest } from "../../../test/real-data.ts";
import { padded, toHex, toQuantity } from "../../ids/hex.ts";
import { packLz4 } from "../../input/lz4.ts";
import { EVM_GENESIS, evmBlockHash, FIXED_HEADER_FIELDS, kindOf, nextBaseFee } from "../header.ts";
import { evmTxHash } from "../transaction.ts";
import { decodeEvmFile, encodeEvmFile, evmBlockKey, MAX_EVM_FILE_BYTES } from "./block-file.ts";
import { decodeEvmLine, encodeEvmLine } from "./block-line.ts";
import { commitmentsIn } from "./commitments.ts";
import { evmRecordOf } from "./record.ts";

const TIME = "2026-07-14T05:00:00.937379506";
const lineOf = (record) => JSON.parse(encodeEvmLine(TIME, record));
const faults = (record) => commitmentsIn(record).filter((one) => one.recorded !== one.computed);
const sum = (records, count) => records.reduce((total, record) => total + count(record), 0);

/** The record that an empty block's line gives after `change`. */
function changed(change) {
  const line = lineOf(evmRecordOf(EVM_GENESIS));
  change(line[1], line[1].block.Reth115);
  return decodeEvmLine(line);
}

const CALL = { nonce: "0x7", gas: "0x5208", to: `0x${"ab".repeat(20)}`, value: "0x1", input: "0x" };
const LEGACY = { Legacy: { chainId: "0x3e7", gasPrice: "0x9", ...CALL } };
const receipt = (tx_type) => ({ tx_type, success: true, cumulative_gas_used: 21000, logs: [] });
const withTx = (transaction, signature = { r: "0x1", s: "0x2", yParity: "0x1", v: "0x1" }) =>
  changed((record, { body }) => {
    body.transactions.push({ signature, transaction });
    record.receipts.push(receipt(Object.keys(transaction)[0]));
  }).txs[0].tx;

realTest("every real file has the hash, roots, bloom and gas that its content gives", () => {
  const records = realBlockFiles().map(({ record }) => record);
  expect(records.flatMap(faults)).toEqual([]);
  const txs = records.flatMap((record) => record.txs);
  expect({
    blocks: records.length,
    txs: txs.length,
    logs: sum(txs, (tx) => tx.receipt.logs.length),
    beforeEip155: txs.filter(({ tx }) => tx.chainId === null).length,
    systemTxs: sum(records, (record) => record.systemTxs.length),
  }).toEqual({ blocks: 28, txs: 212, logs: 289, beforeEip155: 1, systemTxs: 5 });
});

realTest("each real block has the base fee that the last of its kind gives", () => {
  const headers = realBlockFiles().map(({ record }) => record.header);
  const pairs = headers.flatMap((next) => {
    const last = headers.find(({ number }) => number === next.number - 1);
    return last && kindOf(last) === kindOf(next) ? [[last, next]] : [];
  });
  pairs.push([realBlock(302_261).header, realBlock(302_292).header]);
  expect(pairs.map(([last]) => nextBaseFee(last))).toEqual(pairs.map(([, next]) => next.baseFee));
  expect([pairs.length, pairs.at(-1)[1].baseFee]).toEqual([16, 101_995_855n]);
});

realTest("a real file that is written again has its bytes, also by way of a JSON line", () => {
  const differing = realBlockFiles().filter(({ bytes, record }) => {
    const again = [record, decodeEvmLine(lineOf(record))].map(encodeEvmFile);
    return !again.every((file) => unpacked(file).equals(unpacked(bytes)));
  });
  expect(differing.map(({ record }) => record.header.number)).toEqual([]);
});

realTest("the real line is read, has its hash, and is written again letter for letter", () => {
  const [line] = realLines("evm/retyped/evm_block_and_receipts-40411943.jsonl");
  const record = decodeEvmLine(JSON.parse(line));
  expect([record.header.number, faults(record)]).toEqual([40_411_943, []]);
  expect(encodeEvmLine(TIME, record)).toBe(`${line}\n`);
});

realTest("a real precompile call is read and written as the node has it", () => {
  const real = realJson("evm/retyped/precompile-call-bbo.json");
  const record = changed((written) => Object.assign(written, real));
  const [[call]] = record.precompileCalls.values();
  expect([call.gasLimit, call.result.Ok.gas_used]).toEqual([120_530, 4168]);
  expect(lineOf(decodeEvmFile(encodeEvmFile(record))[0])[1]).toMatchObject(real);
});

realTest("testnet's headers have the fixed fields, and hash as their RLP does", () => {
  const hashes = realFiles("evm/headers/testnet").map((name) => {
    const outer = RLP.decode(readFileSync(realPath(name)));
    // The later two are wrapped, with a second bloom.
    const fields = Array.isArray(outer[0]) ? outer[0] : outer;
    const record = changed((_, { header: { header } }) => {
      for (const [at, key] of Object.keys(header).entries()) {
        header[key] = fields[at].length === 0 && key !== "extraData" ? "0x0" : toHex(fields[at]);
      }
    });
    expect(name).toContain(`${record.header.number}.rlp`);
    return evmBlockHash(record.header) === keccak256(RLP.encode(fields));
  });
  expect(hashes).toEqual(Array(5).fill(true));
});

realTest(
  "a block that is made of the official RPC's answers has the hashes that they state",
  () => {
    const { transactions, hash, ...header } = realJson("evm/rpc/mainnet-50000-block.json");
    const [{ cumulativeGasUsed }] = realJson("evm/rpc/mainnet-50000-receipts.json");
    const record = changed((written, block) => {
      block.header = { hash, header };
      block.body.transactions = [
        { signature: transactions[0], transaction: { Eip1559: transactions[0] } },
      ];
      written.receipts = [
        { ...receipt("Eip1559"), cumulative_gas_used: Number(cumulativeGasUsed) },
      ];
    });
    expect([faults(record), evmTxHash(record.txs[0].tx)]).toEqual([[], transactions[0].hash]);
  },
);

test("a system transaction has the hash that the official RPC gave it", () => {
  // The first of mainnet's block 52,086,976.
  const [treasury, amount] = ["0xc20699185c15d0a2fd65779bb5d69f5b0b113c00", 9_584_176];
  const Legacy = {
    chainId: toQuantity(999),
    nonce: toQuantity(2_358_477),
    gasPrice: "0x0",
    gas: toQuantity(200_000),
    to: "0xb88339cb7199b77e23db6e890353e22632ba630f",
    value: "0x0",
    input: `0xa9059cbb${padded(treasury, 32).slice(2)}${padded(amount, 32).slice(2)}`,
  };
  const [{ tx }] = changed(({ system_txs }) => system_txs.push({ tx: { Legacy } })).systemTxs;
  expect(evmTxHash(tx)).toBe("0xb7d0164c81af088194ca08a154dda5832fadd69a07fcc287680cc595f6028f43");
});

test("each kind of transaction has the hash that viem gives it", () => {
  const accessList = [{ address: CALL.to, storageKeys: [padded(1, 32)] }];
  const common = { nonce: 7, gas: 21_000n, to: CALL.to, value: 1n };
  const hash = (terms, v) =>
    keccak256(serializeTransaction({ ...common, ...terms }, { r: "0x01", s: "0x02", v }));
  const typed = { ...CALL, chainId: "0x3e7", accessList };
  const fees = { maxFeePerGas: "0x9", maxPriorityFeePerGas: "0x3" };
  expect(
    [
      LEGACY,
      { Legacy: { ...CALL, gasPrice: "0x9" } },
      { Eip2930: { ...typed, gasPrice: "0x9" } },
      { Eip1559: { ...typed, ...fees } },
    ].map((transaction) => evmTxHash(withTx(transaction))),
  ).toEqual([
    hash({ chainId: 999, gasPrice: 9n }, 28n),
    hash({ gasPrice: 9n }, 28n),
    hash({ chainId: 999, gasPrice: 9n, accessList }, 28n),
    hash({ chainId: 999, maxFeePerGas: 9n, maxPriorityFeePerGas: 3n, accessList }, 28n),
  ]);
});

test("a parity of 27 or 28 is that of 0 or 1, and any other is refused", () => {
  const parityOf = (fields) => withTx(LEGACY, { r: "0x1", s: "0x2", ...fields }).yParity;
  const inList = (v) => withTx(LEGACY, [Uint8Array.of(1), Uint8Array.of(2), Uint8Array.of(0, v)]);
  expect([27, 28, 0, 1].map((v) => inList(v).yParity)).toEqual([0, 1, 0, 1]);
  expect([{ v: "0x1c" }, { yParity: "0x0", v: "0x1b" }].map(parityOf)).toEqual([1, 0]);
  expect(() => inList(2)).toThrow(/signature.yParity: expected 0, 1, 27 or 28/);
  expect(() => parityOf({ yParity: "0x0", v: "0x1" })).toThrow(/that they agree/);
  expect(() => parityOf({})).toThrow(/expected yParity or v/);
});

test("each fixed field of a header is refused by name if it differs", () => {
  for (const [name, value] of Object.entries(FIXED_HEADER_FIELDS)) {
    const other = value === "0x" ? "0x01" : `${value.slice(0, -1)}f`;
    const read = () => changed((_, { header }) => Object.assign(header.header, { [name]: other }));
    expect(read).toThrow(new RegExp(`^block 0: .*header.${name}: expected ${value}, as in every`));
  }
});

test.each([
  [
    /requestsHash: expected none/,
    (_, { header }) => Object.assign(header.header, { requestsHash: "0x" }),
  ],
  [/ommers: expected none/, (_, { body }) => body.ommers.push({})],
  [/withdrawals: expected none/, (_, { body }) => body.withdrawals.push({})],
  [/0 transactions and 1 receipts/, ({ receipts }) => receipts.push(receipt("Legacy"))],
  [
    /expected one of Legacy, Eip2930, Eip1559/,
    ({ system_txs }) => system_txs.push({ tx: { Eip7702: {} } }),
  ],
  [
    /system_txs.0: expected Legacy/,
    ({ system_txs }) => system_txs.push({ tx: LEGACY, receipt: receipt("Eip1559") }),
  ],
  [
    /from 0x800 to 0x8ff/,
    (record) => Object.assign(record, { highest_precompile_address: CALL.to }),
  ],
  [/hash: expected 32 bytes/, (_, { header }) => Object.assign(header, { hash: "0x12" })],
  [
    /no unsigned transaction 3/,
    (record) => Object.assign(record, { hl_replica: { version: 1, edits: [], impersonated: [3] } }),
  ],
  [
    /version 2, and this release reads up to 1/,
    (record) => Object.assign(record, { hl_replica: { version: 2 } }),
  ],
])("a record is refused: %s", (message, change) => {
  expect(() => changed(change)).toThrow(message);
});

test("a file that is empty, holds something else or unpacks to too much is refused", () => {
  expect(() => decodeEvmFile(Buffer.alloc(0), 5)).toThrow(/^block 5: the file is empty/);
  expect(() => decodeEvmFile(packLz4(encode({})))).toThrow(/expected a list of blocks/);
  expect(() => decodeEvmFile(packLz4(encode([{}])), 5)).toThrow(/^block 5: block: /);
  const bomb = Buffer.concat(Array(65).fill(packLz4(Buffer.alloc(MAX_EVM_FILE_BYTES / 64))));
  expect(() => decodeEvmFile(bomb)).toThrow(/may unpack to over 67108864 bytes/);
});

test("the bucket's folders end with their round number", () => {
  expect([1, 1000, 1001, 1_000_000, 5_000_038].map(evmBlockKey)).toEqual([
    "0/0/1.rmp.lz4",
    "0/0/1000.rmp.lz4",
    "0/1000/1001.rmp.lz4",
    "0/999000/1000000.rmp.lz4",
    "5000000/5000000/5000038.rmp.lz4",
  ]);
});

test("any block comes back from both forms, and has the extra key only if it needs it", () => {
  const hex = (minLength, maxLength = minLength) =>
    fc.uint8Array({ minLength, maxLength }).map(toHex);
  const few = (item) => fc.array(item, { maxLength: 2 });
  const uint = (bits) => fc.bigInt(0n, 2n ** bits - 1n);
  const [address, word, bytes] = [hex(20), hex(32), hex(0, 40)];
  const tx = fc
    .record({
      type: fc.constantFrom(0, 1, 2),
      chainId: fc.constantFrom(null, 999),
      nonce: uint(64n),
      gas: uint(64n),
      maxFee: fc.oneof(uint(128n), uint(256n)),
      maxTip: uint(128n),
      to: fc.option(address),
      value: uint(256n),
      input: bytes,
      accessList: few(fc.record({ address, storageKeys: few(word) })),
    })
    .map((one) => ({
      ...one,
      ...(one.type === 0 ? { accessList: [] } : { chainId: 998 }),
      ...(one.type < 2 && { maxTip: one.maxFee }),
      ...{ r: 0n, s: 0n, yParity: 0 },
    }));
  const logs = few(fc.record({ address, topics: few(word), data: bytes }));
  const receipt = fc.record({ isSuccess: fc.boolean(), cumulativeGasUsed: fc.nat(), logs });
  const userTx = fc
    .tuple(tx, receipt, fc.option(address, { freq: 3 }), uint(255n), fc.constantFrom(0, 1))
    .map(([one, receipt, impersonated, r, yParity]) => {
      const signature = impersonated ? { s: BigInt(impersonated) } : { r: r + 1n, s: r, yParity };
      return { tx: { ...one, ...signature }, receipt, impersonated };
    });
  const precompile = padded(0x807, 20);
  const result = fc.oneof(
    fc.constantFrom("OutOfGas", "Error", "UnexpectedError"),
    fc.record({ Ok: fc.record({ gas_used: fc.nat(), bytes }) }),
  );
  const calls = few(
    fc.record({ address: fc.constant(precompile), input: bytes, gasLimit: fc.nat(), result }),
  );
  const edit = {
    address,
    balance: uint(256n),
    nonce: uint(64n),
    code: bytes,
    storage: few(fc.tuple(word, word)),
  };
  const record = fc.record({
    hash: word,
    header: fc.constant(EVM_GENESIS.header),
    edits: few(fc.record(edit, { requiredKeys: ["address"] })),
    systemTxs: few(fc.record({ tx, receipt: fc.option(receipt), from: fc.option(address) })),
    txs: few(userTx),
    precompileCalls: fc.option(calls.map((list) => new Map([[precompile, list]]))),
    highestPrecompile: fc.option(fc.constant(precompile)),
  });
  const property = fc.property(record, (one) => {
    const file = encodeEvmFile(one);
    expect([decodeEvmLine(lineOf(one)), ...decodeEvmFile(file)]).toEqual([one, one]);
    const isOwn = one.edits.length > 0 || one.txs.some(({ impersonated }) => impersonated);
    expect("hl_replica" in rawBlock(file)).toBe(isOwn);
  });
  fc.assert(property, { seed: 6, numRuns: 150 });
});
