import type { Address, Hex } from "../ids/hex.ts";
import type { Chain } from "../input/fields.ts";
import type { EvmTx } from "./transaction.ts";

export const EVM_CHAIN_IDS: Readonly<Record<Chain, number>> = { Mainnet: 999, Testnet: 998 };

export type EvmBlockKind = "small" | "big";

/** The fields that vary. The others are in `FIXED_HEADER_FIELDS`. */
export interface EvmHeader {
  readonly parentHash: Hex;
  readonly number: number;
  /** In seconds. */
  readonly timestamp: number;
  readonly gasLimit: number;
  readonly gasUsed: number;
  readonly baseFee: bigint;
  readonly transactionsRoot: Hex;
  readonly receiptsRoot: Hex;
  readonly logsBloom: Hex;
}

export interface EvmLog {
  readonly address: Address;
  readonly topics: readonly Hex[];
  readonly data: Hex;
}

export interface EvmReceipt {
  readonly isSuccess: boolean;
  readonly cumulativeGasUsed: number;
  readonly logs: readonly EvmLog[];
}

export interface SentTx {
  readonly tx: EvmTx;
  readonly hash: Hex;
  readonly from: Address;
}

export interface IncludedTx extends SentTx {
  readonly receipt: EvmReceipt;
}

/** In the form of the official block files. */
export type PrecompileResult =
  | { readonly Ok: { readonly gas_used: number; readonly bytes: Hex } }
  | "OutOfGas"
  | "Error"
  | "UnexpectedError";

export interface PrecompileCall {
  readonly address: Address;
  readonly input: Hex;
  readonly gasLimit: number;
  readonly result: PrecompileResult;
}

/** A change that no transaction makes: system code, a genesis balance or a devnet's control. */
export interface StateEdit {
  readonly address: Address;
  readonly balance?: bigint | undefined;
  readonly nonce?: bigint | undefined;
  readonly code?: Hex | undefined;
  readonly storage?: readonly (readonly [slot: Hex, value: Hex])[] | undefined;
}

/** Its parts run in the order of these fields. */
export interface EvmBlock {
  readonly hash: Hex;
  readonly header: EvmHeader;
  readonly edits: readonly StateEdit[];
  /** No root, bloom or gas total of the header covers these. */
  readonly systemTxs: readonly IncludedTx[];
  readonly txs: readonly IncludedTx[];
  readonly precompileCalls: readonly PrecompileCall[];
  /** Null in the oldest official files. */
  readonly highestPrecompile: Address | null;
}

export interface EvmAccount {
  readonly balance: bigint;
  readonly nonce: bigint;
  readonly codeHash: Hex;
  /** Set if an edit gave it storage. No contract can then be created at its address. */
  readonly hasPresetStorage?: true | undefined;
}

/** An entry of the flat state. A null account, empty code and a zero slot are absent. */
export type StateEntry =
  | readonly [kind: "account", address: Address, account: EvmAccount | null]
  | readonly [kind: "code", address: Address, code: Hex]
  | readonly [kind: "slot", address: Address, slot: Hex, value: Hex];

/** The flat state after one block. Slots and their values are 32 bytes. */
export interface StateView {
  account(address: Address): EvmAccount | null | Promise<EvmAccount | null>;
  code(address: Address): Hex | Promise<Hex>;
  slot(address: Address, slot: Hex): Hex | Promise<Hex>;
  /** Of that block, or one of the 255 before it. */
  blockHash(number: number): Hex | Promise<Hex>;
}

/** A block that this node executed, and the entries that it changed. */
export interface ExecutedEvmBlock {
  readonly block: EvmBlock;
  readonly changes: readonly StateEntry[];
  /** The transactions that were dropped because the interpreter itself failed on them. */
  readonly faults: readonly { readonly hash: Hex; readonly cause: string }[];
}

export function gasUsedBy(txs: readonly IncludedTx[], index: number): number {
  const upTo = (at: number): number => txs[at]?.receipt.cumulativeGasUsed ?? 0;
  return upTo(index) - upTo(index - 1);
}
