import { MINUTE, type Millis, stringifyJson } from "@hl-replica/protocol";
import { type Database, sortable } from "../database.ts";
import type { Activity } from "./activity.ts";
import { type Candle, INTERVALS, joinCandles, summarize } from "./candles.ts";
import type { Expiring } from "./expiry.ts";
import type { ExploredBlock } from "./explorer.ts";
import { key } from "./keys.ts";
import { type Appraiser, nextSample, usersIn } from "./portfolio.ts";

const SAMPLE_PERIOD: Millis = 15 * MINUTE;

/** The records that one block adds to the index, or replaces in it. */
export class IndexBatch {
  readonly changes = new Map<string, string>();
  readonly listed: Expiring[] = [];
  serial: number;
  readonly #database: Database;
  readonly #time: Millis;

  constructor(database: Database, time: Millis, serial: number) {
    this.#database = database;
    this.#time = time;
    this.serial = serial;
  }

  addLists({ statuses, ...others }: Activity, skipsRejections: boolean): void {
    for (const [kind, lists] of Object.entries(others)) {
      for (const [owner, entries] of lists) {
        const list = key.list(kind, owner);
        for (const entry of entries) this.listed.push([this.#append(list, JSON.stringify(entry))]);
      }
    }
    for (const [user, records] of statuses) {
      const list = key.list("statuses", user);
      for (const record of records) {
        const { oid, cloid, triggerCondition } = record.order;
        // A trigger that is rejected when it fires has earlier statuses, which this one must end.
        if (skipsRejections && record.status.endsWith("Rejected") && triggerCondition === "N/A")
          continue;
        const place = this.#append(list, JSON.stringify(record));
        const byCloid = cloid && key.cloid(user, cloid) + sortable(oid);
        this.changes.set(key.order(oid), place);
        if (byCloid) this.changes.set(byCloid, String(oid));
        this.listed.push(byCloid ? [place, key.order(oid), byCloid] : [place, key.order(oid)]);
      }
    }
  }

  /** Gives each changed candle, by the key of its list. */
  addCandles({ trades: byCoin }: Activity): Map<string, Candle> {
    const changed = new Map<string, Candle>();
    for (const [coin, [first, ...rest]] of byCoin) {
      if (!first) continue;
      const traded = summarize([first, ...rest]);
      for (const [interval, length] of Object.entries(INTERVALS)) {
        const start = this.#time - (this.#time % length);
        const list = key.candles(coin, interval);
        const stored = this.#database.get(list + sortable(start));
        const candle = stored
          ? joinCandles(JSON.parse(stored), traded)
          : { ...traded, t: start, T: start + length - 1, i: interval };
        this.changes.set(list + sortable(start), JSON.stringify(candle));
        changed.set(list, candle);
      }
    }
    return changed;
  }

  /** A user's first sample stays. After it, each quarter of an hour keeps its last. */
  addSamples(activity: Activity, appraiser: Appraiser): void {
    const time = this.#time;
    for (const user of usersIn(activity)) {
      const stored = this.#database.get(key.totals(user));
      const sample = nextSample(stored && JSON.parse(stored), user, { activity, time }, appraiser);
      const slot = stored ? time - (time % SAMPLE_PERIOD) + SAMPLE_PERIOD : time;
      const text = JSON.stringify(sample);
      this.changes
        .set(key.totals(user), text)
        .set(key.list("samples", user) + sortable(slot), text);
    }
  }

  addBlock({ summary, txs }: ExploredBlock): void {
    this.changes.set(key.block(summary.height), JSON.stringify(summary));
    for (const [index, tx] of txs) {
      const place = key.txs(summary.height) + sortable(index);
      this.changes.set(place, stringifyJson(tx));
      this.#append(key.list("txs", tx.user), place);
    }
  }

  #append(list: string, value: string): string {
    const place = list + sortable(this.#time) + sortable(this.serial++);
    this.changes.set(place, value);
    return place;
  }
}
