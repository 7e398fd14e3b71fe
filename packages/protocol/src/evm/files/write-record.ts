// Keys are in the official node's order, so that a file which is written again has its bytes.
import type { Hex } from "../../ids/hex.ts";
import type { EvmHeader, EvmLog, EvmReceipt, PrecompileCall, StateEdit } from "../block.ts";
import { FIXED_HEADER_FIELDS } from "../header.ts";
import type { EvmTx } from "../transaction.ts";
import { EVM_EXTRAS_VERSION, EVM_TX_NAMES, type EvmRecord } from "./record.ts";

/** What MessagePack and JSON write in different ways. */
export interface WrittenForm {
  bytes(hex: Hex): unknown;
  integer(value: number | bigint, width: number): unknown;
  signature(tx: EvmTx): unknown;
  log(log: EvmLog): unknown;
}

export function writeRecord(record: EvmRecord, form: WrittenForm): object {
  const { txs, systemTxs, precompileCalls, highestPrecompile } = record;
  const header = { hash: form.bytes(record.hash), header: headerOf(record.header, form) };
  const transactions = txs.map(({ tx }) => {
    return { signature: form.signature(tx), transaction: txOf(tx, form) };
  });
  return {
    block: { Reth115: { header, body: { transactions, ommers: [], withdrawals: [] } } },
    receipts: txs.map(({ tx, receipt }) => receiptOf(tx, receipt, form)),
    system_txs: systemTxs.map(({ tx, receipt, from }) => ({
      tx: txOf(tx, form),
      receipt: receipt && receiptOf(tx, receipt, form),
      ...(from && { from: form.bytes(from) }),
    })),
    ...(precompileCalls && {
      read_precompile_calls: [...precompileCalls].map(([address, calls]) => [
        form.bytes(address),
        calls.map((call) => callOf(call, form)),
      ]),
    }),
    ...(highestPrecompile && { highest_precompile_address: form.bytes(highestPrecompile) }),
    ...extrasOf(record, form),
  };
}

function headerOf(header: EvmHeader, { bytes, integer }: WrittenForm): object {
  const fixed = FIXED_HEADER_FIELDS;
  return {
    parentHash: bytes(header.parentHash),
    sha3Uncles: bytes(fixed.sha3Uncles),
    miner: bytes(fixed.miner),
    stateRoot: bytes(fixed.stateRoot),
    transactionsRoot: bytes(header.transactionsRoot),
    receiptsRoot: bytes(header.receiptsRoot),
    logsBloom: bytes(header.logsBloom),
    difficulty: integer(BigInt(fixed.difficulty), 32),
    number: integer(header.number, 8),
    gasLimit: integer(header.gasLimit, 8),
    gasUsed: integer(header.gasUsed, 8),
    timestamp: integer(header.timestamp, 8),
    extraData: bytes(fixed.extraData),
    mixHash: bytes(fixed.mixHash),
    nonce: bytes(fixed.nonce),
    baseFeePerGas: integer(header.baseFee, 8),
    withdrawalsRoot: bytes(fixed.withdrawalsRoot),
    blobGasUsed: integer(BigInt(fixed.blobGasUsed), 8),
    excessBlobGas: integer(BigInt(fixed.excessBlobGas), 8),
    parentBeaconBlockRoot: bytes(fixed.parentBeaconBlockRoot),
  };
}

function txOf(tx: EvmTx, { bytes, integer }: WrittenForm): object {
  const [gas, maxFee] = [integer(tx.gas, 8), integer(tx.maxFee, 16)];
  const price =
    tx.type === 2
      ? { gas, maxFeePerGas: maxFee, maxPriorityFeePerGas: integer(tx.maxTip, 16) }
      : { gasPrice: maxFee, gas };
  const accessList = tx.accessList.map(({ address, storageKeys }) => {
    return { address: bytes(address), storageKeys: storageKeys.map(bytes) };
  });
  const fields = {
    ...(tx.chainId !== null && { chainId: integer(tx.chainId, 8) }),
    nonce: integer(tx.nonce, 8),
    ...price,
    to: tx.to && bytes(tx.to),
    value: integer(tx.value, 32),
    ...(tx.type !== 0 && { accessList }),
    input: bytes(tx.input),
  };
  return { [EVM_TX_NAMES[tx.type]]: fields };
}

function receiptOf({ type }: EvmTx, receipt: EvmReceipt, form: WrittenForm): object {
  return {
    tx_type: EVM_TX_NAMES[type],
    success: receipt.isSuccess,
    cumulative_gas_used: receipt.cumulativeGasUsed,
    logs: receipt.logs.map(form.log),
  };
}

function callOf({ input, gasLimit, result }: PrecompileCall, { bytes }: WrittenForm): unknown[] {
  const asked = { input: bytes(input), gas_limit: gasLimit };
  if (typeof result === "string") return [asked, result];
  return [asked, { Ok: { gas_used: result.Ok.gas_used, bytes: bytes(result.Ok.bytes) } }];
}

function extrasOf({ edits, txs }: EvmRecord, form: WrittenForm): object {
  const impersonated = txs.flatMap((tx, index) => (tx.impersonated ? [index] : []));
  if (edits.length + impersonated.length === 0) return {};
  const written = edits.map((edit) => editOf(edit, form));
  return { hl_replica: { version: EVM_EXTRAS_VERSION, edits: written, impersonated } };
}

function editOf(edit: StateEdit, { bytes, integer }: WrittenForm): object {
  const { address, balance, nonce, code, storage } = edit;
  return {
    address: bytes(address),
    ...(balance !== undefined && { balance: integer(balance, 32) }),
    ...(nonce !== undefined && { nonce: integer(nonce, 8) }),
    ...(code !== undefined && { code: bytes(code) }),
    ...(storage && { storage: storage.map((pair) => pair.map(bytes)) }),
  };
}
