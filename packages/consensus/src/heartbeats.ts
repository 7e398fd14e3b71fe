import type { Address, Millis } from "@hl-replica/protocol";
import type { Member } from "./blocks.ts";
import type { Timing } from "./pacemaker.ts";
import type { ValidatorSet } from "./validator-set.ts";

const SILENT_AFTER_BEATS = 3;
/** The weight of the newest round trip in the average. */
const EMA_WEIGHT = 0.2;

interface Pulse {
  heardAt: Millis;
  lastAck: number;
  latencyEma: Millis;
  /** When it last was neither silent nor slow, or a vote was cast to jail it. */
  soundAt: Millis;
}

/** How well each of the other validators answers. They are known by their signers. */
export class Heartbeats {
  nextAt: Millis = 0;
  readonly #timing: Timing;
  #pulses = new Map<Address, Pulse>();

  constructor(timing: Timing) {
    this.#timing = timing;
  }

  heard(signer: Address, now: Millis): void {
    const pulse = this.#pulses.get(signer);
    if (pulse) pulse.heardAt = now;
  }

  /** A heartbeat's id is the time at which it was sent. */
  acked(signer: Address, id: number, now: Millis): void {
    const pulse = this.#pulses.get(signer);
    if (!pulse || id <= pulse.lastAck || id > now) return;
    pulse.lastAck = id;
    pulse.latencyEma += EMA_WEIGHT * (now - id - pulse.latencyEma);
  }

  isSilent(signer: Address, now: Millis): boolean {
    return this.#isLongAgo(this.#pulses.get(signer)?.heardAt ?? now, now);
  }

  isDue(now: Millis): boolean {
    return now >= this.nextAt || this.nextAt > now + this.#timing.heartbeatInterval;
  }

  /** In place of a beat, while this node does not vote. */
  rest(now: Millis): void {
    this.#pulses.clear();
    this.nextAt = now + this.#timing.heartbeatInterval;
  }

  /** Gives those who should be jailed, and again after each further term of failing. */
  beat(set: ValidatorSet, own: Member, now: Millis): Member[] {
    const { heartbeatInterval, roundTimeout, jailAfter } = this.#timing;
    // After a pause of its own, or a step of its clock, this validator knows nothing of the others.
    if (this.#isLongAgo(this.nextAt, now) || now < this.nextAt) this.#pulses.clear();
    this.nextAt = now + heartbeatInterval;
    const others = set.voters
      .filter((voter) => voter !== own)
      .map((voter) => {
        const fresh = { heardAt: now, lastAck: now - 1, latencyEma: 0, soundAt: now };
        const pulse = this.#pulses.get(voter.signer) ?? fresh;
        const isSound = !this.#isLongAgo(pulse.lastAck, now) && pulse.latencyEma <= roundTimeout;
        return { voter, pulse, isSound };
      });
    this.#pulses = new Map(others.map(({ voter, pulse }) => [voter.signer, pulse]));

    // Whoever hears no quorum may itself be the one that is cut off.
    const sound = others.flatMap(({ voter, isSound }) => (isSound ? voter.validator : []));
    const canJudge = set.isQuorum([own.validator, ...sound]);
    const failing: Member[] = [];
    for (const { voter, pulse, isSound } of others) {
      if (!isSound && canJudge) {
        if (now - pulse.soundAt < jailAfter) continue;
        failing.push(voter);
      }
      pulse.soundAt = now;
    }
    return failing;
  }

  #isLongAgo(time: Millis, now: Millis): boolean {
    return now - time > SILENT_AFTER_BEATS * this.#timing.heartbeatInterval;
  }
}
