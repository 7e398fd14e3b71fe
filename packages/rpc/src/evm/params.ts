import type { CallRequest, Override } from "@hl-replica/evm";
import { field, type Hex, lowerCase, padded, ZERO_ADDRESS } from "@hl-replica/protocol";
import { z } from "zod";

const { address, hash, omissible } = field;

/** Tools send a plain number where the standard has hex. */
export const amount = z
  .union([field.quantity, field.uint], { error: "expected a number, as 0x and hex digits" })
  .transform(BigInt);
export const count = amount.transform(Number).pipe(field.uint);
export const word = field.quantity.transform((value) => padded(lowerCase(value), 32));
export const data = field.bytes.transform(lowerCase);

/** Every block is final, and a pending one is not made ahead of time. */
const tag = z.enum(["latest", "safe", "finalized", "pending"]);
const earliest = z.literal("earliest").transform(() => 0);

export type BlockId = z.output<typeof tag> | number | { readonly hash: Hex };

export const blockHash = hash.transform((value) => ({ hash: value }));
export const blockNumber = z.union([tag, earliest, count], {
  error: 'expected a block number in hex, or a tag such as "latest"',
});
export const blockId: z.ZodType<BlockId> = z.union(
  [
    blockHash,
    blockNumber,
    z.object({ blockHash }).transform((named) => named.blockHash),
    z.object({ blockNumber }).transform((named) => named.blockNumber),
  ],
  { error: 'expected a block number, a block hash, or a tag such as "latest"' },
);
export const blockOrLatest = blockId.default("latest");

export const txRequest = z
  .object({
    from: omissible(address),
    to: omissible(address),
    gas: omissible(amount),
    gasPrice: omissible(amount),
    maxFeePerGas: omissible(amount),
    maxPriorityFeePerGas: omissible(amount),
    value: omissible(amount),
    nonce: omissible(amount),
    data: omissible(data),
    input: omissible(data),
    accessList: omissible(z.array(z.object({ address, storageKeys: z.array(hash) }))),
    blobVersionedHashes: omissible(z.tuple([], { error: "HyperEVM has no blobs" })),
    authorizationList: omissible(z.tuple([], { error: "HyperEVM has no EIP-7702" })),
  })
  .refine((tx) => !tx.data || !tx.input || tx.data === tx.input, "data and input differ")
  .transform((tx): CallRequest & { readonly nonce: bigint | null } => ({
    from: tx.from ?? ZERO_ADDRESS,
    to: tx.to ?? null,
    input: tx.input ?? tx.data ?? "0x",
    value: tx.value ?? 0n,
    accessList: tx.accessList ?? [],
    gas: tx.gas ?? null,
    maxFee: tx.maxFeePerGas ?? tx.gasPrice ?? 0n,
    maxTip: tx.maxPriorityFeePerGas ?? (tx.maxFeePerGas ? 0n : tx.gasPrice) ?? 0n,
    nonce: tx.nonce ?? null,
  }));

/** An object's entries, with both sides checked. */
function entries<Key, Value>(
  key: z.ZodType<Key>,
  value: z.ZodType<Value>,
): z.ZodType<[Key, Value][]> {
  const pairs = z.array(z.tuple([key, value]));
  return z
    .record(z.string(), z.unknown())
    .transform((record): unknown => Object.entries(record))
    .pipe(pairs);
}

const override = z.strictObject({
  balance: omissible(amount),
  nonce: omissible(count.transform(BigInt)),
  code: omissible(data),
  state: omissible(entries(word, word)),
  stateDiff: omissible(entries(word, word)),
});

export const overrides: z.ZodType<Override[]> = entries(address, override)
  .transform((all) =>
    all.map(([owner, { state, stateDiff = [], ...fields }]) => {
      const storage = [...(state ?? []), ...stateDiff];
      return { address: owner, ...fields, storage, replacesStorage: state !== undefined };
    }),
  )
  .default([]);

export const traceOptions = z.object(
  {
    tracer: z.literal("callTracer", { error: 'only "callTracer" is supported' }),
    tracerConfig: z
      .object({ onlyTopCall: z.boolean().optional(), withLog: z.boolean().optional() })
      .nullish(),
    stateOverrides: overrides,
    blockOverrides: z.undefined({ error: "not supported" }).optional(),
  },
  { error: 'expected {"tracer": "callTracer"}, the only tracer that is supported' },
);
