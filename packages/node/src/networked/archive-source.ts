// `--from-archive`. A bucket is believed no more than a peer: all is checked back to the genesis.
import {
  type ClientBlock,
  ConsensusError,
  checkClientBlock,
  checkHandover,
  checkSnapshot,
  type Domain,
  Effects,
  type Epoch,
  tipAfter,
  wire,
} from "@hl-replica/consensus";
import { chunkHash, type FetchedSnapshot, resumeTransfer } from "@hl-replica/network";
import { ChunkReader, InputError, type Millis, messageOf, SECOND } from "@hl-replica/protocol";
import {
  Archive,
  type ArchiveIndex,
  type ArchivePlace,
  type BucketObject,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import {
  archivedSnapshotPath,
  BLOCKS_FOLDER,
  blocksIn,
  blocksPathFrom,
  certificate,
  certificatePath,
} from "./archived-proofs.ts";
import type { ConsensusLog } from "./consensus-log.ts";
import type { Executor } from "./executor.ts";

const RETRIES = 6;
const STALL_TIME: Millis = 30 * SECOND;
const MAX_CERTIFICATE_BYTES = 256 * 1024 * 1024;
const LISTED_AT_ONCE = 1000;
/** They share a write to the consensus log. */
const BLOCKS_AT_ONCE = 32;

export interface SourceTerms {
  readonly chainId: string;
  readonly domain: Domain;
  readonly committed: ConsensusLog;
  readonly log: Logger;
  readonly signal: AbortSignal | undefined;
}

export class ArchiveSource {
  readonly #archive: Archive;
  readonly #terms: SourceTerms;

  private constructor(archive: Archive, terms: SourceTerms) {
    this.#archive = archive;
    this.#terms = terms;
  }

  static async open(place: ArchivePlace, terms: SourceTerms): Promise<ArchiveSource> {
    const { log, signal } = terms;
    const onRetry = (cause: string): void => log.warn({ cause }, "trying again");
    const options = { retries: RETRIES, stallMs: STALL_TIME, onRetry, signal };
    return new ArchiveSource(await Archive.open(place, options), terms);
  }

  async index(): Promise<ArchiveIndex> {
    const index = await this.#archive.readIndex(this.#terms.chainId);
    if (index) return index;
    const remedy = "Name the prefix that a node of the network has as its --archive.";
    throw new InputError("unreadable", `${this.#archive.urlOf()} holds no archive. ${remedy}`);
  }

  /** Into the folder, where what a former attempt left is used again. */
  async fetchSnapshot(height: number, folder: string): Promise<FetchedSnapshot> {
    const path = certificatePath(height);
    const bytes = await this.#archive.read(path, MAX_CERTIFICATE_BYTES);
    if (!bytes) throw this.#unusable(path, "it is missing");
    let fetched: FetchedSnapshot;
    try {
      fetched = wire.decode(certificate, bytes);
      this.#checkCertificate(fetched);
    } catch (error) {
      throw error instanceof ConsensusError ? this.#unusable(path, error.message) : error;
    }
    await this.#download(fetched, folder);
    return fetched;
  }

  /** Executes all that the archive has after the node's last block. Peers make up for a failure. */
  async catchUp(executor: Executor): Promise<void> {
    const { committed, log, signal } = this.#terms;
    const from = committed.height + 1;
    const batches = this.#checkedBatches();
    const giveUp = (error: unknown): null => {
      signal?.throwIfAborted();
      log.warn({ cause: messageOf(error) }, "cannot use the archive; going on from peers");
      return null;
    };
    try {
      for (;;) {
        signal?.throwIfAborted();
        const next = await batches.next().catch(giveUp);
        if (!next || next.done) break;
        const effects = new Effects();
        effects.committed.push(...next.value);
        await committed.write([effects]);
        await Promise.all(next.value.map((block) => executor.execute(block)));
      }
    } finally {
      await batches.return(undefined);
    }
    const to = committed.height;
    if (to >= from) log.info({ from, to }, "took blocks from the archive");
  }

  close(): void {
    this.#archive.close();
  }

  #checkCertificate({ snapshot, handovers }: FetchedSnapshot): void {
    const { domain, committed } = this.#terms;
    const follow = (epoch: Epoch, block: ClientBlock): Epoch => checkHandover(domain, epoch, block);
    checkSnapshot(domain, handovers.reduce(follow, committed.firstEpoch), snapshot);
  }

  async #download({ snapshot }: FetchedSnapshot, folder: string): Promise<void> {
    const { height, bytes, chunkBytes, chunkHashes } = snapshot.manifest;
    const path = archivedSnapshotPath(snapshot.header);
    const object = await this.#archive.find(path);
    if (object?.size !== bytes) throw this.#unusable(path, "it is missing, or not whole");
    const { file, held } = await resumeTransfer(folder, snapshot.manifest);
    const reader = new ChunkReader(this.#archive.bytesOf(object, held * chunkBytes));
    try {
      const progress = { from: object.name, height, bytes, chunks: chunkHashes.length, held };
      this.#terms.log.info(progress, "fetching a snapshot");
      for (let index = held; index < chunkHashes.length; index++) {
        const chunk = await reader.read(chunkBytes);
        if (chunkHash(chunk) !== chunkHashes[index])
          throw this.#unusable(path, `chunk ${index} is not the one that the validators signed`);
        await file.appendFile(chunk);
      }
      await file.sync();
    } finally {
      await file.close();
    }
  }

  /** Each batch must be committed before the next is asked for. The archive may grow meanwhile. */
  async *#checkedBatches(): AsyncGenerator<ClientBlock[]> {
    const { committed } = this.#terms;
    await this.index();
    for (let height = -1; committed.height > height; ) {
      ({ height } = committed);
      const terms = { after: blocksPathFrom(height + 1), limit: LISTED_AT_ONCE };
      let fault: unknown = null;
      // Objects can overlap, and a later one may have the blocks that an earlier one lacks.
      for (const object of await this.#archive.list(BLOCKS_FOLDER, terms)) {
        if (firstHeightOf(object) <= committed.height + 1) yield* this.#batchesIn(object);
        else fault = new InputError("missingBlocks", `it lacks block ${committed.height + 1}`);
      }
      if (fault && committed.height === height) throw fault;
    }
  }

  async *#batchesIn(object: BucketObject): AsyncGenerator<ClientBlock[]> {
    const { domain, committed } = this.#terms;
    let { tip } = committed;
    let batch: ClientBlock[] = [];
    try {
      for await (const block of blocksIn(this.#archive, object)) {
        if (block.header.height <= tip.block.height) continue;
        checkClientBlock(domain, tip, block);
        tip = tipAfter(tip, block.header);
        if (batch.push(block) < BLOCKS_AT_ONCE) continue;
        yield batch;
        batch = [];
      }
    } catch (error) {
      throw new InputError("unreadable", `${object.name}: ${messageOf(error)}`);
    }
    if (batch.length > 0) yield batch;
  }

  #unusable(path: string, cause: string): InputError {
    const remedy = "Wait for the next snapshot, or leave out --from-archive.";
    return new InputError("unreadable", `${this.#archive.urlOf(path)}: ${cause}. ${remedy}`);
  }
}

function firstHeightOf({ key }: BucketObject): number {
  return Number(/-from-(\d+)\.gz$/.exec(key)?.[1] ?? Infinity);
}
