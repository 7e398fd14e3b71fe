import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { relative } from "node:path";
import { InputError, type Millis } from "@hl-replica/protocol";
import {
  type Archive,
  type ArchiveIndex,
  type ArchivePlace,
  BlockLines,
  type BlockLog,
  type DataDir,
  fileBytes,
  listSnapshots,
  runName,
  type StoredSnapshot,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import type { Delivery } from "./courier.ts";

export interface ArchiveOptions extends ArchivePlace {
  readonly interval: Millis;
}

/** What a node of a network adds, so that a replica need not trust the bucket. */
export interface Proofs {
  uploadBlocks(archive: Archive, first: number, last: number): Promise<void>;
  /** Of the snapshots that a quorum has signed. */
  certifiedHeights(): number[];
  /** False if the archive lacks that snapshot. */
  uploadCertificate(archive: Archive, height: number): Promise<boolean>;
}

export interface ArchivedChain {
  readonly id: string;
  readonly dir: DataDir;
  readonly blocks: Pick<BlockLog, "at" | "extent">;
  readonly proofs: Proofs | null;
  /** The last block that is in `replica_cmds`, and that no revert can take back. */
  finalHeight(): number;
}

/** Copies blocks and snapshots to a bucket, one object a step. The bucket's index says how far it is. */
export class Archiver implements Delivery {
  height: number | null = null;
  /** Retention must keep the blocks and snapshots after this height. */
  keepsAfter = 0;
  readonly #archive: Archive;
  readonly #chain: ArchivedChain;
  readonly #interval: Millis;
  readonly #log: Logger;
  readonly #lines: BlockLines;
  /** A folder of its own, so that nothing is overwritten after a crash or by a second node. */
  #run = newRunName();
  /** The first height of the run's newest file. */
  #newestFile = 0;
  /** Null when the bucket must be asked. */
  #index: ArchiveIndex | null = null;
  #isChecked = false;
  #dueAt: Millis = 0;
  #isDue = false;
  /** Blocks after it wait. */
  #goal = 0;
  #triedCertificate = 0;

  constructor(archive: Archive, chain: ArchivedChain, interval: Millis, log: Logger) {
    this.#archive = archive;
    this.#chain = chain;
    this.#interval = interval;
    this.#log = log;
    this.#lines = new BlockLines(chain.dir.dataFolder);
  }

  async step(isLastCall: boolean): Promise<boolean> {
    try {
      const index = await this.#currentIndex();
      const final = this.#chain.finalHeight();
      // Another node has taken it further.
      if (index.height > final) return false;
      this.#accept(index);
      const added = await this.#addNext(index, final, isLastCall);
      if (!added) return false;
      this.#index = { ...index, ...added };
      await this.#archive.writeIndex(this.#index);
      this.#accept(this.#index);
      return true;
    } catch (error) {
      this.#index = null;
      throw error;
    }
  }

  close(): void {
    this.#archive.close();
  }

  async #currentIndex(): Promise<ArchiveIndex> {
    if (this.#index && performance.now() < this.#dueAt) return this.#index;
    const { id, dir } = this.#chain;
    this.#index =
      (await this.#archive.readIndex(id)) ?? (await this.#archive.create(id, await genesisIn(dir)));
    this.#isChecked = false;
    this.#triedCertificate = 0;
    this.#dueAt = performance.now() + this.#interval;
    this.#isDue = true;
    return this.#index;
  }

  #accept({ height, lastBlock, snapshotHeight }: ArchiveIndex): void {
    const own = this.#isChecked ? null : this.#identify(height);
    if (own !== null && lastBlock !== null && own !== lastBlock) {
      const cause = `${this.#archive.urlOf()} has another block ${height} than this node`;
      throw new InputError("badShape", `${cause}. Name another prefix.`);
    }
    this.#isChecked = true;
    this.height = height;
    this.keepsAfter = Math.min(height, snapshotHeight);
  }

  /** Gives what has changed, or null if nothing is due. */
  async #addNext(
    index: ArchiveIndex,
    final: number,
    isLastCall: boolean,
  ): Promise<Partial<ArchiveIndex> | null> {
    const snapshot = listSnapshots(this.#chain.dir.dataFolder).find(
      ({ height }) => height > index.snapshotHeight && height <= final,
    );
    // It moves only once it is reached, so that another try writes the same objects. Otherwise a
    // request that was given up could arrive late, and put fewer blocks in the place of more.
    if (index.height >= this.#goal) {
      this.#goal = this.#isDue || isLastCall ? final : (snapshot?.height ?? 0);
      this.#isDue = false;
    }
    const goal = this.#goal;
    if (isLastCall && index.height < goal) return this.#addBlocks(index, goal);
    const certified = await this.#addCertificate(index);
    if (certified) return certified;
    if (snapshot && snapshot.height <= index.height) return this.#addSnapshot(snapshot);
    return index.height < goal ? this.#addBlocks(index, goal) : null;
  }

  async #addBlocks(index: ArchiveIndex, goal: number): Promise<Partial<ArchiveIndex>> {
    const from = index.height + 1;
    const run = await this.#lines.find(from, goal);
    const { first = goal + 1, last = goal } = run ?? {};
    if (run) {
      // A second node has set the index back. To `replay`, a file ends where its run's next begins.
      if (first < this.#newestFile) this.#run = newRunName();
      this.#newestFile = first;
      const path = `replica_cmds/${this.#run}/${run.date}/${first}.gz`;
      await this.#archive.uploadPacked(path, run.bytes());
      await this.#chain.proofs?.uploadBlocks(this.#archive, first, last);
      this.#log.info({ from: first, to: last }, "archived blocks");
    }
    if (first > from && index.height > 0)
      this.#log.error({ from, to: first - 1 }, "the archive lacks these blocks: they are not kept");
    return {
      firstHeight: index.firstHeight || first,
      height: last,
      lastBlock: this.#identify(last),
    };
  }

  async #addSnapshot({ height, path: file }: StoredSnapshot): Promise<Partial<ArchiveIndex>> {
    const path = relative(this.#chain.dir.dataFolder, file).replaceAll("\\", "/");
    const { size } = await stat(file);
    const isThere = (await this.#archive.find(path))?.size === size;
    if (!isThere) await this.#archive.upload(path, fileBytes(file));
    this.#log.info({ height, bytes: size }, "archived a snapshot");
    return { snapshotHeight: height };
  }

  async #addCertificate(index: ArchiveIndex): Promise<Partial<ArchiveIndex> | null> {
    const { proofs } = this.#chain;
    const archived = proofs?.certifiedHeights().filter((height) => height <= index.snapshotHeight);
    const height = archived?.reduce((a, b) => Math.max(a, b), 0) ?? 0;
    if (height <= Math.max(index.certifiedHeight, this.#triedCertificate)) return null;
    this.#triedCertificate = height;
    const isAdded = await proofs?.uploadCertificate(this.#archive, height);
    return isAdded ? { certifiedHeight: height } : null;
  }

  /** Null if the log no longer has the block. */
  #identify(height: number): string | null {
    const { blocks } = this.#chain;
    if (height <= blocks.extent.base) return null;
    const { block, appHash } = blocks.at(height);
    return `${block.time} ${appHash}`;
  }
}

function newRunName(): string {
  return `${runName(new Date())}-${randomBytes(4).toString("hex")}`;
}

/** A follower that began at a snapshot has none. */
async function genesisIn({ genesisFile }: DataDir): Promise<Buffer | null> {
  return existsSync(genesisFile) ? readFile(genesisFile) : null;
}
