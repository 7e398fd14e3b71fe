export { type Endpoint, GOSSIP_PORT, isLoopback, nameOf } from "./address-book.ts";
export { BlockSync, type Follower } from "./block-sync.ts";
export { plainIp } from "./connection.ts";
export { isPeerFault, LINK_FAULTS, LinkError } from "./faults.ts";
export { MAX_HOPS, MAX_RANGE_BLOCKS, type Packet, type Reply, type Request } from "./packets.ts";
export type { Peer } from "./peer.ts";
export { type Gossip, type Host, PeerNetwork } from "./peer-network.ts";
export { chunkHash, chunkingOf, readChunk } from "./snapshot-chunks.ts";
export {
  type FetchedSnapshot,
  resumeTransfer,
  SnapshotSync,
  type SnapshotSyncTerms,
  transferFile,
} from "./snapshot-sync.ts";
