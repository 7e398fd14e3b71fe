import { join } from "node:path";
import type { Genesis } from "@hl-replica/engine";
import {
  type BlockResult,
  type BlockSigners,
  HOUR,
  InputError,
  MINUTE,
} from "@hl-replica/protocol";
import {
  BlockLog,
  type DataDir,
  History,
  listSnapshots,
  type News,
  Outputs,
  prune,
  type Retention,
  removeFolder,
  SNAPSHOT_FOLDER,
  type StoredSnapshot,
  type StreamSpec,
  type Thrift,
  type Waypoint,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import { type ExportOptions, Exports, type Membership, openQueue } from "../exports/exports.ts";
import type { Pipeline } from "../pipeline.ts";
import { Releases } from "../releases.ts";
import type { SignerPool } from "../signers/pool.ts";
import { PeriodicSnapshots } from "./periodic-snapshots.ts";
import { recover } from "./recovery.ts";
import { loadTip, saveTip } from "./snapshots.ts";
import { derive, followRewind, type Stores } from "./stores.ts";

const MAX_WAYPOINTS = 1000;

export interface StorageOptions extends ExportOptions {
  readonly streams: readonly StreamSpec[];
  readonly isBuffered: boolean;
  readonly snapshotInterval: number;
  readonly retention: Retention | null;
  /** Whether each block must survive a power cut before anyone hears of it. */
  readonly syncsEachBlock: boolean;
  /** Without it, history keeps everything. */
  readonly thrift?: Thrift;
}

interface Surroundings {
  readonly pool: SignerPool;
  readonly log: Logger;
  /** Where the state goes if a block cannot be finished. */
  readonly dumpFolder?: string;
  readonly membership?: Membership;
  readonly signal?: AbortSignal | undefined;
}

/** A pipeline whose blocks are kept in a data directory. */
export class StoredChain {
  readonly pipeline: Pipeline;
  readonly exports = new Exports();
  /** Called between blocks, once a block is durable. */
  onNews: (news: News) => void = () => {};
  readonly #stores: Stores;
  readonly #options: StorageOptions;
  readonly #releases: Releases;
  readonly #waypoints = new Map<number, Waypoint>();
  #lastWaypointId = 0;
  #lastCheckpoint = { wallTime: 0, hour: 0 };

  private constructor(
    stores: Stores,
    pipeline: Pipeline,
    options: StorageOptions,
    releases: Releases,
  ) {
    this.#stores = stores;
    this.pipeline = pipeline;
    this.#options = options;
    this.#releases = releases;
    pipeline.addReader((result, signers) => this.#commit(result, signers));
  }

  static open(
    dir: DataDir,
    genesis: Genesis,
    options: StorageOptions,
    { pool, log, dumpFolder = dir.path, membership, signal }: Surroundings,
  ): Promise<StoredChain> {
    const releases = new Releases();
    return releases.unlessOpened(async () => {
      const blocks = releases.hold(await BlockLog.open(dir.blockLogFolder));
      const history = releases.hold(await History.open(dir.historyFolder, options.thrift));
      const outputs = releases.hold(new Outputs(dir.dataFolder, dir.outputMarksFile));
      const queue = await openQueue(dir, blocks, options);
      if (queue) releases.hold(queue);
      const stores = {
        queue,
        signal,
        dir,
        blocks,
        history,
        outputs,
        snapshots: releases.hold(new PeriodicSnapshots(log)),
        log,
        snapshotInterval: options.snapshotInterval,
      };
      const pipeline = await recover(stores, genesis, pool, dumpFolder);

      await history.forgetUndo();
      removeFolder(dir.waypointFolder);
      releases.add(() => removeFolder(dir.waypointFolder));
      outputs.start(options.streams, pipeline.head.height, options.isBuffered);
      const chain = new StoredChain(stores, pipeline, options, releases);
      const finalHeight = (): number => chain.#finalHeight;
      await releases.hold(chain.exports).start(options, { ...stores, membership, finalHeight });
      await chain.#checkpoint();
      return chain;
    });
  }

  get history(): History {
    return this.#stores.history;
  }

  get blocks(): Pick<BlockLog, "at" | "extent"> {
    return this.#stores.blocks;
  }

  get snapshots(): StoredSnapshot[] {
    return listSnapshots(this.#stores.dir.dataFolder);
  }

  get readerHeights(): Record<string, number | null> {
    const { blocks, history, outputs } = this.#stores;
    return {
      log: blocks.extent.head,
      history: history.wholeHeight,
      files: outputs.wholeHeight,
      ...this.exports.heights,
    };
  }

  /** False while history or an output file still works on a crowded block. */
  get isCaughtUp(): boolean {
    const { history, outputs } = this.#stores;
    return history.wholeHeight === history.height && !outputs.isBehind;
  }

  /** Gives the id to revert to. No block may be under way. */
  async save(): Promise<number> {
    if (this.#waypoints.size === MAX_WAYPOINTS) {
      const remedy = "Revert to an early one, which frees those after it.";
      throw new InputError("tooLarge", `There are ${MAX_WAYPOINTS} snapshots already. ${remedy}`);
    }
    const { history, outputs } = this.#stores;
    const id = ++this.#lastWaypointId;
    await this.pipeline.gate.change(async () => {
      await history.catchUp();
      history.keepsUndo = true;
      await this.#checkpoint();
      saveTip(this.#waypointFile(id), this.pipeline);
      this.#waypoints.set(id, { height: this.pipeline.head.height, outputs: outputs.mark() });
    });
    return id;
  }

  /** `onReverted` runs before any query sees the earlier chain. No block may be under way. */
  async revert(id: number, onReverted: () => void): Promise<void> {
    const waypoint = this.#waypoints.get(id);
    if (!waypoint) throw new InputError("badShape", `id: there is no snapshot ${id}`);
    const tip = loadTip(this.#waypointFile(id));
    await this.pipeline.gate.change(async () => {
      // A queue that a power cut took back to the waypoint would see nothing to void.
      await this.#stores.queue?.sync();
      await this.#stores.blocks.beginRewind(waypoint);
      await followRewind(this.#stores);
      Object.assign(this.pipeline, tip);
      for (const later of [...this.#waypoints.keys()].filter((other) => other > id)) {
        this.#waypoints.delete(later);
        removeFolder(this.#waypointFile(later));
      }
      onReverted();
    });
  }

  /** After a halt it writes nothing more: the next start recovers from the log. */
  async close(): Promise<void> {
    const { gate } = this.pipeline;
    this.#stores.history.keepsUndo = false;
    if (await gate.isSound()) {
      this.#waypoints.clear();
      this.#releases.add(() => gate.change(() => this.#checkpoint()));
    }
    await this.#releases.close();
  }

  async #commit(result: BlockResult, signers: BlockSigners): Promise<void> {
    const { blocks, outputs, snapshotInterval } = this.#stores;
    // History makes its records while the log waits for the disk.
    const logged = blocks.append({ ...result, signers }, this.#options.syncsEachBlock);
    const [news] = await Promise.all([derive(this.#stores, this.pipeline, result, logged), logged]);
    const { wallTime, hour } = this.#lastCheckpoint;
    const isLate = Math.abs(Date.now() - wallTime) >= MINUTE;
    const isNewHour = this.#options.retention !== null && this.#hour !== hour;
    const isDue = isLate || isNewHour || result.block.height % snapshotInterval === 0;
    if (isDue && !outputs.isBehind) await this.#checkpoint();
    if (news) this.onNews(news);
  }

  /** Makes every store safe up to here, so that no restart needs what came before the snapshots. */
  async #checkpoint(): Promise<void> {
    const { dir, blocks, history, outputs, log } = this.#stores;
    const { retention } = this.#options;
    this.#lastCheckpoint = { wallTime: Date.now(), hour: this.#hour };
    await blocks.sync();
    await history.sync();
    await this.#stores.queue?.sync();
    outputs.mark();
    // After a revert, or for history's backlog, a restart would need what is older.
    if (history.keepsUndo || history.wholeHeight < history.height) return;
    outputs.dropOldBlockFiles();
    if (!retention) return;

    const { time } = this.pipeline.state;
    const removed = prune(dir.dataFolder, retention, time, this.exports.keepsAfter);
    if (removed.length > 0) log.info({ files: removed.length }, "removed old files");
    if (!removed.some((file) => file.startsWith(SNAPSHOT_FOLDER))) return;
    await blocks.dropThrough(listSnapshots(dir.dataFolder)[0]?.height ?? 0);
  }

  /** The last block that is in the output files, and that no revert can take back. */
  get #finalHeight(): number {
    const [earliest] = this.#waypoints.values();
    return earliest?.height ?? this.#stores.outputs.height ?? 0;
  }

  get #hour(): number {
    return Math.floor(this.pipeline.state.time / HOUR);
  }

  #waypointFile(id: number): string {
    return join(this.#stores.dir.waypointFolder, `${id}.rmp`);
  }
}
