import type { BlockEvents, Millis, StateEntry } from "@hl-replica/protocol";
import { Database, under } from "../database.ts";
import { type Activity, activityOf } from "./activity.ts";
import type { Candle } from "./candles.ts";
import { evmRecords, outcomeRecords } from "./evm-records.ts";
import { Expiry } from "./expiry.ts";
import type { ExploredBlock } from "./explorer.ts";
import { HistoryReader } from "./history-reader.ts";
import { IndexBatch } from "./index-batch.ts";
import { key, PROGRESS, UNDO } from "./keys.ts";
import type { Appraiser } from "./portfolio.ts";

export const HISTORY_VERSION = 1;
const REMEDY = "Move that folder away, and the node rebuilds it from the blocks that it has.";

/** A block's events, or those of its events that have arrived. */
export interface Addition {
  readonly height: number;
  readonly time: Millis;
  readonly events: Partial<BlockEvents>;
  /** Only a node that executes has these three. */
  readonly explored?: ExploredBlock;
  readonly appraiser?: Appraiser;
  readonly evmState?: () => Iterable<StateEntry>;
  /** Where the writer is in its own input. It is stored with the events, all or nothing. */
  readonly bookmark?: unknown;
}

/** For a mirror, whose history could otherwise fill any disk. */
export interface Thrift {
  /** Subscribers still hear of rejected orders. */
  readonly skipsRejections: boolean;
  /** Of list entries that are added from now on. Candles stay. */
  readonly maxAge: Millis | null;
}

const KEEP_ALL: Thrift = { skipsRejections: false, maxAge: null };

/** What an addition brought, for subscribers. */
export interface News {
  readonly events: Partial<BlockEvents>;
  readonly activity: Activity;
  readonly explored: ExploredBlock | undefined;
  candle(coin: string, interval: string): Candle | undefined;
}

interface Progress {
  readonly height: number;
  readonly serial: number;
  readonly bookmark?: unknown;
}

/** The index of all that has happened, on disk. It works on events, whoever made them. */
export class History {
  readonly reader: HistoryReader;
  /** While it is set, additions can be taken back. */
  keepsUndo = false;
  readonly #database: Database;
  readonly #skipsRejections: boolean;
  readonly #expiry: Expiry | null;
  #progress: Progress;

  private constructor(database: Database, { skipsRejections, maxAge }: Thrift) {
    this.#skipsRejections = skipsRejections;
    this.#expiry = maxAge === null ? null : new Expiry(database, maxAge);
    this.#database = database;
    this.reader = new HistoryReader(database);
    this.#progress = this.#storedProgress();
  }

  static async open(path: string, thrift = KEEP_ALL): Promise<History> {
    return new History(
      await Database.open(path, { version: HISTORY_VERSION, remedy: REMEDY }),
      thrift,
    );
  }

  get path(): string {
    return this.#database.path;
  }

  get height(): number {
    return this.#progress.height;
  }

  get bookmark(): unknown {
    return this.#progress.bookmark;
  }

  async add(addition: Addition): Promise<News> {
    const { height, time, events, explored, appraiser, evmState, bookmark } = addition;
    const batch = new IndexBatch(this.#database, time, this.#progress.serial);
    const activity = activityOf(events);
    batch.addLists(activity, this.#skipsRejections);
    const candles = batch.addCandles(activity);
    if (appraiser) batch.addSamples(activity, appraiser);
    if (explored) batch.addBlock(explored);

    const progress = { height, serial: batch.serial, bookmark };
    const { changes } = batch;
    const { evmBlocks: blocks = [], systemActions = [] } = events;
    const onEvm = blocks.length > 0 ? evmRecords(this.reader.evm.extent(), blocks, evmState) : [];
    for (const records of [onEvm, outcomeRecords(systemActions, height, time)]) {
      for (const [name, value] of records) changes.set(name, value);
    }
    changes.set(PROGRESS, JSON.stringify(progress));
    if (this.keepsUndo) {
      const before = [...changes.keys()].map((name) => [name, this.#database.get(name) ?? null]);
      changes.set(key.undo(height), JSON.stringify(before));
    }
    if (this.#expiry && batch.listed.length > 0)
      changes.set(...this.#expiry.record(time, batch.serial, batch.listed));
    // Deleted first, so that an order which this block updates keeps its new keys.
    const expired = ((await this.#expiry?.due(time)) ?? []).map((name) => [name, null] as const);
    await this.#database.write(expired.length > 0 ? [...expired, ...changes] : changes, false);
    this.#progress = progress;
    return { events, activity, explored, candle: (...terms) => candles.get(key.candles(...terms)) };
  }

  /** Makes all additions survive a power cut. */
  sync(): Promise<void> {
    return this.#database.write([[PROGRESS, JSON.stringify(this.#progress)]], true);
  }

  /** Takes back the blocks after `height`, newest first. It can be repeated. */
  async rewind(height: number): Promise<void> {
    const range = { ...under(UNDO), gte: key.undo(height + 1), reverse: true };
    for await (const [name, before] of this.#database.entries(range)) {
      await this.#database.write([...JSON.parse(before), [name, null]], false);
    }
    this.#progress = this.#storedProgress();
    this.reader.evm.forget();
    await this.sync();
  }

  forgetUndo(): Promise<void> {
    return this.#database.clear(under(UNDO));
  }

  close(): Promise<void> {
    return this.#database.close();
  }

  #storedProgress(): Progress {
    const stored = this.#database.get(PROGRESS);
    return stored === undefined ? { height: 0, serial: 0 } : JSON.parse(stored);
  }
}
