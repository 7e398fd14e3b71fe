// Hyperliquid signs only flat structs of a few atomic types, so this is all of EIP-712 it needs.
import { keccak_256 } from "@noble/hashes/sha3.js";
import { z } from "zod";
import { fromHex, hexToWord, ZERO_ADDRESS } from "../ids/hex.ts";
import { addressText, bytes, hash, uint } from "../input/fields.ts";
import { atPlace } from "../input/input-error.ts";
import { parseShape } from "../input/json.ts";

const integer = z.union([
  uint,
  z
    .bigint()
    .nonnegative()
    .lt(1n << 256n),
]);
const integerWord = integer.transform((value) => hexToWord(`0x${value.toString(16)}`));

const WORD_ENCODERS = {
  address: addressText.transform(hexToWord),
  bool: z.boolean().transform((value) => hexToWord(value ? "0x1" : "0x0")),
  bytes: bytes.transform((value) => keccak_256(fromHex(value))),
  bytes32: hash.transform(hexToWord),
  string: z.string().transform((value) => keccak_256(Buffer.from(value))),
  uint32: integerWord,
  uint64: integerWord,
  uint256: integerWord,
};

/** Field names and their types, in signing order. */
export type StructFields = Readonly<Record<string, keyof typeof WORD_ENCODERS>>;

export function typeHash(name: string, fields: StructFields): Uint8Array {
  const members = Object.entries(fields).map(([field, type]) => `${type} ${field}`);
  return keccak_256(Buffer.from(`${name}(${members.join(",")})`));
}

/** Throws an input error if a value does not fit its field. */
export function hashStruct(
  name: string,
  fields: StructFields,
  values: Readonly<Record<string, unknown>>,
): Uint8Array {
  const words = Object.entries(fields).map(([field, type]) =>
    atPlace(field, () => parseShape(WORD_ENCODERS[type], values[field])),
  );
  return keccak_256(Buffer.concat([typeHash(name, fields), ...words]));
}

export function domainSeparator(name: string, chainId: bigint): Uint8Array {
  return hashStruct(
    "EIP712Domain",
    { name: "string", version: "string", chainId: "uint256", verifyingContract: "address" },
    { name, version: "1", chainId, verifyingContract: ZERO_ADDRESS },
  );
}

const PREFIX = Uint8Array.of(0x19, 0x01);

export function typedDataDigest(domain: Uint8Array, structHash: Uint8Array): Uint8Array {
  return keccak_256(Buffer.concat([PREFIX, domain, structHash]));
}
