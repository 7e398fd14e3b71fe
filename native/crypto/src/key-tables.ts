import { type Kernel, startKernel } from "./kernel.ts";

/** The digest, `r`, `s` and the recovery bit. */
export const SIGNED_DIGEST_BYTES = 97;
/** A table takes 170,496 bytes. With the generator's 3.1 MiB, the memory stays under 88 MiB. */
export const MAX_KEY_TABLES = 512;

/** That a signed digest recovers the key in this slot. */
export interface Claim {
  readonly signed: Uint8Array;
  readonly slot: number;
}

/** Multiples of known secp256k1 keys, with which a signature is checked without any doubling. */
export class KeyTables {
  readonly #kernel: Kernel;
  readonly #filled = new Set<number>();

  private constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** Null without the kernel. */
  static create(): KeyTables | null {
    const kernel = startKernel();
    return kernel && new KeyTables(kernel);
  }

  /** Takes a valid key in its uncompressed form. False if there is no memory for its table. */
  set(slot: number, publicKey: Uint8Array): boolean {
    if (!Number.isInteger(slot) || slot < 0 || slot >= MAX_KEY_TABLES) {
      throw new RangeError(`There is no slot ${slot} among ${MAX_KEY_TABLES} key tables.`);
    }
    const { memory, KEY, setKey } = this.#kernel;
    new Uint8Array(memory.buffer, KEY.value, 64).set(publicKey.subarray(1));
    if (!setKey(slot)) return false;
    this.#filled.add(slot);
    return true;
  }

  /**
   * True proves a claim. False does not refute it: where an addition meets equal or opposite
   * points, which takes a crafted signature, up to 64 neighbouring claims are left unconfirmed.
   */
  confirm(claims: readonly Claim[]): boolean[] {
    const { memory, confirm, CLAIMS, CLAIM_BYTES, MAX_CLAIMS, SLOT, VERDICT } = this.#kernel;
    const [size, slotAt, verdictAt] = [CLAIM_BYTES.value, SLOT.value, VERDICT.value];
    const bytes = Buffer.from(memory.buffer, CLAIMS.value, MAX_CLAIMS.value * size);
    const verdicts: boolean[] = [];
    while (verdicts.length < claims.length) {
      const batch = claims.slice(verdicts.length, verdicts.length + MAX_CLAIMS.value);
      for (const [at, { signed, slot }] of batch.entries()) {
        if (signed.length !== SIGNED_DIGEST_BYTES || !this.#filled.has(slot)) {
          throw new RangeError(`A claim needs ${SIGNED_DIGEST_BYTES} bytes and a slot with a key.`);
        }
        bytes.set(signed, at * size);
        bytes.writeUInt16LE(slot, at * size + slotAt);
      }
      confirm(batch.length);
      for (let at = 0; at < batch.length; at++) verdicts.push(bytes[at * size + verdictAt] === 1);
    }
    return verdicts;
  }
}
