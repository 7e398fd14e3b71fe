import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE, type Millis, SECOND } from "@hl-replica/protocol";

/** Of mainnet's 1,200 a minute for each IP address. The rest is left to the user's other programs. */
const WEIGHT_PER_WINDOW = 1000;
/** A second over, because the server counts from when a request arrives. */
const WINDOW: Millis = MINUTE + SECOND;

export interface Clock {
  now(): Millis;
  sleep(duration: Millis, signal: AbortSignal): Promise<unknown>;
}

export const WALL_CLOCK: Clock = {
  now: Date.now,
  sleep: (duration, signal) => sleep(duration, null, { signal }),
};

/** Keeps the weight of the requests in any one minute under the limit. */
export class Pace {
  readonly #clock: Clock;
  #isLimited: boolean;
  #pausedUntil: Millis = 0;
  /** Within the last window, oldest first. */
  readonly #sent: { readonly time: Millis; readonly weight: number }[] = [];
  #used = 0;

  constructor(clock: Clock, isLimited: boolean) {
    this.#clock = clock;
    this.#isLimited = isLimited;
  }

  /** Resolves when a request of this weight may go, and counts it. */
  async take(weight: number, signal: AbortSignal): Promise<void> {
    for (let wait = this.timeFor(weight); wait > 0; wait = this.timeFor(weight)) {
      await this.#clock.sleep(wait, signal);
    }
    this.#sent.push({ time: this.#clock.now(), weight });
    this.#used += weight;
  }

  /** After a 429, which also shows that a server on loopback has limits. */
  backOff(duration: Millis): void {
    this.#isLimited = true;
    this.#pausedUntil = Math.max(this.#pausedUntil, this.#clock.now() + duration);
  }

  /** How long it is until so much more weight can have gone. */
  timeFor(weight: number): Millis {
    const now = this.#clock.now();
    while ((this.#sent[0]?.time ?? now) <= now - WINDOW)
      this.#used -= this.#sent.shift()?.weight ?? 0;
    const pause = Math.max(0, this.#pausedUntil - now);
    if (!this.#isLimited || weight === 0) return pause;

    const windows = Math.floor((weight - 1) / WEIGHT_PER_WINDOW);
    let excess = this.#used + weight - (windows + 1) * WEIGHT_PER_WINDOW;
    let free = now;
    for (const { time, weight: freed } of this.#sent) {
      if (excess <= 0) break;
      excess -= freed;
      free = time + WINDOW;
    }
    return Math.max(pause, free - now) + windows * WINDOW;
  }
}
