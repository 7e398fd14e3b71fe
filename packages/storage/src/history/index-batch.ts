import { type Address, MINUTE, type Millis } from "@hl-replica/protocol";
import { type Database, sortable } from "../database.ts";
import type { Activity, ListKind, OrderRecord } from "./activity.ts";
import type { Backlog, BlockActivity } from "./backlog.ts";
import { type Candle, INTERVALS, joinCandles, summarize } from "./candles.ts";
import type { Expiring } from "./expiry.ts";
import type { ExploredBlock } from "./explorer.ts";
import { key } from "./keys.ts";
import { type Appraiser, nextSample, type Sample, TOTALLED } from "./portfolio.ts";
import { MAX_RUN, packStatuses } from "./runs.ts";
import { txPages, txRuns } from "./tx-records.ts";

const SAMPLE_PERIOD: Millis = 15 * MINUTE;
const UNTOTALLED = ["twapFills", "twaps", "staking", "trades", "rates"] as const;

export interface BatchTerms {
  readonly height: number;
  readonly time: Millis;
  readonly serial: number;
  readonly expires: boolean;
}

/** The records that one block adds to the index, or replaces in it. */
export class IndexBatch {
  readonly changes = new Map<string, string>();
  /** Null if nothing expires. */
  readonly listed: Expiring[] | null;
  serial: number;
  readonly #database: Database;
  readonly #height: number;
  readonly #time: Millis;
  readonly #updated = new Set<Address>();

  constructor(database: Database, { height, time, serial, expires }: BatchTerms) {
    this.#database = database;
    this.#height = height;
    this.#time = time;
    this.serial = serial;
    this.listed = expires ? [] : null;
  }

  /** All but those that `addUser` adds. */
  addLists(activity: Activity, skipsRejections: boolean): void {
    for (const kind of UNTOTALLED) {
      for (const [owner, entries] of activity[kind])
        this.#addList(kind, owner, entries, this.#time);
    }
    for (const [user, all] of activity.statuses) {
      const records = skipsRejections ? all.filter((record) => !isStillborn(record)) : all;
      for (let at = 0; at < records.length; at += MAX_RUN)
        this.#addStatuses(user, records.slice(at, at + MAX_RUN));
    }
  }

  /**
   * The lists that bear on a user's totals, of the backlog and of `own`, and then a sample. A user's
   * first sample stays. After it, each quarter of an hour keeps its last.
   */
  addUser(user: Address, own: BlockActivity[], backlog: Backlog, appraiser?: Appraiser): void {
    if (this.#updated.has(user)) return;
    this.#updated.add(user);
    const stored = appraiser && this.#database.get(key.totals(user));
    const last: Sample | undefined = stored ? JSON.parse(stored) : undefined;
    const blocks = [...backlog.owedTo(user, last), ...own];
    for (const { activity, time } of blocks) {
      for (const kind of TOTALLED) this.#addList(kind, user, activity[kind].get(user) ?? [], time);
    }
    if (!appraiser || blocks.length === 0) return;

    const time = this.#time;
    const sample = nextSample(last, user, blocks, { height: this.#height, time }, appraiser);
    const slot = last ? time - (time % SAMPLE_PERIOD) + SAMPLE_PERIOD : time;
    const text = JSON.stringify(sample);
    this.changes.set(key.totals(user), text).set(key.list("samples", user) + sortable(slot), text);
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

  addBlock({ summary, txs }: ExploredBlock): void {
    const { height } = summary;
    this.changes.set(key.block(height), JSON.stringify(summary));
    for (const [place, page] of txPages(height, this.#time, txs)) this.changes.set(place, page);
    for (const [user, run] of txRuns(height, txs))
      this.#append(key.list("txs", user), JSON.stringify(run), this.#time);
  }

  #addList(kind: ListKind, owner: string, entries: readonly unknown[], time: Millis): void {
    for (let at = 0; at < entries.length; at += MAX_RUN) {
      const run = JSON.stringify(entries.slice(at, at + MAX_RUN));
      const place = this.#append(key.list(kind, owner), run, time);
      this.listed?.push([place]);
    }
  }

  #addStatuses(user: Address, run: readonly OrderRecord[]): void {
    const { changes, listed } = this;
    const place = this.#append(key.list("statuses", user), packStatuses(run), this.#time);
    for (const record of run) {
      const { oid, cloid } = record.order;
      const byCloid = cloid && key.cloid(user, cloid) + sortable(oid);
      if (byCloid) changes.set(byCloid, String(oid));
      if (isStillborn(record)) {
        this.#addToPage(key.rejections(oid), place);
        if (byCloid) listed?.push([byCloid]);
      } else {
        changes.set(key.order(oid), place);
        listed?.push(byCloid ? [place, key.order(oid), byCloid] : [place, key.order(oid)]);
      }
    }
  }

  #addToPage(page: string, place: string): void {
    const places = this.changes.get(page) ?? this.#database.get(page);
    if (places?.endsWith(place)) return;
    this.changes.set(page, places ? `${places} ${place}` : place);
    this.listed?.push([place, page]);
  }

  #append(list: string, value: string, time: Millis): string {
    const place = list + sortable(time) + sortable(this.serial++);
    this.changes.set(place, value);
    return place;
  }
}

/** Its only status. A trigger that is rejected when it fires has earlier ones, which this ends. */
function isStillborn({ status, order }: OrderRecord): boolean {
  return status.endsWith("Rejected") && order.triggerCondition === "N/A";
}
