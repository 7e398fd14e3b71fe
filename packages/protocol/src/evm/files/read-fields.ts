// The parts of a record. MessagePack has bytes where JSON has hex, and either is taken for both.
import { z } from "zod";
import { byteLength, type Hex, lowerCase, toHex } from "../../ids/hex.ts";
import { uint } from "../../input/fields.ts";
import { isRecord } from "../../input/json.ts";
import type { EvmHeader, EvmReceipt } from "../block.ts";
import { FIXED_HEADER_FIELDS } from "../header.ts";
import { type EvmTx, NO_SIGNATURE } from "../transaction.ts";
import { EVM_TX_NAMES } from "./record.ts";

const HEX = /^0x[0-9a-fA-F]*$/;

function hexField<Value>(
  expected: string,
  read: (hex: Hex) => Value | undefined,
): z.ZodType<Value> {
  return z.unknown().transform((given, context) => {
    const hex = given instanceof Uint8Array ? toHex(given) : isHex(given) && lowerCase(given);
    const value = hex ? read(hex) : undefined;
    if (value === undefined) context.addIssue(`expected ${expected}`);
    return value ?? z.NEVER;
  });
}

function isHex(value: unknown): value is Hex {
  return typeof value === "string" && HEX.test(value);
}

function sized(bytes: number): z.ZodType<Hex> {
  return hexField(`${bytes} bytes`, (hex) => (byteLength(hex) === bytes ? hex : undefined));
}

function integerOf(hex: Hex, bits: number): bigint | undefined {
  const value = hex.length > 2 && byteLength(hex) <= 32 ? BigInt(hex) : undefined;
  return value !== undefined && value >> BigInt(bits) === 0n ? value : undefined;
}

function integer(bits: number): z.ZodType<bigint> {
  return hexField(`an integer of at most ${bits} bits, in hex`, (hex) => integerOf(hex, bits));
}

function fixed(name: keyof typeof FIXED_HEADER_FIELDS, isInteger = false): z.ZodType<Hex> {
  const value = FIXED_HEADER_FIELDS[name];
  const isEqual = (hex: Hex): boolean =>
    isInteger ? integerOf(hex, 256) === BigInt(value) : hex === value;
  return hexField(`${value}, as in every HyperEVM header`, (hex) =>
    isEqual(hex) ? hex : undefined,
  );
}

export const bytes = hexField("bytes", (hex) => (hex.length % 2 === 0 ? hex : undefined));
export const address = sized(20);
export const word = sized(32);
export const u64 = integer(64);
export const u256 = integer(256);
export const count = integer(48).transform(Number);

export const header = z
  .object({
    parentHash: word,
    sha3Uncles: fixed("sha3Uncles"),
    miner: fixed("miner"),
    stateRoot: fixed("stateRoot"),
    transactionsRoot: word,
    receiptsRoot: word,
    logsBloom: sized(256),
    difficulty: fixed("difficulty", true),
    number: count,
    gasLimit: count.refine((limit) => limit > 1, "expected more than 1"),
    gasUsed: count,
    timestamp: integer(53).transform(Number),
    extraData: fixed("extraData"),
    mixHash: fixed("mixHash"),
    nonce: fixed("nonce"),
    baseFeePerGas: u256,
    withdrawalsRoot: fixed("withdrawalsRoot"),
    blobGasUsed: fixed("blobGasUsed", true),
    excessBlobGas: fixed("excessBlobGas", true),
    parentBeaconBlockRoot: fixed("parentBeaconBlockRoot"),
    requestsHash: z.null("expected none, as in every HyperEVM header").optional(),
  })
  .transform((read): EvmHeader => {
    const { parentHash, number, timestamp, gasLimit, gasUsed, baseFeePerGas: baseFee } = read;
    const { transactionsRoot, receiptsRoot, logsBloom } = read;
    const commitments = { gasUsed, transactionsRoot, receiptsRoot, logsBloom };
    return { parentHash, number, timestamp, gasLimit, baseFee, ...commitments };
  });

const call = { nonce: u64, gas: u64, to: address.nullish(), value: u256, input: bytes };
const accessList = z.array(z.object({ address, storageKeys: z.array(word) }));
const typed = { ...call, chainId: count, accessList };

const txKinds = {
  Legacy: z.object({ ...call, chainId: count.nullish(), gasPrice: u256 }),
  Eip2930: z.object({ ...typed, gasPrice: u256 }),
  Eip1559: z.object({ ...typed, maxFeePerGas: u256, maxPriorityFeePerGas: u256 }),
};
const ONE_KIND = `expected one of ${EVM_TX_NAMES.join(", ")}`;

export const unsignedTx = z
  .object(txKinds)
  .partial()
  .transform(({ Legacy, Eip2930, Eip1559 }, context): EvmTx => {
    const [read, other] = [Legacy, Eip2930, Eip1559].filter((kind) => kind !== undefined);
    if (!read || other) {
      context.addIssue(ONE_KIND);
      return z.NEVER;
    }
    const { chainId = null, nonce, gas, to = null, value, input } = read;
    const fees =
      "gasPrice" in read
        ? { maxFee: read.gasPrice, maxTip: read.gasPrice }
        : { maxFee: read.maxFeePerGas, maxTip: read.maxPriorityFeePerGas };
    const type = Legacy ? 0 : Eip2930 ? 1 : 2;
    const list = "accessList" in read ? read.accessList : [];
    const fields = { chainId, nonce, gas, ...fees, to, value, input, accessList: list };
    return { type, ...fields, ...NO_SIGNATURE };
  });

/** Old testnet files have 27 and 28. */
const PARITIES = new Map<bigint | undefined, 0 | 1>([
  [0n, 0],
  [1n, 1],
  [27n, 0],
  [28n, 1],
]);
const parity = hexField("0, 1, 27 or 28", (hex) => PARITIES.get(integerOf(hex, 8)));

export const signature = z
  .preprocess(
    (given) =>
      Array.isArray(given) && given.length === 3
        ? { r: given[0], s: given[1], yParity: given[2] }
        : given,
    z.object({ r: u256, s: u256, yParity: parity.optional(), v: parity.optional() }),
  )
  .transform(({ r, s, v, yParity = v }, context) => {
    if (yParity !== undefined && (v ?? yParity) === yParity) return { r, s, yParity };
    context.addIssue("expected yParity or v, and that they agree");
    return z.NEVER;
  });

/** MessagePack puts the topics and the data one level down. */
const log = z.preprocess(
  (given) =>
    isRecord(given) && isRecord(given.data) && !(given.data instanceof Uint8Array)
      ? { ...given.data, address: given.address }
      : given,
  z.object({ address, topics: z.array(word).max(4), data: bytes }),
);

export const receipt = z
  .object({
    tx_type: z.enum(EVM_TX_NAMES, ONE_KIND),
    success: z.boolean(),
    cumulative_gas_used: uint,
    logs: z.array(log),
  })
  .transform(({ tx_type, success, cumulative_gas_used, logs }) => {
    const read: EvmReceipt = { isSuccess: success, cumulativeGasUsed: cumulative_gas_used, logs };
    return { type: EVM_TX_NAMES.indexOf(tx_type), receipt: read };
  });
