import { Ring } from "./ring.ts";

/** Lists of records by key, oldest first, of which only the latest `capacity` overall are kept. */
export class KeyedLog<Entry> {
  readonly #lists = new Map<string, { entries: Entry[]; evicted: number }>();
  readonly #keys: Ring<string>;

  constructor(capacity: number) {
    this.#keys = new Ring(capacity);
  }

  add(key: string, entry: Entry): void {
    const list = this.#lists.get(key);
    if (list) list.entries.push(entry);
    else this.#lists.set(key, { entries: [entry], evicted: 0 });

    const oldest = this.#keys.push(key);
    if (oldest !== undefined) this.#evict(oldest);
  }

  of(key: string): Entry[] {
    const list = this.#lists.get(key);
    return list ? list.entries.slice(list.evicted) : [];
  }

  // Shifting a long array copies it, so evicted entries are dropped half a list at a time.
  #evict(key: string): void {
    const list = this.#lists.get(key);
    if (!list || 2 * ++list.evicted < list.entries.length) return;
    list.entries = list.entries.slice(list.evicted);
    list.evicted = 0;
    if (list.entries.length === 0) this.#lists.delete(key);
  }
}
