import {
  certifiedSnapshot,
  clientBlock,
  MAX_CHUNK_BYTES,
  MAX_TX_BYTES,
  message,
  tx,
  wire,
} from "@hl-replica/consensus";

/** It covers every packet, and the consensus structures inside them. */
export const PROTOCOL_VERSION = 1;
export const MAX_RANGE_BLOCKS = 100;
export const MAX_SHARED_ADDRESSES = 128;
/** As a distance, it means that no validator is in reach. */
export const MAX_HOPS = 16;

const { bytes, hash, list, option, signature, struct, text, uint, upTo, variants } = wire;
const ip = text(45);
const port = upTo(65_535);
const hops = upTo(MAX_HOPS);

export const hello = struct({
  /** First, so that every release can read it. */
  version: uint,
  chainId: hash,
  /** Random for each process, which so knows when it has dialled itself. */
  nodeId: hash,
  /** Random for each link. */
  challenge: hash,
  signer: option(wire.address),
  /** Where others may dial this node. Port 0 asks not to be passed on. */
  publicIp: option(ip),
  port,
});
export type Hello = wire.ValueOf<typeof hello>;

export const linkProof = option(signature);

const status = struct({
  /** It can serve the blocks after `base`, up to `height`. */
  base: uint,
  height: uint,
  /** Of its newest snapshot that a quorum has signed, or 0. */
  snapshotHeight: uint,
  /** How many links away the nearest validator is. */
  hops,
});
export type Status = wire.ValueOf<typeof status>;

const request = variants({
  blocks: { first: uint, last: uint },
  /** Null asks for the newest. */
  snapshot: { height: option(uint) },
  handovers: { firstEpoch: uint },
  chunk: { height: uint, index: uint },
});
export type Request = wire.ValueOf<typeof request>;

const reply = variants({
  blocks: { blocks: list(clientBlock, MAX_RANGE_BLOCKS) },
  snapshot: { snapshot: option(certifiedSnapshot) },
  /** Without their bundles. */
  handovers: { blocks: list(clientBlock, MAX_RANGE_BLOCKS) },
  chunk: { bytes: option(bytes(MAX_CHUNK_BYTES)) },
});
export type Reply = wire.ValueOf<typeof reply>;

const sharedAddress = struct({ ip, port, isValidator: wire.bool });
export type SharedAddress = wire.ValueOf<typeof sharedAddress>;

export const packet = variants({
  status: { status },
  goodbye: { reason: text(64) },
  addresses: { addresses: list(sharedAddress, MAX_SHARED_ADDRESSES) },
  request: { id: uint, request },
  reply: { id: uint, reply },
  subscribe: { isOn: wire.bool },
  block: { block: clientBlock },
  consensus: { message },
  /** On their way to a broadcaster, and then to a validator. */
  actions: { hopsLeft: hops, body: bytes(MAX_TX_BYTES) },
  tx: { hopsLeft: hops, tx },
  /** For the newest snapshot of the sender. It counts where the receiver has the same. */
  snapshotVote: { signature },
});
export type Packet = wire.ValueOf<typeof packet>;
