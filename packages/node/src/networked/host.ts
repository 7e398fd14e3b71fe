import { type ClientBlock, ConsensusError, clientBlock, wire } from "@hl-replica/consensus";
import {
  type BlockSync,
  type Host,
  LinkError,
  MAX_RANGE_BLOCKS,
  type Packet,
  type Peer,
  plainIp,
  type Reply,
  type Request,
} from "@hl-replica/network";
import type { Address } from "@hl-replica/protocol";
import type { Pipeline } from "../pipeline.ts";
import type { ConsensusLog } from "./consensus-log.ts";
import type { Driver } from "./driver.ts";
import type { Relay } from "./relay.ts";
import type { SnapshotShelf } from "./snapshot-shelf.ts";

/** A reply ends with the block that passes it, so it stays within a frame. */
const REPLY_BYTES = 1024 * 1024;

export interface HostParts {
  readonly committed: ConsensusLog;
  readonly pipeline: Pipeline;
  readonly driver: Driver;
  readonly sync: BlockSync;
  readonly relay: Relay;
  readonly shelf: SnapshotShelf;
  readonly sentryIps: readonly string[];
}

/** What peers meet while the node has no chain to show yet. */
export function startingHost({ tip, height }: ConsensusLog, sentryIps: readonly string[]): Host {
  const isValidator = (key: Address): boolean => tip.epoch.set.votingWith(key) !== undefined;
  return {
    status: () => ({ base: height, height, snapshotHeight: 0 }),
    isValidator,
    vet: (peer) => checkSentry(peer, sentryIps, isValidator),
    answer({ type }) {
      if (type === "snapshot") return { type, snapshot: null };
      return type === "chunk" ? { type, bytes: null } : { type, blocks: [] };
    },
    onPacket() {},
  };
}

/** The running node, as its peers see it. */
export class NodeHost implements Host {
  readonly #parts: HostParts;

  constructor(parts: HostParts) {
    this.#parts = parts;
  }

  status(): ReturnType<Host["status"]> {
    const { committed, shelf } = this.#parts;
    return { base: committed.base, height: committed.height, snapshotHeight: shelf.newestHeight };
  }

  isValidator(key: Address): boolean {
    return this.#parts.driver.replica.isValidator(key);
  }

  vet(peer: Peer): void {
    const { pipeline, sentryIps } = this.#parts;
    const { staking } = pipeline.state;
    checkSentry(peer, sentryIps, (key) => this.isValidator(key) || staking.isActiveKey(key));
    const { signer, ip } = peer;
    const nodeIp = signer && staking.votingWith(signer)?.profile.nodeIp;
    if (nodeIp && plainIp(nodeIp) !== ip)
      throw new ConsensusError("ValidatorIPMismatch", `${ip}, not ${nodeIp}`);
  }

  answer(request: Request): Reply {
    const { committed, shelf } = this.#parts;
    switch (request.type) {
      case "blocks": {
        const isKept = (height: number): boolean =>
          height > committed.base && height <= Math.min(request.last, committed.height);
        const read = (height: number): ClientBlock | null =>
          isKept(height) ? committed.at(height) : null;
        return { type: "blocks", blocks: runFrom(request.first, read) };
      }
      case "handovers": {
        const blocks = runFrom(request.firstEpoch, (epoch) => committed.handover(epoch));
        return { type: "handovers", blocks };
      }
      case "snapshot":
        return { type: "snapshot", snapshot: shelf.offer(request.height) };
      case "chunk":
        return { type: "chunk", bytes: shelf.chunk(request.height, request.index) };
    }
  }

  onPacket(peer: Peer, packet: Packet): void {
    const { driver, sync, relay, shelf } = this.#parts;
    if (packet.type === "status") sync.onStatus(peer);
    else if (packet.type === "block") sync.onStreamed(peer, packet.block);
    else if (packet.type === "actions" || packet.type === "tx") relay.receive(peer, packet);
    else if (packet.type === "snapshotVote") shelf.onVote(peer, packet);
    else if (packet.type === "consensus" && peer.signer && this.isValidator(peer.signer))
      driver.step({ type: "message", from: peer.signer, message: packet.message });
  }
}

function checkSentry(
  { dialled, signer, ip }: Peer,
  sentryIps: readonly string[],
  isValidator: (key: Address) => boolean,
): void {
  if (sentryIps.length === 0 || dialled || sentryIps.includes(ip)) return;
  if (!signer || !isValidator(signer)) throw new LinkError("NotSentry");
}

function runFrom(first: number, read: (at: number) => ClientBlock | null): ClientBlock[] {
  const blocks: ClientBlock[] = [];
  let bytes = 0;
  while (blocks.length < MAX_RANGE_BLOCKS && bytes < REPLY_BYTES) {
    const block = read(first + blocks.length);
    if (!block) break;
    blocks.push(block);
    bytes += wire.encode(clientBlock, block).length;
  }
  return blocks;
}
