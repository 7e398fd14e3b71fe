import type { Address, Millis } from "@hl-replica/protocol";
import { BlockTree } from "./block-tree.ts";
import { blockHash, type ClientBlock, type FullBlock, type Member, type Qc } from "./blocks.ts";
import { checkQc, checkSigned, checkTc, opensRound } from "./certificates.ts";
import type { ChainTip, Epoch } from "./chain-tip.ts";
import { checkTxHashes } from "./client-blocks.ts";
import type { Effects } from "./effects.ts";
import { checkEvidence } from "./evidence.ts";
import { ConsensusError, demand } from "./faults.ts";
import { Fetcher } from "./fetcher.ts";
import type { Evidence, Message, Proposal, Timeout, Vote } from "./messages.ts";
import { Pacemaker, type Timing } from "./pacemaker.ts";
import * as proposals from "./proposals.ts";
import { type Gate, Safety, type SafetyRecord } from "./safety.ts";
import type { Domain, Key } from "./signing.ts";
import { Tally } from "./tally.ts";

/** What a validator had on disk when it stopped. */
export interface Stored {
  readonly record: SafetyRecord | null;
  readonly held: readonly FullBlock[];
}

export interface Situation extends Omit<proposals.Ground, "branch"> {
  isSilent(signer: Address): boolean;
}

export interface VoterTerms {
  readonly domain: Domain;
  readonly key: Key;
  readonly own: Member;
  readonly timing: Timing;
}

/** One validator's part in the rounds of one epoch. */
export class Voter {
  readonly own: Member;
  readonly safety: Safety;
  readonly others: readonly Address[];
  readonly #domain: Domain;
  readonly #epoch: Epoch;
  readonly #tree: BlockTree;
  readonly #tally: Tally;
  readonly #pacemaker: Pacemaker;
  readonly #fetcher = new Fetcher();
  readonly #onDisk: WeakSet<FullBlock>;
  readonly #accused = new Set<Address>();
  /** The first proposal of the latest round that had one. */
  #proposal: Proposal | null = null;
  #isJudged = false;

  constructor(
    { domain, key, own, timing }: VoterTerms,
    { epoch, block }: ChainTip,
    stored: Stored,
  ) {
    this.own = own;
    this.safety = new Safety(domain, epoch, key, stored.record);
    this.others = epoch.set.voters.flatMap((voter) => (voter === own ? [] : voter.signer));
    this.#domain = domain;
    this.#epoch = epoch;
    const held = stored.held.filter(({ header }) => header.epoch === epoch.number);
    this.#tree = new BlockTree(block, held);
    this.#onDisk = new WeakSet(held);
    this.#tally = new Tally(epoch.set);
    this.#pacemaker = new Pacemaker(timing);
  }

  receive(from: Address, message: Message, effects: Effects): void {
    if (message.type === "proposal") this.#onProposal(message, effects);
    else if (message.type === "vote") this.#onVote(message.vote, effects);
    else if (message.type === "timeout") this.#onTimeout(message.timeout);
    else if (message.type === "fetched") this.#onFetched(message.block);
    else if (message.type === "evidence") this.#accuse(message.evidence, effects);
    else if (message.type === "fetch") {
      const block = this.#tree.get(message.blockHash);
      if (block) effects.sends.push({ to: [from], message: { type: "fetched", block } });
    }
  }

  committable(): ClientBlock[] {
    return this.#tree.committedBy(this.safety.record.highQc);
  }

  /** For each block of this epoch that is committed, whoever brought its proof. */
  follow({ block }: ChainTip, { proof }: ClientBlock): void {
    this.#tree.moveRoot(block);
    if (proof) this.safety.observe(proof.grandchildQc, null);
  }

