// What blocks alone can answer.
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  type EvmBlock,
  effectiveGasPrice,
  field,
  gasUsedBy,
  type Hex,
  toQuantity,
} from "@hl-replica/protocol";
import { z } from "zod";
import type { EventReaders } from "../../backend.ts";
import { blockAt, findBlock, headOf, nextFeeOf, withState } from "../blocks.ts";
import { type Caller, type Method, method } from "../declare.ts";
import { findLogs, logFilter } from "../logs.ts";
import { type BlockId, blockHash, blockId, blockNumber, count } from "../params.ts";
import { blockJson, receiptsJson, txJson, txsJson } from "../shapes.ts";

const MAX_FEE_HISTORY = 1024;
const percentiles = z.array(z.number().min(0).max(100)).max(100).default([]);

function reading(summary: string, answer: (readers: EventReaders) => unknown): Method {
  return method(summary, {}, ({ backend }) => backend.read(answer));
}

/** An unknown block gives null. */
function ofBlock({ backend }: Caller, id: BlockId, view: (block: EvmBlock) => unknown): unknown {
  return backend.read((readers) => {
    const block = findBlock(readers, id);
    return block && view(block);
  });
}

/** Each of these comes once by hash and once by number. */
function blockMethods(by: "Hash" | "Number", block: z.ZodType<BlockId>): Record<string, Method> {
  const whole = (summary: string, view: (found: EvmBlock) => unknown): Method =>
    method(summary, { block }, (caller, params) => ofBlock(caller, params.block, view));
  return {
    [`eth_getBlockBy${by}`]: method(
      "A block, without its system transactions",
      { block, full: z.boolean().default(false) },
      (caller, { block: id, full }) => ofBlock(caller, id, (found) => blockJson(found, full)),
    ),
    [`eth_getBlockTransactionCountBy${by}`]: whole("How many transactions it has", ({ txs }) =>
      toQuantity(txs.length),
    ),
    [`eth_getTransactionByBlock${by}AndIndex`]: method(
      "One of them",
      { block, index: count },
      (caller, { block: id, index }) => ofBlock(caller, id, (found) => txAt(found, index)),
    ),
    [`eth_getSystemTxsByBlock${by}`]: whole("Its transfers from Core", (found) =>
      txsJson(found, "systemTxs"),
    ),
    [`eth_getEvmSystemTxsReceiptsByBlock${by}`]: whole("Their receipts and logs", (found) =>
      receiptsJson(found, "systemTxs"),
    ),
  };
}

export const CHAIN_METHODS: Record<string, Method> = {
  eth_chainId: reading("998 for Testnet, 999 for Mainnet", (readers) =>
    toQuantity(chainIdOf(readers)),
  ),
  net_version: reading("The same in decimal", (readers) => String(chainIdOf(readers))),
  web3_clientVersion: reading("`hl-replica evm`", () => "hl-replica evm"),
  eth_syncing: reading("False, as on mainnet. `/health` tells how far the node is", () => false),
  eth_blockNumber: reading("The latest block", (readers) => toQuantity(headOf(readers))),
  eth_gasPrice: reading("The next small block's base fee", (readers) =>
    toQuantity(nextFeeOf(readers, "small")),
  ),
  eth_bigBlockGasPrice: reading("The next big block's", (readers) =>
    toQuantity(nextFeeOf(readers, "big")),
  ),
  eth_maxPriorityFeePerGas: reading("Zero, as on mainnet", () => toQuantity(0)),
  eth_feeHistory: method(
    `Fees of up to ${MAX_FEE_HISTORY} blocks of both kinds`,
    { blocks: count, newest: blockNumber, percentiles },
    ({ backend }, params) => backend.read((readers) => feeHistory(readers, params)),
  ),
  ...blockMethods("Number", blockNumber),
  ...blockMethods("Hash", blockHash),
  eth_getBlockReceipts: method("A block's receipts", { block: blockId }, (caller, { block }) =>
    ofBlock(caller, block, (found) => receiptsJson(found)),
  ),
  eth_getTransactionByHash: method(
    "A transaction in a block or a mempool",
    { hash: field.hash },
    ({ backend }, { hash }) =>
      backend.read((readers) => {
        const pending = readers.evm?.pending(hash);
        return pending ? txJson(pending, null) : ofTx(readers, hash, txAt);
      }),
  ),
  eth_getTransactionReceipt: method("Its receipt", { hash: field.hash }, ({ backend }, { hash }) =>
    backend.read((readers) =>
      ofTx(readers, hash, (block, at) => receiptsJson(block, "txs", at)[0]),
    ),
  ),
  eth_getLogs: method("Logs of users' transactions", { filter: logFilter }, ({ backend }, params) =>
    backend.read((readers) => findLogs(readers, params.filter)),
  ),
};

/** A mirror learns it from the transactions that it has seen. */
function chainIdOf(readers: EventReaders): number {
  return (
    readers.evm?.chainId ?? readers.history.evm.extent()?.chainId ?? withState(readers).evm.chainId
  );
}

function txAt(block: EvmBlock, index: number): object | null {
  const sent = block.txs[index];
  return sent ? txJson(sent, { block, index }) : null;
}

function ofTx(
  { history }: EventReaders,
  hash: Hex,
  view: (block: EvmBlock, index: number) => unknown,
): unknown {
  const block = history.evm.blockWithTx(hash);
  const index = block?.txs.findIndex((sent) => sent.hash === hash) ?? -1;
  return block && index >= 0 ? view(block, index) : null;
}

async function feeHistory(
  readers: EventReaders,
  terms: { blocks: number; newest: BlockId; percentiles: number[] },
): Promise<object> {
  const last = blockAt(readers, terms.newest).header.number;
  const { first: kept = 0 } = readers.history.evm.extent() ?? {};
  const oldest = Math.max(kept, last + 1 - Math.min(terms.blocks, MAX_FEE_HISTORY));
  const next = findBlock(readers, last + 1)?.header.baseFee ?? nextFeeOf(readers, "small");
  const rows: { fee: bigint; ratio: number; tips: Hex[] }[] = [];
  for (let number = oldest; number <= last; number++) {
    const block = blockAt(readers, number);
    const { baseFee: fee, gasUsed, gasLimit } = block.header;
    rows.push({ fee, ratio: gasUsed / gasLimit, tips: tipsAt(block, terms.percentiles) });
    if (gasUsed > 0) await nextTurn();
  }
  const fees = [...rows.map(({ fee }) => fee), next];
  return {
    baseFeePerGas: fees.map(toQuantity),
    gasUsedRatio: rows.map(({ ratio }) => ratio),
    baseFeePerBlobGas: fees.map(() => toQuantity(1)),
    blobGasUsedRatio: rows.map(() => 0),
    oldestBlock: toQuantity(oldest),
    reward: terms.percentiles.length > 0 ? rows.map(({ tips }) => tips) : undefined,
  };
}

/** The tip at each percentile of the block's gas. */
function tipsAt({ txs, header: { baseFee, gasUsed } }: EvmBlock, wanted: number[]): Hex[] {
  const paid = txs
    .map(({ tx }, at) => ({
      tip: effectiveGasPrice(tx, baseFee) - baseFee,
      gas: gasUsedBy(txs, at),
    }))
    .sort((a, b) => Number(a.tip - b.tip));
  return wanted.map((percentile) => {
    let rest = (gasUsed * percentile) / 100;
    const found = paid.find(({ gas }) => {
      rest -= gas;
      return rest <= 0;
    });
    return toQuantity(found?.tip ?? 0n);
  });
}
