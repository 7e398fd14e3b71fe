// Blocks, transactions, receipts and logs, with the keys of the official RPC in its order.
import {
  bloomOf,
  createdAddress,
  type EvmBlock,
  type EvmLog,
  effectiveGasPrice,
  evmBlockSize,
  FIXED_HEADER_FIELDS as FIXED,
  gasUsedBy,
  type IncludedTx,
  type SentTx,
  toHex,
  toQuantity,
  vOf,
} from "@hl-replica/protocol";

/** A block's user transactions, or its system transactions. Each list counts from 0. */
type List = "txs" | "systemTxs";

export function headerJson({ hash, header }: EvmBlock): object {
  return {
    hash,
    parentHash: header.parentHash,
    sha3Uncles: FIXED.sha3Uncles,
    miner: FIXED.miner,
    stateRoot: FIXED.stateRoot,
    transactionsRoot: header.transactionsRoot,
    receiptsRoot: header.receiptsRoot,
    logsBloom: header.logsBloom,
    difficulty: FIXED.difficulty,
    number: toQuantity(header.number),
    gasLimit: toQuantity(header.gasLimit),
    gasUsed: toQuantity(header.gasUsed),
    timestamp: toQuantity(header.timestamp),
    extraData: FIXED.extraData,
    mixHash: FIXED.mixHash,
    nonce: FIXED.nonce,
    baseFeePerGas: toQuantity(header.baseFee),
    withdrawalsRoot: FIXED.withdrawalsRoot,
    blobGasUsed: FIXED.blobGasUsed,
    excessBlobGas: FIXED.excessBlobGas,
    parentBeaconBlockRoot: FIXED.parentBeaconBlockRoot,
  };
}

export function blockJson(block: EvmBlock, isFull: boolean): object {
  return {
    ...headerJson(block),
    size: toQuantity(evmBlockSize(block)),
    uncles: [],
    transactions: isFull ? txsJson(block) : block.txs.map(({ hash }) => hash),
    withdrawals: [],
  };
}

export function txsJson(block: EvmBlock, list: List = "txs"): object[] {
  return block[list].map((sent, index) => txJson(sent, { block, index }));
}

/** Without a place, it waits in a mempool. */
export function txJson(
  { tx, hash, from }: SentTx,
  place: { readonly block: EvmBlock; readonly index: number } | null,
): object {
  const { type, chainId, maxFee, maxTip } = tx;
  const header = place?.block.header;
  return {
    type: toQuantity(type),
    chainId: chainId === null ? undefined : toQuantity(chainId),
    nonce: toQuantity(tx.nonce),
    gas: toQuantity(tx.gas),
    maxFeePerGas: type === 2 ? toQuantity(maxFee) : undefined,
    maxPriorityFeePerGas: type === 2 ? toQuantity(maxTip) : undefined,
    to: tx.to,
    value: toQuantity(tx.value),
    accessList: type === 0 ? undefined : tx.accessList,
    input: tx.input,
    r: toQuantity(tx.r),
    s: toQuantity(tx.s),
    yParity: type === 0 ? undefined : toQuantity(tx.yParity),
    v: toQuantity(vOf(tx)),
    hash,
    blockHash: place?.block.hash ?? null,
    blockNumber: header ? toQuantity(header.number) : null,
    transactionIndex: place ? toQuantity(place.index) : null,
    from,
    gasPrice: toQuantity(header ? effectiveGasPrice(tx, header.baseFee) : maxFee),
    blockTimestamp: header ? toQuantity(header.timestamp) : null,
  };
}

/** `only` is the index of one transaction. */
export function receiptsJson(block: EvmBlock, list: List = "txs", only?: number): object[] {
  const logs = logsByTx(block, list);
  return block[list].flatMap((included, index) => {
    if ((only ?? index) !== index) return [];
    const { tx, hash, from, receipt } = included;
    return {
      type: toQuantity(tx.type),
      status: toQuantity(Number(receipt.isSuccess)),
      cumulativeGasUsed: toQuantity(receipt.cumulativeGasUsed),
      logs: logs[index],
      logsBloom: toHex(bloomOf(receipt.logs)),
      transactionHash: hash,
      transactionIndex: toQuantity(index),
      blockHash: block.hash,
      blockNumber: toQuantity(block.header.number),
      gasUsed: toQuantity(gasUsedBy(block[list], index)),
      effectiveGasPrice: toQuantity(effectiveGasPrice(tx, block.header.baseFee)),
      from,
      to: tx.to,
      contractAddress: tx.to === null ? createdAddress(from, tx.nonce) : null,
    };
  });
}

export function logsByTx(block: EvmBlock, list: List = "txs"): EvmLog[][] {
  let logIndex = 0;
  return block[list].map(({ hash, receipt }: IncludedTx, index) =>
    receipt.logs.map(({ address, topics, data }) => ({
      address,
      topics,
      data,
      blockHash: block.hash,
      blockNumber: toQuantity(block.header.number),
      blockTimestamp: toQuantity(block.header.timestamp),
      transactionHash: hash,
      transactionIndex: toQuantity(index),
      logIndex: toQuantity(logIndex++),
      removed: false,
    })),
  );
}
