import { type Claim, KeyTables, MAX_KEY_TABLES } from "@hl-replica/crypto";
import { type Address, publicKeyAddress } from "@hl-replica/protocol/recovery";
import { recoverKey } from "./recover.ts";
import { NO_HINT, SIGNATURE_AT } from "./task.ts";
import { Track } from "./track.ts";

/** A table costs about as much as this many recoveries, so a signer first has to cause as many. */
export const RECOVERIES_FOR_TABLE = 12;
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

interface Inquiry {
  readonly signed: Uint8Array;
  readonly track: Track<Signer> | null;
  readonly guesses: readonly Signer[];
  /** The guess that was proved. */
  signer: Signer | null;
}

interface Guess extends Claim {
  readonly inquiry: Inquiry;
  readonly signer: Signer;
}

/**
 * Gives for each signature what recovery would give. It first tries the keys that its hint has
 * lately led to, if they have tables, and recovers whatever those do not prove.
 */
export class KnownSigners {
  readonly counts = { guessed: 0, confirmed: 0, recovered: 0, tablesBuilt: 0 };

  readonly #tables = KeyTables.create();
  readonly #maxTables: number;
  /** By slot. */
  readonly #holders: Signer[] = [];
  readonly #signers = new Map<Address, Signer>();
  readonly #tracks = new Map<number, Track<Signer>>();
  #tasks = 0;
  #seen = 0;

  constructor(maxTables = MAX_KEY_TABLES) {
    this.#maxTables = maxTables;
  }

  identify(sought: readonly Sought[]): (Address | null)[] {
    if (this.#tracks.size > MAX_REMEMBERED) this.#tracks.clear();
    const task = this.#tasks++;
    const inquiries = sought.map(({ signed, hint }): Inquiry => {
      const track = hint === NO_HINT ? null : this.#trackOf(hint);
      return { signed, track, guesses: track?.guesses(task) ?? [], signer: null };
    });
    this.#confirmGuesses(inquiries);

    return inquiries.map(({ signed, track, signer: confirmed }) => {
      const signer = confirmed ?? this.#recover(signed, track !== null);
      if (signer) signer.lastSeen = ++this.#seen;
      track?.note(signer);
      return signer?.address ?? null;
    });
  }

  #trackOf(hint: number): Track<Signer> {
    const track = this.#tracks.get(hint) ?? new Track<Signer>();
    this.#tracks.set(hint, track);
    return track;
  }

  #confirmGuesses(inquiries: readonly Inquiry[]): void {
    for (let rank = 0; this.#tables; rank++) {
      const claims: Guess[] = [];
      for (const inquiry of inquiries) {
        const signer = inquiry.signer ? undefined : inquiry.guesses[rank];
        if (!signer || signer.slot === null) continue;
        claims.push({ signed: inquiry.signed, slot: signer.slot, inquiry, signer });
      }
      if (claims.length < MIN_CLAIMS) return;
      const verdicts = this.#tables.confirm(claims);
      this.counts.guessed += claims.length;
      for (const [at, { inquiry, signer }] of claims.entries()) {
        if (!verdicts[at]) continue;
        inquiry.signer = signer;
        this.counts.confirmed++;
      }
    }
  }

  #recover(signed: Uint8Array, couldBeGuessed: boolean): Signer | null {
    this.counts.recovered++;
    const key = recoverKey(signed.subarray(0, SIGNATURE_AT), signed.subarray(SIGNATURE_AT));
    if (!key) return null;
    const signer = this.#signerAt(publicKeyAddress(key));
    if (couldBeGuessed && signer.slot === null && ++signer.recoveries === RECOVERIES_FOR_TABLE) {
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
