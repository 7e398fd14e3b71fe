/** A recovery costs at least as much as this many guesses. */
const GUESSES_PER_RECOVERY = 4;
const HISTORY = 16;
/** In guesses, either way. The bound lets a track change its mind soon. */
const MAX_GAIN = 32;

/** The signers that one hint has lately led to, and whether guessing them has paid. */
export class Track<Signer extends { readonly slot: number | null }> {
  readonly #history: Signer[] = [];
  #likely: readonly Signer[] = [];
  #likelyInTask = -1;
  #gain = 0;

  /** The signers to try, likeliest first. The list is made once in each task. */
  guesses(task: number): readonly Signer[] {
    if (task !== this.#likelyInTask) this.#likely = this.#frequent();
    this.#likelyInTask = task;
    return this.#gain >= 0 ? this.#likely : [];
  }

  /** It counts what the guesses saved or wasted, or would have if they had been tried. */
  note(signer: Signer | null): void {
    const rank = signer ? this.#likely.indexOf(signer) : -1;
    const gain = rank < 0 ? -this.#likely.length : GUESSES_PER_RECOVERY - (rank + 1);
    this.#gain = Math.max(-MAX_GAIN, Math.min(MAX_GAIN, this.#gain + gain));
    if (signer && this.#history.push(signer) > HISTORY) this.#history.shift();
  }

  /** Those with a table, and with a share that is worth a guess. */
  #frequent(): Signer[] {
    const history = this.#history;
    const timesOf = (signer: Signer): number =>
      history.reduce((times, other) => times + Number(other === signer), 0);
    return history
      .filter((signer, at) => signer.slot !== null && history.indexOf(signer) === at)
      .filter((signer) => timesOf(signer) * GUESSES_PER_RECOVERY >= history.length)
      .sort((a, b) => timesOf(b) - timesOf(a));
  }
}
