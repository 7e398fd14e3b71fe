import type { Millis } from "@hl-replica/protocol";
import type { Lag } from "@hl-replica/rpc";

/** Tells how stale a node's answers are, from when its blocks come and how old they are by then. */
export class Pulse {
  #beatAt: Millis = performance.now();

  /** A block is finished. */
  beat(): void {
    this.#beatAt = performance.now();
  }

  /**
   * `age` is that of the last block by the chain's clock, or null if there is none. Alone it would
   * miss a stall of a chain whose time runs ahead, and silence alone a node that is catching up.
   */
  lag(age: Millis | null): Lag {
    const silence = Math.round(performance.now() - this.#beatAt);
    if (age === null)
      return { behindMs: silence, hasBlock: false, cause: "The node has no block yet." };
    const came = `The last block was finished ${silence} ms ago`;
    const cause = age > silence ? `${came}, and is ${age} ms old.` : `${came}.`;
    return { behindMs: Math.max(age, silence), hasBlock: true, cause };
  }
}
