import { keccak256 } from "@hl-replica/crypto";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import type { Signature } from "../actions/signed-action.ts";
import { type Address, toHex, writeHex } from "../ids/hex.ts";

/** `r`, `s` and the recovery bit. */
const SIGNATURE_BYTES = 65;

/** Null if `v` is none of the values that mainnet takes: 27 and 28, or 0 and 1. */
export function signatureBytes(signature: Signature): Uint8Array | null {
  const bytes = Buffer.allocUnsafe(SIGNATURE_BYTES);
  return writeSignature(signature, bytes, 0) ? bytes : null;
}

/** The same in place. False, with nothing written, where that gives null. */
export function writeSignature({ r, s, v }: Signature, out: Uint8Array, at: number): boolean {
  const recovery = v >= 27 ? v - 27 : v;
  if (recovery > 1) return false;
  writeHex(r, out, at, 32);
  writeHex(s, out, at + 32, 32);
  out[at + 64] = recovery;
  return true;
}

export function publicKeyAddress(uncompressedKey: Uint8Array): Address {
  return toHex(keccak256(uncompressedKey.subarray(1)).subarray(12));
}

export function privateKeyAddress(privateKey: Uint8Array): Address {
  return publicKeyAddress(secp256k1.getPublicKey(privateKey, false));
}

/** Recovery in plain JavaScript: the oracle of the native path, and its fallback. */
export function recoverKeyWithNoble(digest: Uint8Array, signature: Uint8Array): Uint8Array | null {
  try {
    const parsed = secp256k1.Signature.fromBytes(signature.subarray(0, 64), "compact");
    const point = parsed.addRecoveryBit(signature[64] ?? 0).recoverPublicKey(digest);
    return point.toBytes(false);
  } catch {
    return null;
  }
}

export function recoverWithNoble(digest: Uint8Array, signature: Uint8Array): Address | null {
  const key = recoverKeyWithNoble(digest, signature);
  return key && publicKeyAddress(key);
}

export function signDigest(digest: Uint8Array, privateKey: Uint8Array): Signature {
  const signed = secp256k1.sign(digest, privateKey, { prehash: false, format: "recovered" });
  const { r, s, recovery = 0 } = secp256k1.Signature.fromBytes(signed, "recovered");
  return { r: `0x${r.toString(16)}`, s: `0x${s.toString(16)}`, v: 27 + recovery };
}
