// Blocks whose receipts a test states by hand. Their transactions are signed by viem.
import {
  commitmentsOf,
  decodeEvmTx,
  encodeEvmFile,
  encodeEvmLine,
  evmBlockHash,
  evmBlockKey,
  fromHex,
  MIN_BASE_FEE,
  NO_SIGNATURE,
  padded,
} from "@hl-replica/protocol";
import { writeFiles } from "../../../storage/test/temp-folder.ts";
import { wallet } from "../program.ts";

export const ALICE = wallet(0);
export const BOB = wallet(1);
export const TARGET = `0x${"ab".repeat(20)}`;
export const HOURS = "evm_block_and_receipts/hourly/20260714";

export async function sent(terms = {}, { gasUsed = 21_000, logs = [], signer = ALICE } = {}) {
  const defaults = { chainId: 999, nonce: 0, gas: 500_000n, gasPrice: MIN_BASE_FEE, to: TARGET };
  const tx = decodeEvmTx(fromHex(await signer.signTransaction({ ...defaults, ...terms })));
  return { tx, receipt: { isSuccess: true, cumulativeGasUsed: gasUsed, logs }, impersonated: null };
}

export function systemTx(terms, receipt = null, from = null) {
  const free = { type: 0, chainId: 999, nonce: 0n, maxFee: 0n, maxTip: 0n, accessList: [] };
  const tx = { ...free, gas: 200_000n, to: TARGET, value: 0n, input: "0x", ...NO_SIGNATURE };
  return { tx: { ...tx, ...terms }, receipt, from };
}

export function block(number, { txs = [], header: fields = {}, ...others } = {}) {
  const header = {
    parentHash: padded(number, 32),
    number,
    timestamp: 1_784_005_200 + number,
    gasLimit: 3_000_000,
    baseFee: MIN_BASE_FEE,
    ...commitmentsOf(txs),
    ...fields,
  };
  const absent = { edits: [], systemTxs: [], precompileCalls: null, highestPrecompile: null };
  return { hash: evmBlockHash(header), header, txs, ...absent, ...others };
}

/** Linked blocks from `first` on, one for each entry. */
export function chain(first, entries) {
  const blocks = [];
  for (const [at, entry] of entries.entries()) {
    const link = at === 0 ? {} : { parentHash: blocks[at - 1].hash };
    blocks.push(block(first + at, { ...entry, header: { ...link, ...entry.header } }));
  }
  return blocks;
}

export const emptyChain = (first, length) => chain(first, Array(length).fill({}));
export const lines = (blocks) =>
  blocks.map((one) => encodeEvmLine("2026-07-14T05:00:00.000000001", one)).join("");
export const bucket = (blocks, folder = ".") =>
  Object.fromEntries(
    blocks.map((one) => [`${folder}/${evmBlockKey(one.header.number)}`, encodeEvmFile(one)]),
  );
export const folderOf = (blocks) => writeFiles(bucket(blocks));
