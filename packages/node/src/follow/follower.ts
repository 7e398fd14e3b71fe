import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { InputError, type Millis, type RecordedBlock, SECOND } from "@hl-replica/protocol";
import type { Meter, Vitals } from "@hl-replica/rpc";
import type { Logger } from "pino";
import { ChainBackend } from "../chain/chain-backend.ts";
import type { StoredChain } from "../chain/stored-chain.ts";
import { Parity } from "../parity/parity.ts";
import type { ParityReport } from "../parity/report.ts";
import { withSigners } from "../signers/lookahead.ts";
import type { SignerPool } from "../signers/pool.ts";
import type { ReplicaTail } from "./replica-tail.ts";
import { RunningParity } from "./running-parity.ts";

const POLL_PAUSE: Millis = 10;
const STALL_TIME: Millis = 10 * SECOND;

interface Surroundings {
  readonly tail: ReplicaTail;
  readonly pool: SignerPool;
  readonly realign: boolean;
  readonly log: Logger;
}

/** Executes another node's blocks as they are written, and serves the state that they give. */
export class Follower extends ChainBackend {
  readonly mode = "follow";
  readonly control = null;
  readonly #parity: Parity;
  readonly #rates = new RunningParity();
  readonly #surroundings: Surroundings;
  #isStopped = false;

  constructor(chain: StoredChain, surroundings: Surroundings) {
    super(chain, null, surroundings.log);
    this.#surroundings = surroundings;
    this.#parity = new Parity(chain.pipeline, { realign: surroundings.realign });
  }

  report(): ParityReport {
    return this.#parity.report();
  }

  override vitals(): Vitals {
    const vitals = super.vitals();
    const parity = this.#rates.describe(this.#parity.totals);
    return { ...vitals, details: { parity, ...vitals.details } };
  }

  override measure(meter: Meter): void {
    super.measure(meter);
    meter.gauges("parity_actions", "Actions compared with their record", "verdict", () => {
      const { matched, mismatched, unsupported } = this.#parity.totals;
      return { matched, mismatched, unsupported };
    });
  }

  /** Resolves once `stop` has been called. */
  async run(): Promise<void> {
    const { pipeline } = this.chain;
    let warnAt = performance.now() + STALL_TIME;
    while (!this.#isStopped) {
      const { height } = pipeline.head;
      await this.#drain();
      if (pipeline.head.height > height) warnAt = performance.now() + STALL_TIME;
      if (performance.now() >= warnAt) {
        warnAt = Infinity;
        const warning = "no new block: answers are growing stale. Is the followed node running?";
        this.#surroundings.log.warn({ height }, warning);
      }
      await sleep(POLL_PAUSE);
    }
  }

  stop(): void {
    this.#isStopped = true;
  }

  async #drain(): Promise<void> {
    const { pool, log } = this.#surroundings;
    const { chain } = this.chain.pipeline.state;
    const parity = this.#parity;
    for await (const [recorded, signers] of withSigners(this.#newBlocks(), pool, chain)) {
      const hadDiverged = parity.totals.mismatched > 0;
      pool.learn(await parity.apply(recorded, signers));
      this.#rates.afterBlock(parity.totals);
      if (!hadDiverged && parity.totals.mismatched > 0)
        log.warn(parity.totals.firstDivergence, "first response that differs from the record");
      if (this.#isStopped) return;
      // Requests are answered while a backlog is worked off.
      await nextTurn();
    }
  }

  async *#newBlocks(): AsyncGenerator<RecordedBlock> {
    let { height, time } = this.chain.pipeline.head;
    for await (const recorded of this.#surroundings.tail.available()) {
      const { block, place } = recorded;
      if (block.height > height) {
        ({ height, time } = block);
        yield recorded;
      } else if (block.time !== time) {
        const cause = `block ${height} is not the one that this node's state follows`;
        throw new InputError("badShape", `${place}: ${cause}. Are two chains mixed?`);
      }
    }
  }
}
