import { type Address, AddressTable, decodeRecord, encodeRecord } from "@hl-replica/protocol";
import { type Member, Roster } from "../layout/roster.ts";
import { Shelf } from "../layout/shelf.ts";
import { type Refusal, reject } from "../wording.ts";

const KEPT_NONCES = 100;
const SPARE_NONCES = 40;

/** The nonces that a block's time allows. */
export interface NonceWindow {
  readonly min: number;
  readonly max: number;
}

export interface SignerNonces extends Member {
  /** In ascending order. Only the last hundred count: the others wait to be dropped together. */
  readonly nonces: number[];
}

/** In a snapshot, and on the shelf while the signer is asleep. */
interface NoncesRecord {
  readonly signer: Address;
  readonly nonces: number[];
}

export function noncesRecord({ user, nonces }: SignerNonces): NoncesRecord {
  return { signer: user, nonces: nonces.slice(-KEPT_NONCES) };
}

/** The 100 highest nonces of each signer. */
export class Nonces {
  readonly shelf = new Shelf();
  readonly signers: Roster<SignerNonces>;

  constructor(addresses = new AddressTable()) {
    this.signers = new Roster(addresses, {
      wake: (user, id) => {
        const stored = this.shelf.read(id);
        return { user, id, nonces: stored ? decodeRecord<NoncesRecord>(stored).nonces : [] };
      },
      sleep: (signer) => this.shelf.put(signer.id, [encodeRecord(noncesRecord(signer))]),
      isHeld: () => false,
    });
  }

  highest(signer: Address): number {
    return this.signers.get(signer)?.nonces.at(-1) ?? 0;
  }

  /** Records the nonce, or says why it cannot be used. */
  consume(signer: Address, nonce: number, { min, max }: NonceWindow): Refusal | null {
    if (nonce < min) return reject("nonceTooLow", nonce, min);
    if (nonce > max) return reject("nonceTooHigh", nonce, max);
    const { nonces } = this.signers.obtain(signer);
    if (nonces.length >= KEPT_NONCES + SPARE_NONCES) nonces.splice(0, nonces.length - KEPT_NONCES);
    const first = Math.max(0, nonces.length - KEPT_NONCES);
    let at = nonces.length;
    while (at > first && (nonces[at - 1] ?? 0) > nonce) at--;
    if (at > first && nonces[at - 1] === nonce) return reject("duplicateNonce", nonce);
    if (at === first && nonces.length >= KEPT_NONCES) {
      return reject("nonceTooLow", nonce, nonces[first] ?? 0);
    }
    if (at === nonces.length) nonces.push(nonce);
    else nonces.splice(at, 0, nonce);
    return null;
  }
}
