import type { Address, Millis } from "@hl-replica/protocol";

export const MAX_EXPLANATIONS = 100;
/** Texts can quote a request. */
const MAX_CHARS = 1000;

export interface Explanation {
  /** By the wall clock. */
  readonly time: Millis;
  /** Who meant to act, where that can be told. */
  readonly user?: Address | undefined;
  readonly actionType: string;
  /** The refusal that the client was sent. */
  readonly answer: string;
  readonly explanation: string;
}

/** Why a devnet's latest refusals came about, where mainnet's wording does not say. */
export class Explanations {
  readonly #newestFirst: Explanation[] = [];

  add({ user, actionType, answer, explanation }: Omit<Explanation, "time">): void {
    this.#newestFirst.unshift({
      time: Date.now(),
      user,
      actionType: actionType.slice(0, MAX_CHARS),
      answer,
      explanation: explanation.slice(0, MAX_CHARS),
    });
    this.#newestFirst.splice(MAX_EXPLANATIONS);
  }

  list(): readonly Explanation[] {
    return this.#newestFirst.slice();
  }
}
