import type { BlockEvents, Millis, StateEntry } from "@hl-replica/protocol";
import { Database, sortable, under } from "../database.ts";
import { type Activity, activityOf } from "./activity.ts";
import { Backlog, isCrowded, type Turn } from "./backlog.ts";
import type { Candle } from "./candles.ts";
import { evmRecords, outcomeRecords } from "./evm-records.ts";
import { Expiry } from "./expiry.ts";
import { type ExploredBlock, type Transaction, transactionsIn } from "./explorer.ts";
import { HistoryReader } from "./history-reader.ts";
import { IndexBatch } from "./index-batch.ts";
import { key, PROGRESS, UNDO } from "./keys.ts";
import { type Appraiser, usersIn } from "./portfolio.ts";

const HISTORY_VERSION = 2;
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
  /** Nothing is stored before it resolves. */
  readonly after?: Promise<void> | undefined;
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
  transactions(): Transaction[];
  candle(coin: string, interval: string): Candle | undefined;
}

interface Progress {
  readonly height: number;
  readonly serial: number;
  /** Of the blocks in the backlog. */
  readonly turns?: readonly Turn[] | undefined;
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
  readonly #backlog = new Backlog();
  #progress: Progress;
  /** Of the last block. */
  #time: Millis = 0;
  #undoCount = 0;

  private constructor(database: Database, { skipsRejections, maxAge }: Thrift) {
    this.#skipsRejections = skipsRejections;
    this.#expiry = maxAge === null ? null : new Expiry(database, maxAge);
    this.#database = database;
    this.reader = new HistoryReader(database, this.#backlog);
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

  /**
   * The last block of which nothing waits in the backlog. After a restart, the later ones go to
   * `recall` up to `height`, and to `add` from there.
   */
  get wholeHeight(): number {
    const { height, turns: [oldest] = [] } = this.#progress;
    return oldest ? oldest.height - 1 : height;
  }

  get bookmark(): unknown {
    return this.#progress.bookmark;
  }

  async add(addition: Addition): Promise<News> {
    const { height, time, events, explored, appraiser, evmState } = addition;
    const batch = this.#batch(height, time);
    const activity = activityOf(events);
    const block = { height, time, activity };
    batch.addLists(activity, this.#skipsRejections);
    this.#backlog.appraiser = appraiser;
    if (appraiser && isCrowded(activity)) {
      this.#backlog.add(block);
    } else {
      for (const user of usersIn(activity)) batch.addUser(user, [block], this.#backlog, appraiser);
      this.#addShare(batch);
    }
    const candles = batch.addCandles(activity);
    if (explored) batch.addBlock(explored);

    const { evmBlocks: blocks = [], systemActions = [] } = events;
    const onEvm = blocks.length > 0 ? evmRecords(this.reader.evm.extent(), blocks, evmState) : [];
    for (const records of [onEvm, outcomeRecords(systemActions, height, time)]) {
      for (const [name, value] of records) batch.changes.set(name, value);
    }
    await this.#write(batch, addition);
    await this.#workOffWhile(() => this.#backlog.isOverfull);
    return {
      events,
      activity,
      explored,
      transactions: () => (explored ? transactionsIn(explored) : []),
      candle: (...terms) => candles.get(key.candles(...terms)),
    };
  }

  /** Takes a block that was added before a restart, for what of it was still in the backlog. */
  async recall({ height, time, events, appraiser }: Addition): Promise<void> {
    const turn = this.#progress.turns?.find((stored) => stored.height === height);
    if (turn) this.#backlog.add({ height, time, activity: activityOf(events) }, turn.passed);
    this.#backlog.appraiser = appraiser;
    this.#time = time;
    if (height === this.height) await this.#workOffWhile(() => this.#backlog.isOverfull);
  }

  /** Indexes all of the backlog now. */
  catchUp(): Promise<void> {
    return this.#workOffWhile(() => !this.#backlog.isEmpty);
  }

  /** Makes all additions survive a power cut. */
  sync(): Promise<void> {
    return this.#database.write([[PROGRESS, JSON.stringify(this.#progress)]], true);
  }

  /**
   * Takes back the blocks after `height`, newest first. It can be repeated. At that height there
   * must have been no backlog.
   */
  async rewind(height: number): Promise<void> {
    const range = { ...under(UNDO), gte: key.undo(height + 1), reverse: true };
    for await (const [name, before] of this.#database.entries(range)) {
      await this.#database.write([...JSON.parse(before), [name, null]], false);
    }
    this.#progress = this.#storedProgress();
    this.#backlog.clear();
    this.reader.evm.forget();
    await this.sync();
  }

  forgetUndo(): Promise<void> {
    return this.#database.clear(under(UNDO));
  }

  close(): Promise<void> {
    return this.#database.close();
  }

  #batch(height: number, time: Millis): IndexBatch {
    const { serial } = this.#progress;
    this.#time = time;
    return new IndexBatch(this.#database, { height, time, serial, expires: this.#expiry !== null });
  }

  #addShare(batch: IndexBatch): void {
    const backlog = this.#backlog;
    backlog.takeShare((user) => batch.addUser(user, [], backlog, backlog.appraiser));
  }

  async #workOffWhile(isNeeded: () => boolean): Promise<void> {
    const { height, bookmark } = this.#progress;
    while (isNeeded()) {
      const batch = this.#batch(height, this.#time);
      this.#addShare(batch);
      await this.#write(batch, { height, bookmark });
    }
  }

  async #write(
    { changes, serial, listed }: IndexBatch,
    { height, bookmark, after }: Pick<Addition, "height" | "bookmark" | "after">,
  ): Promise<void> {
    const turns = this.#backlog.isEmpty ? undefined : this.#backlog.turns;
    const progress = { height, serial, turns, bookmark };
    changes.set(PROGRESS, JSON.stringify(progress));
    if (this.keepsUndo) {
      const before = [...changes.keys()].map((name) => [name, this.#database.get(name) ?? null]);
      changes.set(key.undo(height) + sortable(this.#undoCount++), JSON.stringify(before));
    }
    if (this.#expiry && listed?.length)
      changes.set(...this.#expiry.record(this.#time, serial, listed));
    // Deleted first, so that an order which this block updates keeps its new keys.
    const due = (await this.#expiry?.due(this.#time)) ?? [];
    const expired = due.map((name) => [name, null] as const);
    await after;
    await this.#database.write(expired.length > 0 ? [...expired, ...changes] : changes, false);
    this.#progress = progress;
  }

  #storedProgress(): Progress {
    const stored = this.#database.get(PROGRESS);
    return stored === undefined ? { height: 0, serial: 0 } : JSON.parse(stored);
  }
}
