// The only place where a validator's key signs for a round. The rules are those of DiemBFT v4.
import type { Address, Hex } from "@hl-replica/protocol";
import * as wire from "./bincode.ts";
import { blockHash, type Header, type Qc, qc, type Tc, tc } from "./blocks.ts";
import { opensRound } from "./certificates.ts";
import { anchorQc, type Epoch } from "./chain-tip.ts";
import { type Timeout, type Vote, vote } from "./messages.ts";
import type { Domain, Key, Statement } from "./signing.ts";
import type { ValidatorSet } from "./validator-set.ts";

/** What must be on disk before a signature leaves the process. */
export const safetyRecord = wire.struct({
  epoch: wire.uint,
  lastVotedRound: wire.uint,
  lastProposedRound: wire.uint,
  /** The highest QC within a block that was voted for. */
  oneChainRound: wire.uint,
  lastVote: wire.option(vote),
  highQc: qc,
  highTc: wire.option(tc),
});
export type SafetyRecord = wire.ValueOf<typeof safetyRecord>;

export function firstRecord(epoch: Epoch): SafetyRecord {
  const { round } = epoch.anchor;
  const rounds = { lastVotedRound: round, lastProposedRound: round, oneChainRound: round };
  return { epoch: epoch.number, ...rounds, lastVote: null, highQc: anchorQc(epoch), highTc: null };
}

export const GATES = {
  NotMainSigner: "This key is a validator's own, but another key is its signer.",
  NotInActiveSet: "This key signs for no validator of the active set.",
  Jailed: "The validator is jailed. Send unjailSelf once its term is over.",
  AlreadyVoted: "The validator has voted or timed out in this round.",
  Disabled: "The validator's IP address is disabled.",
  RoundMismatch: "The block is not of the round that the validator is in.",
} as const;
export type Gate = keyof typeof GATES;

/** The four of the official node's six gates that hold for a whole epoch. */
export function closedGate({ members }: ValidatorSet, key: Address): Gate | null {
  const own = members.find(({ signer }) => signer === key);
  if (!own && members.some(({ validator }) => validator === key)) return "NotMainSigner";
  if (!own) return "NotInActiveSet";
  if (own.standing === "jailed") return "Jailed";
  return own.standing === "disabled" ? "Disabled" : null;
}

export class Safety {
  /** Replaced, never changed, so that a caller can tell whether it has to be saved. */
  record: SafetyRecord;
  readonly #domain: Domain;
  readonly #set: ValidatorSet;
  readonly #key: Key;

  constructor(domain: Domain, epoch: Epoch, key: Key, stored: SafetyRecord | null) {
    this.#domain = domain;
    this.#set = epoch.set;
    this.#key = key;
    this.record = stored?.epoch === epoch.number ? stored : firstRecord(epoch);
  }

  get round(): number {
    const { highQc, highTc } = this.record;
    return Math.max(highQc.round, highTc?.round ?? 0) + 1;
  }

  /** What shows that the round has begun. */
  get certificates(): { qc: Qc; tc: Tc | null } {
    const { highQc, highTc } = this.record;
    return { qc: highQc, tc: highQc.round + 1 === this.round ? null : highTc };
  }

  /** They must have been checked. */
  observe(seenQc: Qc, seenTc: Tc | null): void {
    if (seenQc.round > this.record.highQc.round) this.#change({ highQc: seenQc });
    if (!seenTc) return;
    if (seenTc.round >= this.round) this.#change({ highTc: seenTc });
    this.observe(seenTc.qc, null);
  }

  propose(header: Header): Hex | Gate {
    const { epoch, round } = header;
    const gate = this.#gate(round, round <= this.record.lastProposedRound);
    if (gate) return gate;
    this.#change({ lastProposedRound: round });
    return this.#sign({ type: "proposal", epoch, round, blockHash: blockHash(header) }).signature;
  }

  /** The header's certificates must have been checked. */
  vote(header: Header): Vote | Gate | "BadBlockRound" {
    const { lastVote, lastVotedRound, oneChainRound, epoch } = this.record;
    const { round, qc: parent, tc: skipped } = header;
    if (lastVote?.round === round) return lastVote;
    const gate = this.#gate(round, round <= lastVotedRound);
    if (gate) return gate;
    if (!opensRound(round, parent, skipped)) return "BadBlockRound";
    if (skipped && parent.round < skipped.qc.round) return "BadBlockRound";

    const subject = { epoch, round, blockHash: blockHash(header) };
    const cast = { ...subject, ...this.#sign({ type: "vote", ...subject }) };
    const locked = Math.max(oneChainRound, parent.round);
    this.#change({ lastVotedRound: round, oneChainRound: locked, lastVote: cast });
    return cast;
  }

  /** It may follow a vote, and be repeated. */
  timeOut(): Timeout | Gate {
    const { round, certificates } = this;
    const { epoch, lastVotedRound, oneChainRound } = this.record;
    const qcRound = certificates.qc.round;
    const gate = this.#gate(round, round < lastVotedRound || qcRound < oneChainRound);
    if (gate) return gate;
    this.#change({ lastVotedRound: round });
    return { round, ...certificates, ...this.#sign({ type: "timeout", epoch, round, qcRound }) };
  }

  #gate(round: number, isSpent: boolean): Gate | null {
    const gate = closedGate(this.#set, this.#key.address);
    if (gate) return gate;
    if (isSpent) return "AlreadyVoted";
    return round === this.round ? null : "RoundMismatch";
  }

  #sign(statement: Statement): { validator: Address; signature: Hex } {
    const own = this.#set.votingWith(this.#key.address);
    if (!own) throw new Error("The gates let a key pass that cannot vote.");
    return { validator: own.validator, signature: this.#domain.sign(statement, this.#key) };
  }

  #change(change: Partial<SafetyRecord>): void {
    this.record = { ...this.record, ...change };
  }
}
