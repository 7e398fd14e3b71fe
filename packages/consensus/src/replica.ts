import type { Address, Millis } from "@hl-replica/protocol";
import type { ClientBlock, Tx } from "./blocks.ts";
import { type ChainTip, tipAfter } from "./chain-tip.ts";
import { checkClientBlock } from "./client-blocks.ts";
import { Effects } from "./effects.ts";
import { ConsensusError } from "./faults.ts";
import { Heartbeats } from "./heartbeats.ts";
import { Mempool } from "./mempool.ts";
import { epochOf, type Message } from "./messages.ts";
import type { Timing } from "./pacemaker.ts";
import { type Executed, MAX_UNEXECUTED_BLOCKS } from "./proposals.ts";
import type { SafetyRecord } from "./safety.ts";
import type { Domain, Key } from "./signing.ts";
import { type Situation, type Stored, Voter } from "./voter.ts";

/** Of each validator, for the epoch that this node is about to enter: a proposal and a vote. */
const EARLY_MESSAGES = 2;

export type Event =
  /** From the signer that the link has proved. */
  | { readonly type: "message"; readonly from: Address; readonly message: Message }
  /** A bundle to admit and to pass on to the validators. */
  | { readonly type: "tx"; readonly tx: Tx }
  /** A block that a peer says is committed. */
  | { readonly type: "synced"; readonly block: ClientBlock }
  | { readonly type: "executed"; readonly executed: Executed }
  | { readonly type: "tick" };

export interface ReplicaTerms {
  readonly domain: Domain;
  /** Null on a non-validator. */
  readonly key: Key | null;
  readonly timing: Timing;
  /** The newest that this release can execute. */
  readonly hardfork: number;
  readonly takesControls: boolean;
}

export interface Start extends Stored {
  readonly tip: ChainTip;
  readonly executed: Executed;
  /** Lately committed, so that they are not taken again. */
  readonly recentTxs: Iterable<Tx>;
}

/** One node's consensus: an event and the time go in, and effects come out. */
export class Replica {
  tip: ChainTip;
  /** When it next needs a `tick`. */
  wakeAt: Millis = 0;
  readonly mempool: Mempool;
  readonly #terms: ReplicaTerms;
  readonly #heartbeats: Heartbeats;
  readonly #early = new Map<Address, Message[]>();
  #executed: Executed;
  #voter: Voter | null;
  #saved: SafetyRecord | null;

  constructor(terms: ReplicaTerms, start: Start) {
    this.tip = start.tip;
    this.mempool = new Mempool({ ...terms, isBroadcaster: (key) => this.isBroadcaster(key) });
    this.#terms = terms;
    this.#heartbeats = new Heartbeats(terms.timing);
    this.#executed = start.executed;
    this.#voter = this.#newVoter(start);
    this.#saved = start.record;
    for (const tx of start.recentTxs) this.mempool.commit(tx);
  }

  /** Null unless this node votes in the epoch. */
  get round(): number | null {
    return this.#voter?.safety.round ?? null;
  }

  isBroadcaster(key: Address): boolean {
    return this.#executed.broadcasters.has(key) || this.tip.epoch.set.votingWith(key) !== undefined;
  }

  /** Whether the key votes in this epoch, or will in the next. */
  isValidator(key: Address): boolean {
    if (this.tip.epoch.set.votingWith(key)) return true;
    return this.#executed.members.some((next) => next.signer === key && next.standing === "voting");
  }

