import { join } from "node:path";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { atPlace, InputError, type Millis, SECOND } from "@hl-replica/protocol";
import type { Backend, EventReaders, Listener, Meter, Vitals } from "@hl-replica/rpc";
import {
  DataDir,
  fileSource,
  History,
  isFolder,
  makeScratchFolder,
  packedHours,
  removeFolder,
  type Thrift,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import { logProgress } from "../chain/progress-log.ts";
import { Gate } from "../gate.ts";
import { Pulse } from "../monitoring/pulse.ts";
import { Releases } from "../releases.ts";
import { type ServeOptions, serve } from "../serve.ts";
import {
  BlockFeed,
  type MirroredLayout,
  NEEDED_FLAGS,
  type Part,
  SETTLE_TIME,
  STREAM_NAMES,
} from "./block-feed.ts";
import { Bookmark } from "./bookmark.ts";
import { EvmFeed, type EvmOptions } from "./evm-feed.ts";
import { findEvmSources } from "./evm-sources.ts";
import { loadSnapshot } from "./load-snapshot.ts";
import { MirrorBooks } from "./mirror-books.ts";
import { findSnapshot, findStreams, hasAnyStream, type Streams } from "./sources.ts";

const POLL_PAUSE: Millis = 10;
const STALL_TIME: Millis = 10_000;
const MAX_LISTED_GAPS = 1000;

export interface MirrorOptions {
  readonly dir: string;
  readonly snapshotFile: string | null;
  readonly layout: MirroredLayout | null;
  /** Where history is kept. Null keeps it for this run only. */
  readonly dataDir: string | null;
  readonly thrift: Thrift;
  /** Null reads no EVM block. */
  readonly evm: EvmOptions | null;
  readonly serve: ServeOptions;
  readonly log: Logger;
  /** Ends a start that is under way. */
  readonly signal?: AbortSignal;
  /** Called if the files cannot be followed. The caller must then close the mirror. */
  readonly onHalt: (error: unknown) => void;
}

/** Serves once it has caught up with the files. */
export function startMirror(
  options: MirrorOptions,
): Promise<{ url: string; height: number; close(): Promise<void> }> {
  const { dir, log } = options;
  const releases = new Releases();
  const scratch = (): string => {
    const folder = makeScratchFolder();
    releases.add(() => removeFolder(folder));
    return folder;
  };
  return releases.unlessOpened(async () => {
    if (!(await isFolder(dir))) throw new InputError("badShape", `${dir} is not a folder.`);
    const wantsBooks =
      (options.snapshotFile ?? options.layout) !== null || (await hasAnyStream(dir));
    const evmSources = options.evm && (await findEvmSources(dir, wantsBooks));
    const core = wantsBooks || !evmSources?.hasFiles ? await openCore(options, scratch) : null;
    if (!core) log.info({ forBooks: NEEDED_FLAGS }, "the folder has only EVM blocks to serve");

    const { path } = releases.hold(new DataDir(options.dataDir ?? scratch()));
    const history = releases.hold(await History.open(join(path, "mirror-history"), options.thrift));
    if (core && options.thrift.maxAge === null) {
      log.warn(
        { folder: history.path },
        "history has no limit, and mainnet's can fill a disk in hours. See --retain-age",
      );
    }
    const mirror = new Mirror(core?.snapshot ?? null, history, options);
    const { signal } = options;
    signal?.throwIfAborted();
    signal?.addEventListener("abort", () => {
      mirror.isStopped = true;
    });
    const followers: (() => Promise<void>)[] = [];
    if (core) {
      const heights = { after: mirror.wholeHeight, neededAfter: core.snapshot.height };
      const feed = releases.hold(new BlockFeed(core.root, core.layout, heights));
      await mirror.drain(feed);
      if (core.layout === "_streaming")
        await sleep(SETTLE_TIME + POLL_PAUSE).then(() => mirror.drain(feed));
      followers.push(() => mirror.follow(feed));
    }
    if (options.evm && evmSources) {
      const feed = releases.hold(new EvmFeed(evmSources, options.evm, history.reader.evm, log));
      await mirror.drainEvm(feed);
      followers.push(() => mirror.followEvm(feed));
    }

    signal?.throwIfAborted();
    const server = releases.hold(await serve(mirror, options.serve, log));
    const following = Promise.all(followers.map((follow) => follow().catch(options.onHalt)));
    releases.add(async () => {
      mirror.isStopped = true;
      await following;
    });
    const height = core ? mirror.height : (history.reader.evm.extent()?.head ?? 0);
    return { url: server.url, height, close: () => releases.close() };
  });
}

interface Snapshot {
  readonly height: number;
  readonly books: MirrorBooks;
}

async function openCore(
  { dir, layout: asked, snapshotFile, log }: MirrorOptions,
  scratch: () => string,
): Promise<Streams & { snapshot: Snapshot }> {
  const { root, layout } = await findStreams(dir, asked, scratch);
  const packed = STREAM_NAMES.flatMap((name) => packedHours(root, name + layout));
  if (packed.length > 0) {
    log.warn(
      { files: packed.length, example: packed[0] },
      "compressed hours are not read. Unpack those that come after the snapshot",
    );
  }
  const source = snapshotFile === null ? await findSnapshot(dir) : fileSource(snapshotFile);
  const snapshot = await loadSnapshot(source);
  log.info(
    { snapshot: source.name, height: snapshot.height, layout: layout.slice(1) },
    "loaded the books",
  );
  return { root, layout, snapshot };
}

/** Books and history from an official node's events. It executes nothing. */
class Mirror implements Backend {
  readonly mode = "mirror";
  readonly submit = null;
  readonly control = null;
  height: number;
  isStopped = false;
  readonly #snapshotHeight: number;
  readonly #readers: EventReaders & { readonly books: MirrorBooks };
  readonly #history: History;
  readonly #bookmark: Bookmark;
  readonly #options: MirrorOptions;
  readonly #gate = new Gate();
  readonly #listeners: Listener[] = [];
  readonly #pulse = new Pulse();
  readonly #logProgress: ReturnType<typeof logProgress>;

  /** Without a snapshot it has only EVM blocks. */
  constructor(snapshot: Snapshot | null, history: History, options: MirrorOptions) {
    const { height, books } = snapshot ?? { height: 0, books: new MirrorBooks() };
    this.height = height;
    this.#snapshotHeight = height;
    this.#readers = {
      books,
      history: history.reader,
      state: null,
      evm: null,
      isEvmOnly: !snapshot,
    };
    this.#history = history;
    this.#bookmark = new Bookmark(history.bookmark, height);
    this.#options = options;
    this.#logProgress = logProgress(options.log);
  }

  /** The last block that neither the books nor history need. */
  get wholeHeight(): number {
    return Math.min(this.#snapshotHeight, this.#bookmark.wholeHeight);
  }

  read<Answer>(query: (readers: EventReaders) => Answer | Promise<Answer>): Promise<Answer> {
    return this.#gate.read(() => query(this.#readers));
  }

  listen(listener: Listener): void {
    this.#listeners.push(listener);
  }

  /** The files do not carry the app hash. */
  async vitals(): Promise<Vitals> {
    const { books, history, isEvmOnly } = this.#readers;
    const { height } = this;
    const core = { time: books.time, gaps: this.#bookmark.indexed.gaps };
    const header = history.evm.block(history.evm.extent()?.head ?? 0)?.header;
    const evm = header && {
      height: header.number,
      time: header.timestamp * SECOND,
      gaps: await history.evm.gaps(MAX_LISTED_GAPS),
    };
    const served = isEvmOnly && evm ? evm : { ...core, height };
    const lag = this.#pulse.lag(served.time > 0 ? Date.now() - served.time : null);
    const details = { time: served.time, gaps: served.gaps, ...(evm && { evm }) };
    return { height: served.height, appHash: null, lag, details };
  }

  measure(meter: Meter): void {
    const history = this.#history;
    meter.gauges("reader_height", "The last block that a reader has whole", "reader", () => {
      return { history: this.#readers.isEvmOnly ? null : history.wholeHeight };
    });
    meter.gauge("mirror_evm_height", "The last EVM block read", () => {
      return history.reader.evm.extent()?.head ?? null;
    });
    meter.gauge("mirror_gaps", "Runs of blocks that history lacks", () => {
      return this.#bookmark.indexed.gaps.length;
    });
  }

  async follow(feed: BlockFeed): Promise<void> {
    let warnAt = performance.now() + STALL_TIME;
    while (!this.isStopped) {
      const { height } = this;
      await this.drain(feed);
      if (this.height > height) {
        warnAt = performance.now() + STALL_TIME;
      } else if (performance.now() >= warnAt) {
        warnAt = Infinity;
        this.#options.log.warn(
          { height, waitingFor: feed.awaited },
          "no new block: answers are growing stale. Is the node running, and writing these folders?",
        );
      }
      await sleep(POLL_PAUSE);
    }
  }

  async drain(feed: BlockFeed): Promise<void> {
    while (!this.isStopped) {
      const part = feed.next();
      if (!part) return;
      await this.#gate.change(() => this.#apply(part));
      await nextTurn();
    }
  }

  async followEvm(feed: EvmFeed): Promise<void> {
    while (!this.isStopped) {
      await this.drainEvm(feed);
      await sleep(POLL_PAUSE);
    }
  }

  async drainEvm(feed: EvmFeed): Promise<void> {
    while (!this.isStopped) {
      const evmBlocks = (await feed.next()).map((block) => ({ block, changes: [], faults: [] }));
      if (evmBlocks.length === 0) return;
      await this.#gate.change(async () => {
        // The height, the time and the bookmark are Core's, which these blocks do not move.
        const { height, bookmark } = this.#history;
        const news = await this.#history.add({ height, time: 0, events: { evmBlocks }, bookmark });
        for (const listener of this.#listeners) listener.onNews(this.#readers, news);
      });
      if (this.#readers.isEvmOnly) this.#finish(this.#readers.history.evm.extent()?.head ?? 0);
      await nextTurn();
    }
  }

  async #apply(part: Part): Promise<void> {
    const { height, time, bookDiffs } = part;
    const { log } = this.#options;
    for (const gap of part.gaps) {
      const missing = this.#bookmark.addGap(gap);
      if (missing) log.warn(missing, "history lacks these blocks: no file has them");
    }
    atPlace(`block ${height}`, () => {
      this.#bookmark.reach(height, time);
      if (height > this.#snapshotHeight) this.#updateBooks(part);
    });

    const fills = this.#bookmark.unindexed("fills", height, part.fills);
    const orderStatuses = this.#bookmark.unindexed("orderStatuses", height, part.orderStatuses);
    const news = await this.#history.add({
      height: Math.max(height, this.#history.height),
      time,
      events: { fills, orderStatuses, bookDiffs },
      bookmark: this.#bookmark.indexed,
    });
    for (const listener of this.#listeners) listener.onNews(this.#readers, news);
    this.#finish(height);
  }

  #finish(height: number): void {
    this.#pulse.beat();
    this.#logProgress({ block: { height } });
  }

  #updateBooks({ height, time, fills, orderStatuses, bookDiffs }: Part): void {
    const { books } = this.#readers;
    this.height = Math.max(this.height, height);
    books.time = Math.max(books.time, time);
    for (const status of orderStatuses) books.addStatus(status);
    for (const diff of bookDiffs) books.addDiff(diff);
    for (const [, { coin }] of fills) books.list(coin);
  }
}