  /** Signs the next thing that is due. False if there is none. */
  act(situation: Situation, effects: Effects): boolean {
    const { tip, now } = situation;
    this.#pacemaker.enter(this.safety.round, tip.block.round, now);
    const ground = this.#groundOn(this.safety.record.highQc, situation);
    if (ground && proposals.hasWork(ground)) this.#pacemaker.hurry(now);
    this.#fetchMissing(now, effects);
    return (
      this.#vote(situation, effects) ||
      (ground !== null && this.#propose(ground, effects)) ||
      this.#timeOut(situation, effects)
    );
  }

  wakeAt(situation: Situation): Millis {
    const { proposeAt } = this.#pacemaker;
    const willPropose = this.#leader === this.own && proposeAt > situation.now;
    const deadline = this.#deadline(situation);
    return Math.min(willPropose ? proposeAt : Infinity, deadline, this.#fetcher.askAt);
  }

  #onProposal(proposal: Proposal, effects: Effects): void {
    proposals.checkProposal(this.#domain, this.#epoch, proposal);
    const { round, epoch, proposer: validator, qc, tc } = proposal.block.header;
    this.safety.observe(qc, tc);
    const known = this.#proposal;
    if (known?.block.header.round === round) {
      const signedHash = ({ block, signature }: Proposal): Evidence["first"] => {
        return { blockHash: blockHash(block.header), signature };
      };
      const pair = { first: signedHash(known), second: signedHash(proposal) };
      if (pair.first.blockHash !== pair.second.blockHash)
        this.#accuse({ kind: "proposal", validator, epoch, round, ...pair }, effects);
      throw new ConsensusError("BlockAlreadyRegistered");
    }
    if (round < this.safety.round) {
      this.#onFetched(proposal.block);
      return;
    }
    this.#hold(proposal.block);
    this.#proposal = proposal;
    this.#isJudged = false;
  }

  #onVote(vote: Vote, effects: Effects): void {
    const { validator, epoch, round } = vote;
    checkSigned(this.#domain, this.#epoch, { type: "vote", ...vote }, [vote]);
    const known = this.#tally.lastVoteOf(validator);
    if (known?.round === round && known.blockHash !== vote.blockHash) {
      const signedHash = ({ blockHash, signature }: Vote): Evidence["first"] => {
        return { blockHash, signature };
      };
      const pair = { first: signedHash(known), second: signedHash(vote) };
      this.#accuse({ kind: "vote", validator, epoch, round, ...pair }, effects);
    }
    this.#countVote(vote);
  }

  #onTimeout(timeout: Timeout): void {
    const { round, qc, tc } = timeout;
    if (round < this.safety.round && qc.round <= this.safety.record.highQc.round) return;
    demand(opensRound(round, qc, tc), "TimeoutRoundMismatch");
    const statement = { type: "timeout", epoch: qc.epoch, round, qcRound: qc.round } as const;
    checkSigned(this.#domain, this.#epoch, statement, [timeout]);
    checkQc(this.#domain, this.#epoch, qc);
    if (tc) checkTc(this.#domain, this.#epoch, tc);
    this.safety.observe(qc, tc);
    this.#countTimeout(timeout);
  }

  /** A QC vouches for the hash, so nothing else needs checking. */
  #onFetched(block: FullBlock): void {
    if (blockHash(block.header) !== this.#fetcher.wanted) return;
    checkTxHashes(block);
    this.#hold(block);
  }

  #accuse(evidence: Evidence, effects: Effects): void {
    if (this.#accused.has(evidence.validator)) return;
    checkEvidence(this.#domain, this.#epoch, evidence);
    this.#accused.add(evidence.validator);
    effects.notices.push({ type: "doubleSigned", evidence });
    effects.sends.push({ to: this.others, message: { type: "evidence", evidence } });
  }

  #propose(ground: proposals.Ground, effects: Effects): boolean {
    const { round, record, certificates } = this.safety;
    const isSpent = round <= Math.max(record.lastProposedRound, record.lastVotedRound);
    if (this.#leader !== this.own || isSpent || ground.now < this.#pacemaker.proposeAt)
      return false;
    const place = { round, proposer: this.own.validator, ...certificates };
    const block = proposals.buildBlock(ground, place);
    const signature = this.safety.propose(block.header);
    if (isGate(signature)) return this.#gated(signature, effects);

    this.#hold(block);
    this.#proposal = { type: "proposal", block, signature };
    this.#isJudged = false;
    effects.sends.push({ to: this.others, message: this.#proposal });
    return true;
  }

  /** Votes go to everyone, so a block is certified even if the next leader is down. */
  #vote(situation: Situation, effects: Effects): boolean {
    const block = this.#unjudged;
    const ground = block && this.#groundOn(block.header.qc, situation);
    if (!block || !ground) return false;
    try {
      if (!proposals.approves(ground, block)) return false;
      const vote = this.safety.vote(block.header);
      demand(vote !== "BadBlockRound", "BadBlockRound");
      this.#isJudged = true;
      if (typeof vote === "string") return this.#gated(vote, effects);

      for (const held of [...ground.branch, block]) {
        if (!this.#onDisk.has(held)) effects.held.push(held);
        this.#onDisk.add(held);
      }
      effects.sends.push({ to: this.others, message: { type: "vote", vote } });
      this.#countVote(vote);
      return true;
    } catch (error) {
      if (!(error instanceof ConsensusError)) throw error;
      this.#isJudged = true;
      const { code, message } = error;
      effects.notices.push({ type: "refused", from: this.#leader.signer, code, message });
      return false;
    }
  }

  #timeOut(situation: Situation, effects: Effects): boolean {
    const { round, hasTimedOut } = this.#pacemaker;
    const joinsOthers = !hasTimedOut && this.#tally.isAbandoned(round);
    if (!joinsOthers && situation.now < this.#deadline(situation)) return false;
    this.#pacemaker.timedOut(situation.now);
    const timeout = this.safety.timeOut();
    if (typeof timeout === "string") return this.#gated(timeout, effects);

    const suspect = this.#leader.validator;
    if (!hasTimedOut) effects.notices.push({ type: "timedOut", round, suspect });
    effects.sends.push({ to: this.others, message: { type: "timeout", timeout } });
    this.#countTimeout(timeout);
    return true;
  }

  #fetchMissing(now: Millis, effects: Effects): void {
    const parent = this.#unjudged?.header.qc;
    const missing =
      this.#tree.missingFor(this.safety.record.highQc) ??
      (parent ? this.#tree.missingFor(parent) : null);
    const attempt = this.#fetcher.attempt(missing, now);
    const to = attempt === null ? undefined : this.others[attempt % this.others.length];
    if (to && missing)
      effects.sends.push({ to: [to], message: { type: "fetch", blockHash: missing } });
  }

  #countVote(vote: Vote): void {
    const qc = this.#tally.addVote(vote);
    if (qc) this.safety.observe(qc, null);
  }

  #countTimeout(timeout: Timeout): void {
    const tc = this.#tally.addTimeout(timeout);
    if (tc) this.safety.observe(tc.qc, tc);
  }

  /** Null while no block can be built or judged there. */
  #groundOn(qc: Qc, situation: Situation): proposals.Ground | null {
    const branch = this.#tree.branchTo(qc);
    const ground = branch && { ...situation, branch };
    return ground && !proposals.isExecutionBehind(ground) ? ground : null;
  }

  #deadline({ isSilent }: Situation): Millis {
    return this.#pacemaker.deadline(isSilent(this.#leader.signer));
  }

  #hold(block: FullBlock): void {
    this.#tree.add(block, this.safety.record.highQc);
  }

  #gated(gate: Gate, effects: Effects): false {
    effects.notices.push({ type: "gated", gate, round: this.safety.round });
    return false;
  }

  get #unjudged(): FullBlock | null {
    const block = this.#proposal?.block;
    return block?.header.round === this.safety.round && !this.#isJudged ? block : null;
  }

  get #leader(): Member {
    return this.#epoch.set.leader(this.safety.round);
  }
}

function isGate(result: string): result is Gate {
  return !result.startsWith("0x");
}
