/** Far above any id that a chain reaches, and still a safe integer. */
export const FIRST_SPARE_ID = 2 ** 52;

/** The engine's own counter, which stays above every id that was given, as the engine expects. */
export interface Counter {
  next: number;
  isInUse(id: number): boolean;
}

export interface SavedSequence {
  /** The id that follows the last one given, spare ones apart. */
  readonly next: number;
  /** Above all of those. */
  readonly ceiling: number;
}

/** Hands out oids or TWAP ids as a record had them, but never one that is in use. */
export class IdSequence {
  #next: number;
  #ceiling: number;
  readonly #counter: Counter;

  constructor(counter: Counter, saved?: SavedSequence) {
    this.#counter = counter;
    this.#next = saved?.next ?? counter.next;
    this.#ceiling = saved?.ceiling ?? counter.next;
  }

  /** What the engine would give by itself. */
  get next(): number {
    return this.#next;
  }

  save(): SavedSequence {
    return { next: this.#next, ceiling: this.#ceiling };
  }

  /** Gives `id` and counts on from it. Gives a spare one if that cannot be. */
  take(id: number): number {
    if (id >= FIRST_SPARE_ID) return this.takeSpare();
    this.#next = id + 1;
    if (id < this.#ceiling && this.#counter.isInUse(id)) return this.takeSpare();
    this.#ceiling = Math.max(this.#ceiling, id + 1);
    this.#counter.next = Math.max(this.#counter.next, id + 1);
    return id;
  }

  takeSpare(): number {
    const id = Math.max(this.#counter.next, FIRST_SPARE_ID);
    this.#counter.next = id + 1;
    return id;
  }
}
