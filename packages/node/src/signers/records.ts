// What crosses to a worker: one flat buffer of digests and signatures, which moves without a copy.
import {
  type Chain,
  InputError,
  SIGNATURE_BYTES,
  type SignedAction,
  signatureBytes,
  signingDigest,
  wireForm,
} from "@hl-replica/protocol";

export const DIGEST_BYTES = 32;
export const RECORD_BYTES = DIGEST_BYTES + SIGNATURE_BYTES;

/** An action that has no digest or no valid `v` keeps a record of zeros, which recovers no key. */
export function packRecords(
  actions: readonly SignedAction[],
  chain: Chain,
): Uint8Array<ArrayBuffer> {
  const records = new Uint8Array(actions.length * RECORD_BYTES);
  for (const [at, signed] of actions.entries()) {
    const signature = signatureBytes(signed.signature);
    const digest = digestOf(signed, chain);
    if (!signature || !digest) continue;
    records.set(digest, at * RECORD_BYTES);
    records.set(signature, at * RECORD_BYTES + DIGEST_BYTES);
  }
  return records;
}

function digestOf(signed: SignedAction, chain: Chain): Uint8Array | null {
  try {
    return signingDigest({ ...signed, action: wireForm(signed.action) }, chain);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
