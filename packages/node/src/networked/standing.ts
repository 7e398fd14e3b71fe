import type { BlockSync, PeerNetwork } from "@hl-replica/network";
import type { Meter } from "@hl-replica/rpc";
import type { Pipeline } from "../pipeline.ts";
import type { Driver } from "./driver.ts";

export interface StandingParts {
  readonly pipeline: Pipeline;
  readonly driver: Driver;
  readonly sync: BlockSync;
  readonly network: PeerNetwork;
  readonly isValidator: boolean;
}

interface Description {
  readonly epoch: number;
  readonly round: number;
  readonly isVoting: boolean;
  readonly peers: number;
  readonly lag: number;
}

/** Where a node stands in its network, for `/health` and `/metrics`. */
export class Standing {
  readonly mode: "validator" | "nonValidator";
  readonly #parts: StandingParts;

  constructor(parts: StandingParts) {
    this.#parts = parts;
    this.mode = parts.isValidator ? "validator" : "nonValidator";
  }

  describe(): Description {
    const { pipeline, driver, sync, network } = this.#parts;
    const { tip, round } = driver.replica;
    return {
      epoch: tip.epoch.number,
      round: round ?? tip.block.round,
      isVoting: driver.isVoting,
      peers: network.peers.size,
      lag: sync.lag + driver.height - pipeline.head.height,
    };
  }

  measure(meter: Meter): void {
    const { driver } = this.#parts;
    meter.gauge("peers", "Open links", () => this.describe().peers);
    meter.gauge("behind_blocks", "Behind the peers, by their word", () => this.describe().lag);
    meter.gauge("consensus_epoch", "Changes of the validator set", () => this.describe().epoch);
    meter.gauge("consensus_round", "The current round", () => this.describe().round);
    meter.gauge("consensus_voting", "1 if this node votes", () => driver.isVoting);
    meter.gauge("mempool_bundles", "Bundles in the mempool", () => driver.replica.mempool.size);
    const timeouts = meter.counter("consensus_timeouts_total", "Rounds that timed out here");
    driver.listen(({ type }) => type === "timedOut" && timeouts.inc());
  }
}
