// The three kinds of transaction that HyperEVM takes, and their bytes.
import { type Input, RLP } from "@ethereumjs/rlp";
import { keccak256 } from "@hl-replica/crypto";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import type { Signature } from "../actions/signed-action.ts";
import { type Address, byteLength, fromHex, type Hex, toHex, toQuantity } from "../ids/hex.ts";
import { InputError, messageOf } from "../input/input-error.ts";

const MAX_EVM_TX_BYTES = 128 * 1024;

const MAX_S = secp256k1.Point.Fn.ORDER / 2n;
const FIELD_COUNTS = [9, 11, 12];

export interface AccessEntry {
  readonly address: Address;
  readonly storageKeys: readonly Hex[];
}

export interface EvmTx {
  /** Legacy, EIP-2930 or EIP-1559. */
  readonly type: 0 | 1 | 2;
  /** Null in a legacy transaction from before EIP-155. */
  readonly chainId: number | null;
  readonly nonce: bigint;
  readonly gas: bigint;
  /** Below type 2, both are the gas price. */
  readonly maxFee: bigint;
  readonly maxTip: bigint;
  readonly to: Address | null;
  readonly value: bigint;
  readonly input: Hex;
  readonly accessList: readonly AccessEntry[];
  /** All zero in a system transaction. */
  readonly r: bigint;
  readonly s: bigint;
  readonly yParity: 0 | 1;
}

export const NO_SIGNATURE = { r: 0n, s: 0n, yParity: 0 } as const;

export function encodeEvmTx(tx: EvmTx): Uint8Array {
  return envelope(tx.type, [...unsignedFields(tx), vOf(tx), tx.r, tx.s]);
}

export function evmTxHash(tx: EvmTx): Hex {
  return toHex(keccak256(encodeEvmTx(tx)));
}

/** What the sender signed, and the signature in the form that recovery takes. */
export function evmTxSignature(tx: EvmTx): { digest: Uint8Array; signature: Signature } {
  const replayGuard = tx.type === 0 && tx.chainId !== null ? [tx.chainId, 0, 0] : [];
  return {
    digest: keccak256(envelope(tx.type, [...unsignedFields(tx), ...replayGuard])),
    signature: { r: toQuantity(tx.r), s: toQuantity(tx.s), v: tx.yParity },
  };
}

export function vOf({ type, chainId, yParity }: EvmTx): number {
  if (type !== 0) return yParity;
  return yParity + (chainId === null ? 27 : 2 * chainId + 35);
}

export function effectiveGasPrice({ maxFee, maxTip }: EvmTx, baseFee: bigint): bigint {
  return baseFee + maxTip < maxFee ? baseFee + maxTip : maxFee;
}

/** Takes only the one canonical encoding, so equal transactions have equal hashes. */
export function decodeEvmTx(raw: Uint8Array): EvmTx {
  if (raw.length > MAX_EVM_TX_BYTES) {
    throw new InputError("tooLarge", `oversized data: the limit is ${MAX_EVM_TX_BYTES} bytes`);
  }
  const [first = 0] = raw;
  const type = first >= 0xc0 ? 0 : first;
  if (type !== 0 && type !== 1 && type !== 2) {
    throw new InputError("unsupported", `transaction type ${type} is not supported`);
  }
  try {
    const tx = fromFields(type, listOf(RLP.decode(type === 0 ? raw : raw.subarray(1))));
    if (Buffer.compare(encodeEvmTx(tx), raw) !== 0) throw new Error("it is not canonical");
    if (tx.s > MAX_S) throw new Error("its signature has a high s");
    return tx;
  } catch (error) {
    throw new InputError("badShape", `failed to decode signed transaction: ${messageOf(error)}`);
  }
}

function unsignedFields(tx: EvmTx): Input[] {
  const call = [tx.gas, fromHex(tx.to ?? "0x"), tx.value, fromHex(tx.input)];
  if (tx.type === 0) return [tx.nonce, tx.maxFee, ...call];
  const fees = tx.type === 1 ? [tx.maxFee] : [tx.maxTip, tx.maxFee];
  const accessList = tx.accessList.map(({ address, storageKeys }) => [
    fromHex(address),
    storageKeys.map(fromHex),
  ]);
  return [tx.chainId, tx.nonce, ...fees, ...call, accessList];
}

/** Receipts have it too. */
export function envelope(type: EvmTx["type"], fields: Input): Uint8Array {
  const body = RLP.encode(fields);
  return type === 0 ? body : Buffer.concat([Uint8Array.of(type), body]);
}

function fromFields(type: EvmTx["type"], fields: unknown[]): EvmTx {
  if (fields.length !== FIELD_COUNTS[type]) throw new Error(`it has ${fields.length} fields`);
  const next = (bytes: number): bigint => integerOf(fields.shift(), bytes);
  const typedChainId = type === 0 ? null : Number(next(6));
  const nonce = next(8);
  const maxTip = next(32);
  const maxFee = type === 2 ? next(32) : maxTip;
  const gas = next(8);
  const to = hexOf(fields.shift());
  const value = next(32);
  const input = hexOf(fields.shift());
  const accessList = type === 0 ? [] : listOf(fields.shift()).map(accessEntry);
  const v = Number(next(6));
  return {
    type,
    chainId: typedChainId ?? (v >= 35 ? Math.floor((v - 35) / 2) : null),
    nonce,
    gas,
    maxFee,
    maxTip,
    to: to === "0x" ? null : sized(to, 20),
    value,
    input,
    accessList,
    r: next(32),
    s: next(32),
    // Any other `v` encodes differently, which the caller notices.
    yParity: v % 2 === (type === 0 ? 0 : 1) ? 1 : 0,
  };
}

function accessEntry(item: unknown): AccessEntry {
  const [address, keys] = listOf(item);
  return {
    address: sized(hexOf(address), 20),
    storageKeys: listOf(keys).map((key) => sized(hexOf(key), 32)),
  };
}

function listOf(item: unknown): unknown[] {
  if (!Array.isArray(item)) throw new Error("expected a list");
  return item;
}

function hexOf(item: unknown): Hex {
  if (!(item instanceof Uint8Array)) throw new Error("expected bytes");
  return toHex(item);
}

function sized(hex: Hex, bytes: number): Hex {
  if (byteLength(hex) !== bytes) throw new Error(`expected ${bytes} bytes`);
  return hex;
}

function integerOf(item: unknown, maxBytes: number): bigint {
  const hex = hexOf(item);
  if (byteLength(hex) > maxBytes) throw new Error(`expected at most ${maxBytes} bytes`);
  return hex === "0x" ? 0n : BigInt(hex);
}
