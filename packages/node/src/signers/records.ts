// What crosses to a worker: one flat buffer of digests and signatures, which moves without a copy.
import {
  type ActionSigners,
  type Chain,
  decodeEvmTx,
  evmTxSignature,
  fromHex,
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
 * One record for each action, followed by one for each inner signature of a `multiSig` or an
 * `evmRawTx`. One that has no digest or no valid `v` stays zeros, which recover no key.
 */
export function packRecords(
  actions: readonly SignedAction[],
  chain: Chain,
): Uint8Array<ArrayBuffer> {
  const count = actions.reduce((sum, signed) => sum + 1 + innerCount(signed), 0);
  const records = new Uint8Array(count * RECORD_BYTES);
  let offset = 0;
  const put = (digest: Uint8Array | null, signature: Signature | undefined): void => {
    const bytes = signature && signatureBytes(signature);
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
    const { action } = signed;
    if (action.type === "multiSig") {
      const digest = unlessMalformed(() => innerSignatures(payload, chain).digest);
      for (const signature of action.signatures) put(digest, signature);
    } else if (action.type === "evmRawTx") {
      const inner = unlessMalformed(() => evmTxSignature(decodeEvmTx(fromHex(action.data))));
      put(inner?.digest ?? null, inner?.signature);
    }
  }
  return records;
}

/** Gives each action the signers of its records. */
export function groupSigners(actions: readonly SignedAction[], signers: Signer[]): ActionSigners[] {
  let at = 0;
  return actions.map((signed) => {
    const first = at;
    at += 1 + innerCount(signed);
    const hasList = signed.action.type === "multiSig" || signed.action.type === "evmRawTx";
    return hasList ? signers.slice(first, at) : (signers[first] ?? null);
  });
}

function innerCount({ action }: SignedAction): number {
  if (action.type === "multiSig") return action.signatures.length;
  return action.type === "evmRawTx" ? 1 : 0;
}

function unlessMalformed<Signed>(digest: () => Signed): Signed | null {
  try {
    return digest();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}
