import { z } from "zod";
import { type Address, padded } from "../../ids/hex.ts";
import { uint } from "../../input/fields.ts";
import { atPlace, InputError } from "../../input/input-error.ts";
import { isRecord, parseShape } from "../../input/json.ts";
import type { EvmReceipt, PrecompileCall } from "../block.ts";
import type { EvmTx } from "../transaction.ts";
import * as field from "./read-fields.ts";
import { EVM_EXTRAS_VERSION, EVM_TX_NAMES, type EvmRecord } from "./record.ts";

const ADDRESS_BITS = 160n;

const none = z.array(z.unknown()).max(0, "expected none, as in every HyperEVM block");
const precompile = field.address.refine(
  (address) => /^0x0{37}8..$/.test(address),
  "expected a read precompile, from 0x800 to 0x8ff",
);
const result = z.union(
  [
    z.enum(["OutOfGas", "Error", "UnexpectedError"]),
    z.object({ Ok: z.object({ gas_used: uint, bytes: field.bytes }) }),
  ],
  "expected Ok with gas_used and bytes, OutOfGas, Error or UnexpectedError",
);
const call = z.tuple([z.object({ input: field.bytes, gas_limit: uint }), result]);

const edit = z.object({
  address: field.address,
  balance: field.u256.optional(),
  nonce: field.u64.optional(),
  code: field.bytes.optional(),
  storage: z.array(z.tuple([field.word, field.word])).optional(),
});

const body = z.object({
  transactions: z.array(z.object({ signature: field.signature, transaction: field.unsignedTx })),
  ommers: none,
  withdrawals: none.nullish(),
});

const systemTx = z.object({
  tx: field.unsignedTx,
  receipt: field.receipt.nullish(),
  from: field.address.nullish(),
});

const shape = z.object({
  block: z.object({
    Reth115: z.object({ header: z.object({ hash: field.word, header: field.header }), body }),
  }),
  receipts: z.array(field.receipt),
  system_txs: z.array(systemTx).default([]),
  read_precompile_calls: z.array(z.tuple([precompile, z.array(call)])).nullish(),
  highest_precompile_address: precompile.nullish(),
  hl_replica: z
    .object({
      version: z.literal(EVM_EXTRAS_VERSION),
      edits: z.array(edit),
      impersonated: z.array(uint),
    })
    .optional(),
});
type Shape = z.output<typeof shape>;

/** It checks the form, and no hash. An error names the block, by `named` if its number is damaged. */
export function readRecord(value: unknown, named: number | null = null): EvmRecord {
  const path = ["block", "Reth115", "header", "header", "number"];
  const number = field.count.safeParse(valueAt(value, path)).data ?? named;
  return number === null ? read(value) : atPlace(`block ${number}`, () => read(value));
}

function read(value: unknown): EvmRecord {
  const version = valueAt(value, ["hl_replica", "version"]);
  if (typeof version === "number" && version > EVM_EXTRAS_VERSION) {
    const cause = `hl_replica has version ${version}, and this release reads up to ${EVM_EXTRAS_VERSION}`;
    throw new InputError("unsupported", `${cause}. Upgrade hl-replica.`);
  }
  const parsed = parseShape(shape, value);
  const { block, system_txs, read_precompile_calls: calls, hl_replica } = parsed;
  return {
    ...block.Reth115.header,
    edits: hl_replica?.edits ?? [],
    systemTxs: system_txs.map(({ tx, receipt, from = null }, index) => {
      return { tx, from, receipt: receipt ? receiptOf(tx, receipt, `system_txs.${index}`) : null };
    }),
    txs: txsOf(parsed),
    precompileCalls: calls ? callsOf(calls) : null,
    highestPrecompile: parsed.highest_precompile_address ?? null,
  };
}

function txsOf({ block, receipts, hl_replica }: Shape): EvmRecord["txs"] {
  const { transactions } = block.Reth115.body;
  const impersonated = new Set(hl_replica?.impersonated);
  const txs = transactions.flatMap(({ transaction, signature }, index) => {
    const [tx, typed] = [{ ...transaction, ...signature }, receipts[index]];
    if (!typed) return [];
    const isUnsigned = tx.r === 0n && tx.s >> ADDRESS_BITS === 0n && impersonated.delete(index);
    const receipt = receiptOf(tx, typed, `receipts.${index}`);
    return { tx, receipt, impersonated: isUnsigned ? padded(tx.s, 20) : null };
  });
  if (receipts.length !== transactions.length) {
    const counts = `${transactions.length} transactions and ${receipts.length} receipts`;
    throw new InputError("badShape", `it has ${counts}`);
  }
  const [stray] = impersonated;
  if (stray === undefined) return txs;
  throw new InputError("badShape", `hl_replica: there is no unsigned transaction ${stray}`);
}

function receiptOf(tx: EvmTx, typed: z.output<typeof field.receipt>, place: string): EvmReceipt {
  if (typed.type === tx.type) return typed.receipt;
  const expected = `${EVM_TX_NAMES[tx.type]}, the type of its transaction`;
  throw new InputError("badShape", `${place}: expected ${expected}`);
}

function callsOf(
  groups: NonNullable<Shape["read_precompile_calls"]>,
): Map<Address, PrecompileCall[]> {
  const byAddress = new Map<Address, PrecompileCall[]>();
  for (const [address, pairs] of groups) {
    const calls = byAddress.get(address) ?? [];
    byAddress.set(address, calls);
    for (const [{ input, gas_limit: gasLimit }, result] of pairs) {
      calls.push({ address, input, gasLimit, result });
    }
  }
  return byAddress;
}

function valueAt(value: unknown, path: readonly string[]): unknown {
  return path.reduce((parent, key) => (isRecord(parent) ? parent[key] : undefined), value);
}
