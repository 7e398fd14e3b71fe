import { RLP } from "@ethereumjs/rlp";
import { keccak256 } from "@hl-replica/crypto";
import { type Address, fromHex, type Hex, toHex } from "./hex.ts";

/** An id that this project derives from a text. Mainnet's formulas for its own are not public. */
export function derivedId(text: string, bytes: number): Hex {
  return toHex(keccak256(Buffer.from(`hl-replica ${text}`)).subarray(0, bytes));
}

/** An address made of a first byte, zeros and an index, as system accounts have. */
export function systemAddress(firstByte: string, index: number): Address {
  return `0x${firstByte}${index.toString(16).padStart(38, "0")}`;
}

/** Where the EVM puts the contract that `sender` creates with this nonce. */
export function createdAddress(sender: Address, nonce: number | bigint): Address {
  return toHex(keccak256(RLP.encode([fromHex(sender), nonce])).subarray(12));
}
