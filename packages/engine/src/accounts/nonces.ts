import type { Address } from "@hl-replica/protocol";
import { type Refusal, reject } from "../wording.ts";

const KEPT_NONCES = 100;

/** The nonces that a block's time allows. */
export interface NonceWindow {
  readonly min: number;
  readonly max: number;
}

/** The 100 highest nonces of each signer. */
export class Nonces {
  /** In ascending order. */
  readonly #bySigner = new Map<Address, number[]>();

  highest(signer: Address): number {
    return this.#bySigner.get(signer)?.at(-1) ?? 0;
  }

  entries(): Iterable<[signer: Address, nonces: readonly number[]]> {
    return this.#bySigner;
  }

  restore(signer: Address, nonces: readonly number[]): void {
    this.#bySigner.set(signer, [...nonces]);
  }

  /** Records the nonce, or says why it cannot be used. */
  consume(signer: Address, nonce: number, { min, max }: NonceWindow): Refusal | null {
    if (nonce < min) return reject("nonceTooLow", nonce, min);
    if (nonce > max) return reject("nonceTooHigh", nonce, max);
    const kept = this.#bySigner.get(signer);
    if (!kept) {
      this.#bySigner.set(signer, [nonce]);
      return null;
    }

    const below = kept.findLastIndex((other) => other <= nonce);
    if (below >= 0 && kept[below] === nonce) return reject("duplicateNonce", nonce);
    if (below < 0 && kept.length === KEPT_NONCES) return reject("nonceTooLow", nonce, kept[0] ?? 0);
    if (below === kept.length - 1) kept.push(nonce);
    else kept.splice(below + 1, 0, nonce);
    if (kept.length > KEPT_NONCES) kept.shift();
    return null;
  }
}
