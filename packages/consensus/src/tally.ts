import type { Address } from "@hl-replica/protocol";
import type { Qc, Tc } from "./blocks.ts";
import { namesOf } from "./certificates.ts";
import type { Timeout, Vote } from "./messages.ts";
import type { ValidatorSet } from "./validator-set.ts";

/** Keeps each validator's latest vote and timeout only, so that none can fill the memory. */
export class Tally {
  readonly #set: ValidatorSet;
  readonly #votes = new Map<Address, Vote>();
  readonly #timeouts = new Map<Address, Timeout>();

  constructor(set: ValidatorSet) {
    this.#set = set;
  }

  lastVoteOf(validator: Address): Vote | undefined {
    return this.#votes.get(validator);
  }

  addVote(vote: Vote): Qc | null {
    const { epoch, round, blockHash } = vote;
    if (round <= (this.#votes.get(vote.validator)?.round ?? -1)) return null;
    this.#votes.set(vote.validator, vote);
    const votes = [...this.#votes.values()]
      .filter((other) => other.round === round && other.blockHash === blockHash)
      .map(({ validator, signature }) => ({ validator, signature }));
    return this.#set.isQuorum(namesOf(votes)) ? { epoch, round, blockHash, votes } : null;
  }

  addTimeout(timeout: Timeout): Tc | null {
    const { round } = timeout;
    if (round <= (this.#timeouts.get(timeout.validator)?.round ?? -1)) return null;
    this.#timeouts.set(timeout.validator, timeout);
    const all = this.#timeoutsIn(round);
    if (!this.#set.isQuorum(namesOf(all))) return null;
    const highest = all.reduce((best, other) => (other.qc.round > best.qc.round ? other : best));
    const timeouts = all.map(({ validator, qc, signature }) => {
      return { validator, qcRound: qc.round, signature };
    });
    return { round, qc: highest.qc, timeouts };
  }

  /** Then the round can get no QC without them, and waiting longer is of no use. */
  isAbandoned(round: number): boolean {
    return this.#set.includesHonest(namesOf(this.#timeoutsIn(round)));
  }

  #timeoutsIn(round: number): Timeout[] {
    return [...this.#timeouts.values()].filter((timeout) => timeout.round === round);
  }
}
