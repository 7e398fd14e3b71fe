// A block as the official files have it: with no transaction hashes, and few senders.
import type { Address, Hex } from "../../ids/hex.ts";
import type { EvmBlock, EvmHeader, EvmReceipt, PrecompileCall, StateEdit } from "../block.ts";
import type { EvmTx } from "../transaction.ts";

/** Of the key `hl_replica`, which holds what only this project's chains have. */
export const EVM_EXTRAS_VERSION = 1;

/** By transaction type. */
export const EVM_TX_NAMES = ["Legacy", "Eip2930", "Eip1559"] as const;

export interface RecordedTx {
  readonly tx: EvmTx;
  readonly receipt: EvmReceipt;
  /** Only a devnet's transaction that nobody signed has one. */
  readonly impersonated: Address | null;
}

export interface RecordedSystemTx {
  readonly tx: EvmTx;
  readonly receipt: EvmReceipt | null;
  /** Null in official files before June 2026. */
  readonly from: Address | null;
}

export interface EvmRecord {
  readonly hash: Hex;
  readonly header: EvmHeader;
  readonly edits: readonly StateEdit[];
  readonly systemTxs: readonly RecordedSystemTx[];
  readonly txs: readonly RecordedTx[];
  /** Null in the oldest official files. An address that is listed may have no call. */
  readonly precompileCalls: ReadonlyMap<Address, readonly PrecompileCall[]> | null;
  readonly highestPrecompile: Address | null;
}

export function evmRecordOf(block: EvmBlock): EvmRecord {
  const precompileCalls = new Map<Address, PrecompileCall[]>();
  for (const call of block.precompileCalls) {
    const calls = precompileCalls.get(call.address) ?? [];
    precompileCalls.set(call.address, calls);
    calls.push(call);
  }
  const txs = block.txs.map(({ tx, receipt, from }) => {
    return { tx, receipt, impersonated: tx.r === 0n ? from : null };
  });
  return { ...block, txs, precompileCalls };
}