  step(event: Event, now: Millis): Effects {
    const effects = new Effects();
    const from = event.type === "message" ? event.from : null;
    refusing(from, effects, () => this.#handle(event, now, effects));
    if (this.#heartbeats.isDue(now)) this.#beat(now, effects);
    do {
      for (const block of this.#voter?.committable() ?? []) {
        // A quorum may go on without a slow validator, which must not pile their blocks up.
        if (this.tip.block.height - this.#executed.height > MAX_UNEXECUTED_BLOCKS) break;
        this.#commit(block, effects);
        if (block.header.nextSet) break;
      }
    } while (this.#voter?.act(this.#situation(now), effects));

    // What was only observed need not be saved: peers can show it again.
    const record = this.#voter?.safety.record;
    if (record && record !== this.#saved && effects.sends.some(({ message }) => isSigned(message)))
      effects.record = this.#saved = record;
    const voterAt = this.#voter?.wakeAt(this.#situation(now)) ?? Infinity;
    this.wakeAt = Math.min(this.#heartbeats.nextAt, voterAt);
    return effects;
  }

  #handle(event: Event, now: Millis, effects: Effects): void {
    if (event.type === "message") {
      this.#receive(event.from, event.message, now, effects);
    } else if (event.type === "executed") {
      this.#executed = event.executed;
    } else if (event.type === "tx") {
      this.mempool.admit(event.tx, now);
      effects.sends.push({ to: this.#voter?.others ?? [], message: { type: "tx", tx: event.tx } });
    } else if (event.type === "synced" && event.block.header.height > this.tip.block.height) {
      checkClientBlock(this.#terms.domain, this.tip, event.block);
      this.#commit(event.block, effects);
    }
  }

  #receive(from: Address, message: Message, now: Millis, effects: Effects): void {
    if (!this.isValidator(from)) return;
    this.#heartbeats.heard(from, now);
    const epoch = epochOf(message) ?? this.tip.epoch.number;
    if (epoch === this.tip.epoch.number + 1) {
      this.#early.set(from, [...(this.#early.get(from) ?? []), message].slice(-EARLY_MESSAGES));
    } else if (message.type === "tx") {
      this.mempool.admit(message.tx, now);
    } else if (message.type === "heartbeat") {
      effects.sends.push({ to: [from], message: { type: "heartbeatAck", id: message.id } });
    } else if (message.type === "heartbeatAck") {
      this.#heartbeats.acked(from, message.id, now);
    } else if (epoch === this.tip.epoch.number) {
      this.#voter?.receive(from, message, effects);
    }
  }

  #commit(block: ClientBlock, effects: Effects): void {
    this.tip = tipAfter(this.tip, block.header);
    effects.committed.push(block);
    for (const tx of block.txs) this.mempool.commit(tx);
    if (!block.header.nextSet) {
      this.#voter?.follow(this.tip, block);
      return;
    }
    this.#voter = this.#newVoter({ record: null, held: [] });
    for (const [from, messages] of this.#early) {
      for (const message of messages)
        refusing(from, effects, () => this.#voter?.receive(from, message, effects));
    }
    this.#early.clear();
  }

  #beat(now: Millis, effects: Effects): void {
    this.mempool.evict(now);
    const voter = this.#voter;
    if (!voter) {
      this.#heartbeats.rest(now);
      return;
    }
    effects.sends.push({ to: voter.others, message: { type: "heartbeat", id: now } });
    for (const { validator } of this.#heartbeats.beat(this.tip.epoch.set, voter.own, now))
      effects.notices.push({ type: "unresponsive", validator });
  }

  #newVoter(stored: Stored): Voter | null {
    const { domain, key, timing } = this.#terms;
    const own = key && this.tip.epoch.set.votingWith(key.address);
    return own ? new Voter({ domain, key, own, timing }, this.tip, stored) : null;
  }

  #situation(now: Millis): Situation {
    const { tip, mempool } = this;
    const isSilent = (signer: Address): boolean => this.#heartbeats.isSilent(signer, now);
    return {
      tip,
      mempool,
      executed: this.#executed,
      hardfork: this.#terms.hardfork,
      now,
      isSilent,
    };
  }
}

function isSigned({ type }: Message): boolean {
  return type === "proposal" || type === "vote" || type === "timeout";
}

function refusing(from: Address | null, effects: Effects, handle: () => void): void {
  try {
    handle();
  } catch (error) {
    if (!(error instanceof ConsensusError)) throw error;
    const { code, message } = error;
    if (from) effects.notices.push({ type: "refused", from, code, message });
    else effects.refusal = error;
  }
}
