import { type Address, publicKeyAddress, recoverWithNoble } from "@hl-replica/protocol";

// The package's main entry would fall back to slow JavaScript without a word.
export const bindings = await import("secp256k1/bindings.js").then(
  (module) => module.default,
  () => null,
);

export const RECOVERY_BACKEND: "libsecp256k1" | "noble" = bindings ? "libsecp256k1" : "noble";

/** Null if the signature recovers no key. */
export function recoverAddress(digest: Uint8Array, signature: Uint8Array): Address | null {
  if (!bindings) return recoverWithNoble(digest, signature);
  try {
    const recovery = signature[64] ?? 0;
    const key = bindings.ecdsaRecover(signature.subarray(0, 64), recovery, digest, false);
    return publicKeyAddress(key);
  } catch {
    return null;
  }
}
