// Lists sort by owner, so finding what is old would mean reading them all. Each addition that is
// to expire therefore leaves a record of its entries, under its time.
import type { Millis } from "@hl-replica/protocol";
import { type Database, sortable } from "../database.ts";
import { EXPIRY } from "./keys.ts";

/** More than each addition brings, so that a backlog shrinks. */
const RECORDS_AT_ONCE = 4;

/** A key to remove and, for a run of statuses, the keys that find one of its orders by oid and by cloid. */
export type Expiring = [entry: string, order?: string, cloid?: string];

export class Expiry {
  readonly #database: Database;
  readonly #maxAge: Millis;
  /** Deleted keys linger in LevelDB, and a scan from the start would wade through them. */
  #from = EXPIRY;

  constructor(database: Database, maxAge: Millis) {
    this.#database = database;
    this.#maxAge = maxAge;
  }

  record(time: Millis, serial: number, entries: readonly Expiring[]): [string, string] {
    return [EXPIRY + sortable(time) + sortable(serial), JSON.stringify(entries)];
  }

  /** The keys of the oldest entries that are too old. */
  async due(now: Millis): Promise<string[]> {
    const lt = EXPIRY + sortable(Math.max(0, Math.floor(now - this.#maxAge)));
    const keys: string[] = [];
    for await (const [name, text] of this.#database.entries({
      gte: this.#from,
      lt,
      limit: RECORDS_AT_ONCE,
    })) {
      const entries: Expiring[] = JSON.parse(text);
      for (const [entry, order, cloid] of entries) {
        keys.push(entry);
        // An order with a later status stays until that one goes, and so does a page of rejections.
        if (order && this.#database.get(order)?.endsWith(entry))
          keys.push(order, ...(cloid ? [cloid] : []));
      }
      keys.push(name);
      this.#from = name;
    }
    return keys;
  }
}
