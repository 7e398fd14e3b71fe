// What a header commits to, by mainnet's conventions.
import { type Input, RLP } from "@ethereumjs/rlp";
import { keccak256 } from "@hl-replica/crypto";
import { fromHex, type Hex, toHex, ZERO_ADDRESS, ZERO_HASH } from "../ids/hex.ts";
import type { EvmBlock, EvmBlockKind, EvmHeader, IncludedTx } from "./block.ts";
import { bloomOf, joinBlooms } from "./bloom.ts";
import { listRoot } from "./list-root.ts";
import { encodeEvmTx, envelope } from "./transaction.ts";

export const MIN_BASE_FEE = 100_000_000n;
export const EVM_GAS_LIMITS: Readonly<Record<EvmBlockKind, number>> = {
  small: 3_000_000,
  big: 30_000_000,
};

/** As JSON-RPC and the official files name them. There is no state trie, miner or beacon chain. */
export const FIXED_HEADER_FIELDS = {
  sha3Uncles: toHex(keccak256(RLP.encode([]))),
  miner: ZERO_ADDRESS,
  stateRoot: ZERO_HASH,
  difficulty: "0x0",
  extraData: "0x",
  mixHash: ZERO_HASH,
  nonce: "0x0000000000000000",
  withdrawalsRoot: listRoot([]),
  blobGasUsed: "0x0",
  excessBlobGas: "0x0",
  parentBeaconBlockRoot: ZERO_HASH,
} as const;

type Commitments = Pick<EvmHeader, "gasUsed" | "transactionsRoot" | "receiptsRoot" | "logsBloom">;

export function commitmentsOf(txs: readonly Pick<IncludedTx, "tx" | "receipt">[]): Commitments {
  const blooms: Uint8Array[] = [];
  const receipts = txs.map(({ tx, receipt: { isSuccess, cumulativeGasUsed, logs } }) => {
    const bloom = bloomOf(logs);
    blooms.push(bloom);
    const items = logs.map((log) => [
      fromHex(log.address),
      log.topics.map(fromHex),
      fromHex(log.data),
    ]);
    return envelope(tx.type, [Number(isSuccess), cumulativeGasUsed, bloom, items]);
  });
  return {
    gasUsed: txs.at(-1)?.receipt.cumulativeGasUsed ?? 0,
    transactionsRoot: listRoot(txs.map(({ tx }) => encodeEvmTx(tx))),
    receiptsRoot: listRoot(receipts),
    logsBloom: toHex(joinBlooms(blooms)),
  };
}

export function evmBlockHash(header: EvmHeader): Hex {
  return toHex(keccak256(RLP.encode(headerFields(header))));
}

/** In bytes, as a block of Ethereum's is counted. */
export function evmBlockSize({ header, txs }: EvmBlock): number {
  const bodies = txs.map(({ tx }) =>
    tx.type === 0 ? RLP.decode(encodeEvmTx(tx)) : encodeEvmTx(tx),
  );
  return RLP.encode([headerFields(header), bodies, [], []]).length;
}

/** Only the gas limit tells. That of small blocks has been raised once. */
export function kindOf({ gasLimit }: EvmHeader): EvmBlockKind {
  return gasLimit >= EVM_GAS_LIMITS.big ? "big" : "small";
}

/** Of the next block of the same kind: EIP-1559, with a floor. */
export function nextBaseFee({ baseFee, gasUsed, gasLimit }: EvmHeader): bigint {
  const target = BigInt(gasLimit) / 2n;
  const excess = BigInt(gasUsed) - target;
  const change = (baseFee * excess) / target / 8n;
  const next = baseFee + (excess > 0n && change === 0n ? 1n : change);
  return next > MIN_BASE_FEE ? next : MIN_BASE_FEE;
}

function headerFields(header: EvmHeader): Input {
  const fixed = FIXED_HEADER_FIELDS;
  const { parentHash, transactionsRoot, receiptsRoot, logsBloom } = header;
  return [
    ...[parentHash, fixed.sha3Uncles, fixed.miner, fixed.stateRoot].map(fromHex),
    ...[transactionsRoot, receiptsRoot, logsBloom].map(fromHex),
    BigInt(fixed.difficulty),
    header.number,
    header.gasLimit,
    header.gasUsed,
    header.timestamp,
    ...[fixed.extraData, fixed.mixHash, fixed.nonce].map(fromHex),
    header.baseFee,
    fromHex(fixed.withdrawalsRoot),
    BigInt(fixed.blobGasUsed),
    BigInt(fixed.excessBlobGas),
    fromHex(fixed.parentBeaconBlockRoot),
  ];
}

const GENESIS_HEADER: EvmHeader = {
  parentHash: ZERO_HASH,
  number: 0,
  timestamp: 0,
  gasLimit: EVM_GAS_LIMITS.small,
  baseFee: MIN_BASE_FEE,
  ...commitmentsOf([]),
};

/** Of this project's chains. Its state is empty: as on mainnet, block 1 installs the system code. */
export const EVM_GENESIS: EvmBlock = {
  hash: evmBlockHash(GENESIS_HEADER),
  header: GENESIS_HEADER,
  edits: [],
  systemTxs: [],
  txs: [],
  precompileCalls: [],
  highestPrecompile: null,
};
