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
  /** The next id of a replay that takes none from the record. */
  readonly unaided: number;
  /** The lowest id that was given where such a replay gives another. */
  readonly firstMoved: number | null;
}

/** Hands out oids or TWAP ids as a record had them, but never one that is in use. */
export class IdSequence {
  #next: number;
  #ceiling: number;
  #unaided: number;
  #firstMoved: number | null;
  readonly #counter: Counter;

  constructor(counter: Counter, saved?: SavedSequence) {
    this.#counter = counter;
    this.#next = saved?.next ?? counter.next;
    this.#ceiling = saved?.ceiling ?? counter.next;
    this.#unaided = saved?.unaided ?? counter.next;
    this.#firstMoved = saved?.firstMoved ?? null;
  }

  /** What follows the last id, where the record shows none. */
  get next(): number {
    return this.#next;
  }

  save(): SavedSequence {
    const [unaided, firstMoved] = [this.#unaided, this.#firstMoved];
    return { next: this.#next, ceiling: this.#ceiling, unaided, firstMoved };
  }

  /** Whether the id may stand for another order or TWAP than it would without the record. */
  mayHaveMoved(id: unknown): boolean {
    return typeof id === "number" && this.#firstMoved !== null && id >= this.#firstMoved;
  }

  /** Gives `id` and counts on from it. Gives a spare one if that cannot be. */
  take(id: number): number {
    if (id >= FIRST_SPARE_ID) return this.takeSpare();
    this.#next = id + 1;
    if (id < this.#ceiling && this.#counter.isInUse(id)) return this.takeSpare();
    this.#ceiling = Math.max(this.#ceiling, id + 1);
    this.#counter.next = Math.max(this.#counter.next, id + 1);
    return this.#give(id);
  }

  /** The record used this id for something that got none here. */
  passOver(id: number): void {
    if (id < FIRST_SPARE_ID) this.#next = id + 1;
  }

  takeSpare(): number {
    const id = Math.max(this.#counter.next, FIRST_SPARE_ID);
    this.#counter.next = id + 1;
    return this.#give(id);
  }

  #give(id: number): number {
    if (id !== this.#unaided++) this.#firstMoved = Math.min(this.#firstMoved ?? id, id);
    return id;
  }
}
