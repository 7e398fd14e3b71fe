// What crosses to a worker: one flat buffer of digests and signatures, which moves without a copy.
import {
  type ActionSigners,
  type Chain,
  InputError,
  innerSignatures,
  SIGNATURE_BYTES,
  type Signature,
  type SignedAction,
  type Signer,
  signatureBytes,
  signingDigest,
  wireForm,
} from "@hl-replica/protocol";

export const DIGEST_BYTES = 32;
export const RECORD_BYTES = DIGEST_BYTES + SIGNATURE_BYTES;

/**
 * One record for each action, followed by one for each inner signature of a `multiSig`. One that
 * has no digest or no valid `v` stays zeros, which recover no key.
 */
export function packRecords(
  actions: readonly SignedAction[],
  chain: Chain,
): Uint8Array<ArrayBuffer> {
  const count = actions.reduce((sum, signed) => sum + 1 + innerOf(signed).length, 0);
  const records = new Uint8Array(count * RECORD_BYTES);
  let offset = 0;
  const put = (digest: Uint8Array | null, signature: Signature): void => {
    const bytes = signatureBytes(signature);
    if (bytes && digest) {
      records.set(digest, offset);
      records.set(bytes, offset + DIGEST_BYTES);
    }
    offset += RECORD_BYTES;
  };
  for (const signed of actions) {
    const payload = { ...signed, action: wireForm(signed.action) };
    put(
      unlessMalformed(() => signingDigest(payload, chain)),
      signed.signature,
    );
    if (signed.action.type !== "multiSig") continue;
    const digest = unlessMalformed(() => innerSignatures(payload, chain).digest);
    for (const signature of innerOf(signed)) put(digest, signature);
  }
  return records;
}

/** Gives each action the signers of its records. */
export function groupSigners(actions: readonly SignedAction[], signers: Signer[]): ActionSigners[] {
  let at = 0;
  return actions.map((signed) => {
    const first = at;
    at += 1 + innerOf(signed).length;
    return signed.action.type === "multiSig" ? signers.slice(first, at) : (signers[first] ?? null);
  });
}

const NONE: readonly Signature[] = [];

function innerOf({ action }: SignedAction): readonly Signature[] {
  return action.type === "multiSig" ? action.signatures : NONE;
}

function unlessMalformed(digest: () => Uint8Array): Uint8Array | null {
  try {
    return digest();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
