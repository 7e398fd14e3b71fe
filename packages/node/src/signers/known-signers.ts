import { type Claim, KeyTables, MAX_KEY_TABLES } from "@hl-replica/crypto";
import { type Address, publicKeyAddress } from "@hl-replica/protocol/recovery";
import { recoverAddress, recoverKey } from "./recover.ts";
import { NO_HINT, SIGNATURE_AT } from "./task.ts";

/** A table costs about as much as this many recoveries, so a signer first has to cause as many. */
export const RECOVERIES_FOR_TABLE = 12;
/** How many signers of each hint are remembered. */
const HISTORY = 16;
/** A guess costs under a quarter of a recovery, so it pays for a signer with this share of a hint. */
const MIN_SHARE = 1 / 4;
/** Fewer claims than this would each cost more than half a recovery, for the shared inversions. */
const MIN_CLAIMS = 4;
/** Of hints, and of signers with no table. When there are more, they are forgotten. */
const MAX_REMEMBERED = 32_768;
/** A table is given to another signer only if it served none of so many signatures. */
export const IDLE_SIGNATURES = 16_384;

export interface Sought {
  /** The digest, r, s and the recovery bit. */
  readonly signed: Uint8Array;
  readonly hint: number;
}

interface Signer {
  readonly address: Address;
  slot: number | null;
  recoveries: number;
  lastSeen: number;
}

interface Guess extends Claim {
  readonly at: number;
  readonly signer: Signer;
}

/**
 * Gives for each signature what recovery would give. It first tries the keys that the hint has
 * lately led to, if they have tables, and recovers whatever those do not prove.
 */
export class KnownSigners {
  readonly counts = { confirmed: 0, recovered: 0, tablesBuilt: 0 };

  readonly #tables = KeyTables.create();
  readonly #maxTables: number;
  /** By slot. */
  readonly #holders: Signer[] = [];
  readonly #signers = new Map<Address, Signer>();
  readonly #histories = new Map<number, Signer[]>();
  #seen = 0;

  constructor(maxTables = MAX_KEY_TABLES) {
    this.#maxTables = maxTables;
  }

  identify(sought: readonly Sought[]): (Address | null)[] {
    const confirmed = this.#confirmGuesses(sought);
    return sought.map(({ signed, hint }, at) => {
      const [digest, signature] = [signed.subarray(0, SIGNATURE_AT), signed.subarray(SIGNATURE_AT)];
      if (!this.#tables || hint === NO_HINT) return recoverAddress(digest, signature);
      const signer = confirmed[at] ?? this.#recover(digest, signature);
      if (signer) this.#remember(hint, signer);
      return signer?.address ?? null;
    });
  }

  #confirmGuesses(sought: readonly Sought[]): (Signer | undefined)[] {
    const confirmed = new Array<Signer | undefined>(sought.length);
    const likely = new Map<number, Signer[]>();
    for (const { hint } of sought) if (!likely.has(hint)) likely.set(hint, this.#likelyFor(hint));

    for (let rank = 0; this.#tables; rank++) {
      const guesses: Guess[] = [];
      for (const [at, { signed, hint }] of sought.entries()) {
        const signer = confirmed[at] ? undefined : likely.get(hint)?.[rank];
        if (signer && signer.slot !== null) guesses.push({ at, signed, signer, slot: signer.slot });
      }
      if (guesses.length < MIN_CLAIMS) break;
      const verdicts = this.#tables.confirm(guesses);
      for (const [index, { at, signer }] of guesses.entries()) {
        if (!verdicts[index]) continue;
        confirmed[at] = signer;
        this.counts.confirmed++;
      }
    }
    return confirmed;
  }

  /** The likeliest first. */
  #likelyFor(hint: number): Signer[] {
    const history = this.#histories.get(hint) ?? [];
    const timesOf = (signer: Signer): number =>
      history.reduce((times, other) => times + Number(other === signer), 0);
    return history
      .filter((signer, at) => signer.slot !== null && history.indexOf(signer) === at)
      .filter((signer) => timesOf(signer) >= MIN_SHARE * history.length)
      .sort((a, b) => timesOf(b) - timesOf(a));
  }

  #remember(hint: number, signer: Signer): void {
    signer.lastSeen = ++this.#seen;
    const history = this.#histories.get(hint);
    if (history) {
      if (history.push(signer) > HISTORY) history.shift();
      return;
    }
    if (this.#histories.size === MAX_REMEMBERED) this.#histories.clear();
    this.#histories.set(hint, [signer]);
  }

  #recover(digest: Uint8Array, signature: Uint8Array): Signer | null {
    this.counts.recovered++;
    const key = recoverKey(digest, signature);
    if (!key) return null;
    const signer = this.#signerAt(publicKeyAddress(key));
    if (signer.slot === null && ++signer.recoveries === RECOVERIES_FOR_TABLE) {
      signer.recoveries = 0;
      this.#giveTable(signer, key);
    }
    return signer;
  }

  #signerAt(address: Address): Signer {
    const known = this.#signers.get(address);
    if (known) return known;
    if (this.#signers.size >= this.#holders.length + MAX_REMEMBERED) {
      this.#signers.clear();
      for (const holder of this.#holders) this.#signers.set(holder.address, holder);
    }
    const signer = { address, slot: null, recoveries: 0, lastSeen: 0 };
    this.#signers.set(address, signer);
    return signer;
  }

  #giveTable(signer: Signer, key: Uint8Array): void {
    const holders = this.#holders;
    const slot =
      holders.length < this.#maxTables
        ? holders.length
        : holders.findIndex(({ lastSeen }) => this.#seen - lastSeen > IDLE_SIGNATURES);
    if (slot < 0 || !this.#tables?.set(slot, key)) return;
    const evicted = holders[slot];
    if (evicted) evicted.slot = null;
    holders[slot] = signer;
    signer.slot = slot;
    this.counts.tablesBuilt++;
  }
}
