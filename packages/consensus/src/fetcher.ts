import type { Hex, Millis } from "@hl-replica/protocol";

/** Votes can overtake their proposal, so a block that seems lost is often on its way. */
const GRACE: Millis = 20;
const RETRY: Millis = 200;

/** Decides when to ask for a certified block that this validator lacks. */
export class Fetcher {
  wanted: Hex | null = null;
  askAt: Millis = Infinity;
  #attempts = 0;

  /** Gives the number of the attempt that is due, by which the caller picks whom to ask. */
  attempt(missing: Hex | null, now: Millis): number | null {
    if (missing !== this.wanted || this.askAt > now + RETRY) {
      this.wanted = missing;
      this.askAt = missing ? now + GRACE : Infinity;
    }
    if (now < this.askAt) return null;
    this.askAt = now + RETRY;
    return this.#attempts++;
  }
}
