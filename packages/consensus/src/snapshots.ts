// A snapshot is believed because a quorum has signed the hashes of its chunks.
import type { Hex } from "@hl-replica/protocol";
import * as wire from "./bincode.ts";
import { blockHash, header, keccak, MAX_VALIDATORS, remembered, signed } from "./blocks.ts";
import { areDistinct, checkSigned, namesOf } from "./certificates.ts";
import type { Epoch } from "./chain-tip.ts";
import { demand } from "./faults.ts";
import type { Domain } from "./signing.ts";

/** With chunks of 1 MiB, a snapshot may have 128 GiB. */
const MAX_CHUNKS = 131_072;
export const MAX_CHUNK_BYTES = 1024 * 1024;

const file = {
  bytes: wire.uint,
  chunkBytes: wire.upTo(MAX_CHUNK_BYTES),
  /** SHA-256. */
  chunkHashes: wire.list(wire.hash, MAX_CHUNKS),
};
const manifest = wire.struct({ height: wire.uint, blockHash: wire.hash, ...file });
export type Manifest = wire.ValueOf<typeof manifest>;

export const certifiedSnapshot = wire.struct({
  manifest,
  /** Of the block that the state follows. */
  header,
  signatures: wire.list(signed, MAX_VALIDATORS),
});
export type CertifiedSnapshot = wire.ValueOf<typeof certifiedSnapshot>;

export const manifestHash: (of: Manifest) => Hex = remembered((of) =>
  keccak(wire.encode(manifest, of)),
);

/** The epoch of the block after it, whose validators sign it. */
export function signingEpoch({ header }: Pick<CertifiedSnapshot, "header">): number {
  return header.nextSet ? header.epoch + 1 : header.epoch;
}

export function checkSnapshot(domain: Domain, epoch: Epoch, snapshot: CertifiedSnapshot): void {
  const { manifest, header, signatures } = snapshot;
  const isItsBlock = blockHash(header) === manifest.blockHash && header.height === manifest.height;
  demand(isItsBlock, "Malformed", "a snapshot comes with another block's header");
  demand(signingEpoch(snapshot) === epoch.number, "WrongEpoch");
  const signers = namesOf(signatures);
  demand(areDistinct(signers) && epoch.set.isQuorum(signers), "SnapshotNoQuorum");
  checkSigned(
    domain,
    epoch,
    { type: "snapshot", manifestHash: manifestHash(manifest) },
    signatures,
  );
}
