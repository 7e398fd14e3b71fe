import {
  type ActionSigners,
  type Chain,
  decodeEvmTx,
  evmTxSignature,
  fromHex,
  InputError,
  innerSignatures,
  isL1Type,
  l1Bytes,
  type Signature,
  type SignedAction,
  type Signer,
  signingDigest,
  wireForm,
  writeSignature,
} from "@hl-replica/protocol";
import { HINT_AT, LENGTH_AT, NO_HINT, RECORD_BYTES, SIGNATURE_AT, type Task } from "./task.ts";

/** Enough for most actions. */
const EXPECTED_L1_BYTES = 200;

/**
 * One record for each action, followed by one for each inner signature of a `multiSig` or an
 * `evmRawTx`. One that has no digest or no valid `v` stays zeros, which recover no key.
 */
export function packTask(
  actions: readonly SignedAction[],
  hints: readonly number[],
  chain: Chain,
): Task {
  const writer = new RecordWriter(actions.length * (RECORD_BYTES + EXPECTED_L1_BYTES));
  for (const [at, signed] of actions.entries()) {
    const { action, signature, nonce, vaultAddress, expiresAfter } = signed;
    const payload = { action: wireForm(action), nonce, vaultAddress, expiresAfter };
    if (isL1Type(payload.action.type)) {
      const bytes = unlessMalformed(() => l1Bytes(payload));
      writer.putL1(bytes, signature, hints[at] ?? NO_HINT);
    } else {
      const digest = unlessMalformed(() => signingDigest(payload, chain));
      writer.putDigest(digest, signature);
    }

    if (action.type === "multiSig") {
      const digest = unlessMalformed(() => innerSignatures(payload, chain).digest);
      for (const inner of action.signatures) writer.putDigest(digest, inner);
    } else if (action.type === "evmRawTx") {
      const inner = unlessMalformed(() => evmTxSignature(decodeEvmTx(fromHex(action.data))));
      writer.putDigest(inner?.digest ?? null, inner?.signature);
    }
  }
  return { chain, records: writer.written };
}

class RecordWriter {
  #bytes: Buffer<ArrayBuffer>;
  #end = 0;

  constructor(room: number) {
    this.#bytes = Buffer.alloc(room);
  }

  get written(): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.#bytes.buffer, 0, this.#end);
  }

  putDigest(digest: Uint8Array | null, signature: Signature | undefined): void {
    const at = this.#take(RECORD_BYTES);
    if (!digest || !signature) return;
    this.#bytes.set(digest, at);
    writeSignature(signature, this.#bytes, at + SIGNATURE_AT);
  }

  putL1(bytes: Uint8Array | null, signature: Signature, hint: number): void {
    const at = this.#take(RECORD_BYTES + (bytes?.length ?? 0));
    if (!bytes) return;
    writeSignature(signature, this.#bytes, at + SIGNATURE_AT);
    this.#bytes.writeInt32BE(hint, at + HINT_AT);
    this.#bytes.writeInt32BE(bytes.length, at + LENGTH_AT);
    this.#bytes.set(bytes, at + RECORD_BYTES);
  }

  /** Returns where so many zeros begin. */
  #take(length: number): number {
    const at = this.#end;
    this.#end += length;
    if (this.#end > this.#bytes.length) {
      const larger = Buffer.alloc(2 * this.#end);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return at;
  }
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
