import type { Key } from "@hl-replica/consensus";
import type { Address } from "@hl-replica/protocol";
import { keccak_256 } from "@noble/hashes/sha3.js";
import { keyFrom } from "../signers/key.ts";

/** Anyone can derive these, as anyone can the test accounts'. /exchange takes no vote or control. */
export function devnetSecret(index: number): Uint8Array {
  return keccak_256(Buffer.from(`hl-replica devnet validator${index === 0 ? "" : ` ${index}`}`));
}

/** Proposes a single devnet's blocks, and signs every devnet's controls. */
export const VALIDATOR_KEY: Key = keyFrom(devnetSecret(0));
export const VALIDATOR: Address = VALIDATOR_KEY.address;
