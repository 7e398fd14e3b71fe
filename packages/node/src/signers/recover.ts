import { IS_PURE_JS } from "@hl-replica/crypto";
import { type Address, publicKeyAddress, recoverKeyWithNoble } from "@hl-replica/protocol/recovery";

// The package's main entry would fall back to slow JavaScript without a word.
export const bindings = IS_PURE_JS
  ? null
  : await import("secp256k1/bindings.js").then(
      (module) => module.default,
      () => null,
    );

export const RECOVERY_BACKEND: "libsecp256k1" | "noble" = bindings ? "libsecp256k1" : "noble";

/** In its uncompressed form. Null if the signature recovers no key. */
export function recoverKey(digest: Uint8Array, signature: Uint8Array): Uint8Array | null {
  if (!bindings) return recoverKeyWithNoble(digest, signature);
  try {
    return bindings.ecdsaRecover(signature.subarray(0, 64), signature[64] ?? 0, digest, false);
  } catch {
    return null;
  }
}

export function recoverAddress(digest: Uint8Array, signature: Uint8Array): Address | null {
  const key = recoverKey(digest, signature);
  return key && publicKeyAddress(key);
}
