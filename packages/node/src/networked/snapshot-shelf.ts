import { existsSync } from "node:fs";
import {
  blockHash,
  type CertifiedSnapshot,
  checkSnapshot,
  type Domain,
  type Header,
  type Key,
  type Manifest,
  manifestHash,
  signingEpoch,
} from "@hl-replica/consensus";
import {
  chunkingOf,
  isPeerFault,
  LinkError,
  type Packet,
  type Peer,
  type PeerNetwork,
  readChunk,
} from "@hl-replica/network";
import { type Address, isRecord, millisToTime } from "@hl-replica/protocol";
import { type DataDir, listSnapshots, snapshotPath } from "@hl-replica/storage";
import type { Logger } from "pino";
import type { ConsensusLog } from "./consensus-log.ts";

type SnapshotVote = Extract<Packet, { type: "snapshotVote" }>;

export interface ShelfParts {
  readonly dir: DataDir;
  readonly committed: ConsensusLog;
  readonly network: PeerNetwork;
  readonly domain: Domain;
  readonly key: Key | null;
  readonly log: Logger;
}

export function snapshotFile(dir: DataDir, { height, time }: Header): string {
  return snapshotPath(dir.dataFolder, { height, time: millisToTime(time) });
}

/** Gets a quorum's signatures for this node's snapshots, and offers those that have them. */
export class SnapshotShelf {
  readonly #parts: ShelfParts;
  /** Each signer's latest. */
  readonly #votes = new Map<Address, SnapshotVote>();
  #unsigned: { readonly header: Header; readonly manifest: Manifest } | null = null;
  /** Up to here every snapshot is signed, passed over, or known to differ. */
  #settledHeight: number;

  constructor(parts: ShelfParts) {
    this.#parts = parts;
    this.#settledHeight = this.newestHeight;
  }

  get newestHeight(): number {
    let newest = 0;
    for (const height of this.#parts.committed.snapshots.keys()) newest = Math.max(newest, height);
    return newest;
  }

  offer(height: number | null): CertifiedSnapshot | null {
    const snapshot = this.#parts.committed.snapshots.get(height ?? this.newestHeight);
    return snapshot && existsSync(snapshotFile(this.#parts.dir, snapshot.header)) ? snapshot : null;
  }

  chunk(height: number, index: number): Uint8Array | null {
    const snapshot = this.offer(height);
    if (!snapshot || index >= snapshot.manifest.chunkHashes.length) return null;
    return readChunk(snapshotFile(this.#parts.dir, snapshot.header), snapshot.manifest, index);
  }

  onVote(peer: Peer, vote: SnapshotVote): void {
    if (peer.signer && this.#parts.network.isValidator(peer)) this.#votes.set(peer.signer, vote);
  }

  /** One at a time. Votes are repeated until they add up, so none has to arrive. */
  async tend(): Promise<void> {
    const { committed, dir } = this.#parts;
    const onDisk = listSnapshots(dir.dataFolder).map(({ height }) => height);
    for (const height of committed.snapshots.keys())
      if (!onDisk.includes(height)) await committed.dropSnapshot(height);
    const open = onDisk.filter((height) => height > Math.max(this.#settledHeight, committed.base));
    const newest = open.at(-1);
    if (newest === undefined) return;
    try {
      await this.#collect(newest);
      await this.#copySignatures(open);
    } catch (error) {
      // Retention may remove a file at any moment.
      if (!isRecord(error) || error.code !== "ENOENT") throw error;
    }
  }

  async #collect(height: number): Promise<void> {
    const { committed, domain, key, network } = this.#parts;
    const { header, manifest } = await this.#describe(height);
    this.#unsigned = { header, manifest };
    const { set } = committed.epoch(signingEpoch({ header }));
    if (!key || !set.votingWith(key.address)) return;
    const statement = { type: "snapshot", manifestHash: manifestHash(manifest) } as const;
    const own: SnapshotVote = { type: "snapshotVote", signature: domain.sign(statement, key) };
    this.#votes.set(key.address, own);
    const signers = set.voters.map(({ signer }) => signer);
    network.sendTo(signers, own);

    const signatures = set.voters.flatMap(({ validator, signer }) => {
      const signature = this.#votes.get(signer)?.signature;
      return signature && domain.signerOf(statement, signature) === signer
        ? { validator, signature }
        : [];
    });
    if (set.isQuorum(signatures.map(({ validator }) => validator)))
      await this.#keep({ manifest, header, signatures });
  }

  async #copySignatures(heights: readonly number[]): Promise<void> {
    const { committed, domain, network, log } = this.#parts;
    for (const peer of network.sources) {
      const height = peer.status?.snapshotHeight ?? 0;
      if (height <= this.#settledHeight || !heights.includes(height)) continue;
      try {
        const { snapshot } = await peer.request({ type: "snapshot", height });
        if (!snapshot || height <= committed.base) continue;
        const { header, manifest } = await this.#describe(height);
        if (snapshot.header.height !== height) throw new LinkError("BadReply", "another snapshot");
        checkSnapshot(domain, committed.epoch(signingEpoch({ header })), snapshot);
        this.#settledHeight = height;
        if (manifestHash(manifest) === manifestHash(snapshot.manifest)) await this.#keep(snapshot);
        else log.warn({ height }, "a quorum has signed another snapshot than this node's");
      } catch (error) {
        if (!isPeerFault(error)) throw error;
        peer.close(error);
      }
    }
  }

  async #describe(height: number): Promise<{ header: Header; manifest: Manifest }> {
    if (this.#unsigned?.header.height === height) return this.#unsigned;
    const { header } = this.#parts.committed.at(height);
    const chunking = await chunkingOf(snapshotFile(this.#parts.dir, header));
    return { header, manifest: { height, blockHash: blockHash(header), ...chunking } };
  }

  async #keep(snapshot: CertifiedSnapshot): Promise<void> {
    this.#settledHeight = snapshot.header.height;
    await this.#parts.committed.keepSnapshot(snapshot);
    this.#parts.log.info({ height: snapshot.header.height }, "a quorum has signed a snapshot");
  }
}
