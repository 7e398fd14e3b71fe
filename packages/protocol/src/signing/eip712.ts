// Hyperliquid signs only flat structs of a few atomic types, so this is all of EIP-712 it needs.
import { keccak256 } from "@hl-replica/crypto";
import { z } from "zod";
import { fromHex, hexToWord } from "../ids/hex.ts";
import { addressText, bytes, hash, uint } from "../input/fields.ts";
import { atPlace } from "../input/input-error.ts";
import { parseShape } from "../input/json.ts";
import { hashText, typeHash } from "./typed-data.ts";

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
  bytes: bytes.transform((value) => keccak256(fromHex(value))),
  bytes32: hash.transform(hexToWord),
  string: z.string().transform(hashText),
  uint32: integerWord,
  uint64: integerWord,
  uint256: integerWord,
};

/** Field names and their types, in signing order. */
export type StructFields = Readonly<Record<string, keyof typeof WORD_ENCODERS>>;

/** Throws an input error if a value does not fit its field. */
export function hashStruct(
  name: string,
  fields: StructFields,
  values: Readonly<Record<string, unknown>>,
): Uint8Array {
  const words = Object.entries(fields).map(([field, type]) =>
    atPlace(field, () => parseShape(WORD_ENCODERS[type], values[field])),
  );
  return keccak256(Buffer.concat([typeHash(name, fields), ...words]));
}
