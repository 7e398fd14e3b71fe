// What a network adds to an archive: its blocks as peers send them, and snapshots' signatures.
import {
  type ClientBlock,
  certifiedSnapshot,
  clientBlock,
  type Header,
  signingEpoch,
  wire,
} from "@hl-replica/consensus";
import { ChunkReader, InputError, millisToTime } from "@hl-replica/protocol";
import { type Archive, type BucketObject, snapshotPath, unpack } from "@hl-replica/storage";
import type { Proofs } from "../exports/archiver.ts";
import type { ConsensusLog } from "./consensus-log.ts";

export const BLOCKS_FOLDER = "client_blocks/";
const MAX_EPOCHS = 1_000_000;
/** Twice what a frame between peers can hold. */
const MAX_BLOCK_BYTES = 16 * 1024 * 1024;
const LENGTH_BYTES = 4;

export const certificate = wire.struct({
  snapshot: certifiedSnapshot,
  /** One for each epoch before the snapshot's. */
  handovers: wire.list(clientBlock, MAX_EPOCHS),
});

export function certificatePath(height: number): string {
  return `certificates/${height}.bin`;
}

export function archivedSnapshotPath({ height, time }: Header): string {
  return snapshotPath("", { height, time: millisToTime(time) }).replaceAll("\\", "/");
}

/** A name begins with the last height, so a listing from here gives all that holds this block or later. */
export function blocksPathFrom(height: number): string {
  return BLOCKS_FOLDER + String(height).padStart(15, "0");
}

export function proofsIn(committed: ConsensusLog): Proofs {
  async function* framed(first: number, last: number): AsyncGenerator<Uint8Array> {
    for (let height = first; height <= last; height++) {
      const bytes = wire.encode(clientBlock, committed.at(height));
      const length = Buffer.alloc(LENGTH_BYTES);
      length.writeUInt32BE(bytes.length);
      yield Buffer.concat([length, bytes]);
    }
  }
  return {
    async uploadBlocks(archive, from, last) {
      const first = Math.max(from, committed.base + 1);
      const path = `${blocksPathFrom(last)}-from-${first}.gz`;
      if (first <= last) await archive.uploadPacked(path, framed(first, last));
    },
    certifiedHeights: () => [...committed.snapshots.keys()],
    async uploadCertificate(archive, height) {
      const snapshot = committed.snapshots.get(height);
      if (!snapshot) return false;
      const file = await archive.find(archivedSnapshotPath(snapshot.header));
      if (file?.size !== snapshot.manifest.bytes) return false;
      const epochs = Array.from({ length: signingEpoch(snapshot) }, (_, epoch) => epoch);
      const handovers = epochs.flatMap((epoch) => committed.handover(epoch) ?? []);
      await archive.write(
        certificatePath(height),
        wire.encode(certificate, { snapshot, handovers }),
      );
      return true;
    },
  };
}

/** They are not checked yet. */
export async function* blocksIn(
  archive: Archive,
  object: BucketObject,
): AsyncGenerator<ClientBlock> {
  const reader = new ChunkReader(unpack(object.name, archive.bytesOf(object)));
  try {
    for (;;) {
      const head = await reader.read(LENGTH_BYTES);
      if (head.length === 0) return;
      const length = head.length === LENGTH_BYTES ? head.readUInt32BE() : Infinity;
      if (length > MAX_BLOCK_BYTES) throw new InputError("badShape", "it is cut off or damaged");
      yield wire.decode(clientBlock, await reader.read(length));
    }
  } finally {
    await reader.close();
  }
}
