import type { Millis } from "@hl-replica/protocol";

/** By the rounds since a commit: 1.2 times longer each, six times at most, as in Diem. */
const BACKOFF = [1, 1.2, 1.44, 1.728, 2.0736, 2.48832, 2.985984];
/** A commit normally lies this far behind the round. */
const ROUNDS_TO_COMMIT = 3;
const SILENT_LEADER_SHARE = 0.05;

export interface Timing {
  /** How long a leader with nothing to propose waits before it proposes an empty block. */
  readonly idleInterval: Millis;
  readonly roundTimeout: Millis;
  readonly heartbeatInterval: Millis;
  /** How long a validator may be silent or slow before the others vote to jail it. */
  readonly jailAfter: Millis;
}

/** When the round's proposal is due, and when to give up on it. */
export class Pacemaker {
  round = -1;
  proposeAt: Millis = 0;
  hasTimedOut = false;
  readonly #timing: Timing;
  #enteredAt: Millis = 0;
  #patience: Millis = 0;
  #repeatAt: Millis = 0;

  constructor(timing: Timing) {
    this.#timing = timing;
  }

  /** It also starts the round's timers again if the clock has stepped back. */
  enter(round: number, committedRound: number, now: Millis): void {
    if (round === this.round && now >= this.#enteredAt) return;
    const failures = Math.max(0, round - committedRound - ROUNDS_TO_COMMIT);
    const factor = BACKOFF[Math.min(failures, BACKOFF.length - 1)] ?? 1;
    this.round = round;
    this.proposeAt = now + this.#timing.idleInterval;
    this.hasTimedOut = false;
    this.#enteredAt = now;
    this.#patience = Math.ceil(this.#timing.roundTimeout * factor);
  }

  /** There is something to commit, so the leader should not wait. */
  hurry(now: Millis): void {
    this.proposeAt = Math.min(this.proposeAt, now);
  }

  deadline(isLeaderSilent: boolean): Millis {
    if (this.hasTimedOut) return this.#repeatAt;
    if (isLeaderSilent) return this.#enteredAt + Math.ceil(this.#patience * SILENT_LEADER_SHARE);
    return this.proposeAt + this.#patience;
  }

  timedOut(now: Millis): void {
    this.hasTimedOut = true;
    this.#repeatAt = now + this.#patience;
  }
}
