// A new node knows only the genesis. It follows the handovers from there, each proved by the set
// before, to learn whose signatures make a snapshot true.
import { appendFile, type FileHandle, mkdir, open, readdir, rm, truncate } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  type CertifiedSnapshot,
  type ClientBlock,
  checkHandover,
  checkSnapshot,
  type Domain,
  type Epoch,
  type Manifest,
  signingEpoch,
} from "@hl-replica/consensus";
import { type Millis, SECOND } from "@hl-replica/protocol";
import { isPeerFault, LinkError, type Log } from "./faults.ts";
import type { Peer } from "./peer.ts";
import type { PeerNetwork } from "./peer-network.ts";
import { Shunned } from "./shunned.ts";
import { chunkHash, readChunk } from "./snapshot-chunks.ts";

const POLL: Millis = 100;
const REPORT_INTERVAL: Millis = 5 * SECOND;

export interface SnapshotSyncTerms {
  readonly network: PeerNetwork;
  readonly domain: Domain;
  readonly firstEpoch: Epoch;
  /** For the transfer alone. What a former attempt left there is used again. */
  readonly folder: string;
  /** How long to wait for a first peer before starting from the genesis. */
  readonly patience: Millis;
  readonly log: Log;
  readonly signal?: AbortSignal | undefined;
}

export interface FetchedSnapshot {
  readonly snapshot: CertifiedSnapshot;
  /** One for each epoch before the snapshot's. */
  readonly handovers: readonly ClientBlock[];
}

export function transferFile(folder: string, height: number): string {
  return join(folder, `${height}.part`);
}

/** The transfer's file, open to append to, and how many good chunks a former attempt left in it. */
export async function resumeTransfer(
  folder: string,
  manifest: Manifest,
): Promise<{ file: FileHandle; held: number }> {
  const { height, bytes, chunkBytes, chunkHashes } = manifest;
  const path = transferFile(folder, height);
  if ((await begunHeight(folder)) !== height) await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { recursive: true });
  await appendFile(path, "");
  const bad = chunkHashes.findIndex(
    (hash, at) => chunkHash(readChunk(path, manifest, at)) !== hash,
  );
  const held = bad < 0 ? chunkHashes.length : bad;
  await truncate(path, Math.min(held * chunkBytes, bytes));
  return { file: await open(path, "a"), held };
}

async function begunHeight(folder: string): Promise<number | null> {
  const names = await readdir(folder).catch(() => []);
  const name = names.find((other) => /^\d{1,15}\.part$/.test(other));
  return name === undefined ? null : Number.parseInt(name, 10);
}

export class SnapshotSync {
  readonly #terms: SnapshotSyncTerms;
  readonly #shunned = new Shunned();
  readonly #handovers: ClientBlock[] = [];
  /** By number. */
  readonly #epochs: Epoch[];
  #reportAt: Millis = 0;

  constructor(terms: SnapshotSyncTerms) {
    this.#terms = terms;
    this.#epochs = [terms.firstEpoch];
  }

  /** Null if the node should start from the genesis. */
  async run(): Promise<FetchedSnapshot | null> {
    const { network, patience, folder, signal } = this.#terms;
    for (let waited = 0; ; waited += POLL) {
      const begun = await begunHeight(folder);
      if (begun === null && waited >= patience) return null;
      await sleep(POLL);
      signal?.throwIfAborted();
      const peers = this.#shunned.rank(network.sources.toSorted(byNewestSnapshot));
      const trusted = peers.filter((peer) => !this.#shunned.has(peer));
      // A non-validator without a block may itself be about to take a snapshot.
      const isGenesisEnough = trusted.some(
        (peer) => peer.status?.base === 0 && (peer.status.height > 0 || network.isValidator(peer)),
      );
      if (isGenesisEnough && !trusted.some(hasSnapshot)) return null;
      if (!peers.some(hasSnapshot)) this.#report({ peers: peers.length }, "waiting for a peer");

      // A transfer that was begun is finished, although a newer snapshot may have come since.
      for (const height of new Set([begun, null])) {
        for (const peer of peers.filter(hasSnapshot)) {
          const fetched = await this.#tryPeer(peer, height);
          if (fetched) return fetched;
        }
        if ((await begunHeight(folder)) !== begun || peers.some(isGone)) break;
      }
    }
  }

  async #tryPeer(peer: Peer, height: number | null): Promise<FetchedSnapshot | null> {
    const promised = height ?? peer.status?.snapshotHeight ?? 0;
    try {
      const { snapshot } = await peer.request({ type: "snapshot", height });
      if (!snapshot && height !== null) return null;
      if (!snapshot) throw new LinkError("BadReply", "it has no snapshot after all");
      // An old one is signed too, but no peer may keep the blocks that follow it.
      if (snapshot.header.height < promised)
        throw new LinkError("BadReply", `its snapshot is older than block ${promised}`);
      const epoch = await this.#epoch(peer, signingEpoch(snapshot));
      checkSnapshot(this.#terms.domain, epoch, snapshot);
      await this.#download(peer, snapshot.manifest);
      return { snapshot, handovers: this.#handovers.slice(0, epoch.number) };
    } catch (error) {
      if (!isPeerFault(error)) throw error;
      if (error.code !== "Closed") this.#shunned.add(peer);
      peer.close(error);
      return null;
    }
  }

  async #epoch(peer: Peer, number: number): Promise<Epoch> {
    let epoch = this.#epochs[Math.min(number, this.#handovers.length)] ?? this.#terms.firstEpoch;
    while (epoch.number < number) {
      const { blocks } = await peer.request({ type: "handovers", firstEpoch: epoch.number });
      if (blocks.length === 0) throw new LinkError("BadReply", `epoch ${epoch.number} has no end`);
      for (const block of blocks.slice(0, number - epoch.number)) {
        epoch = checkHandover(this.#terms.domain, epoch, block);
        this.#epochs.push(epoch);
        this.#handovers.push({ ...block, txs: [] });
      }
    }
    return epoch;
  }

  async #download(peer: Peer, manifest: Manifest): Promise<void> {
    const { folder, log } = this.#terms;
    const { height, bytes, chunkHashes } = manifest;
    const { file, held } = await resumeTransfer(folder, manifest);
    try {
      const progress = { peer: peer.name, height, bytes, chunks: chunkHashes.length };
      log.info({ ...progress, held }, "fetching a snapshot");
      for (let index = held; index < chunkHashes.length; index++) {
        this.#terms.signal?.throwIfAborted();
        const { bytes: chunk } = await peer.request({ type: "chunk", height, index });
        if (!chunk) throw new LinkError("BadReply", `it has no chunk ${index}`);
        if (chunkHash(chunk) !== chunkHashes[index])
          throw new LinkError("SnapshotChunkHash", `chunk ${index} of snapshot ${height}`);
        await file.appendFile(chunk);
        this.#report({ ...progress, held: index + 1 }, "snapshot progress");
      }
      await file.sync();
    } finally {
      await file.close();
    }
  }

  #report(fields: object, message: string): void {
    if (performance.now() < this.#reportAt) return;
    this.#reportAt = performance.now() + REPORT_INTERVAL;
    this.#terms.log.info(fields, message);
  }
}

function hasSnapshot({ status }: Peer): boolean {
  return status !== null && status.snapshotHeight > 0;
}

function isGone({ connection }: Peer): boolean {
  return !connection.isOpen;
}

function byNewestSnapshot(a: Peer, b: Peer): number {
  return (b.status?.snapshotHeight ?? 0) - (a.status?.snapshotHeight ?? 0);
}
