import { statSync } from "node:fs";
import { type Hex, type Millis, SECOND } from "@hl-replica/protocol";
import type { Meter, Mode, Vitals } from "@hl-replica/rpc";
import type { StoredChain } from "../chain/stored-chain.ts";
import type { Pipeline } from "../pipeline.ts";
import { Pulse } from "./pulse.ts";

interface Finished {
  readonly height: number;
  readonly appHash: Hex;
  /** The block's time, less what `advanceTime` has added. */
  readonly wallTime: Millis;
}

/** The health and the metrics of a node that executes blocks. */
export class ChainMonitor {
  readonly #chain: StoredChain;
  readonly #pulse = new Pulse();
  #finished: Finished;
  #waitingActions = 0;

  constructor(chain: StoredChain) {
    this.#chain = chain;
    this.#finished = finishedIn(chain.pipeline);
    chain.pipeline.addReader(() => this.noteHead());
  }

  /** Once the pipeline's head is durable. */
  noteHead(): void {
    this.#finished = finishedIn(this.#chain.pipeline);
    this.#pulse.beat();
  }

  /** Counts the action until its block is there. */
  whileWaiting<Receipt>(receipt: Promise<Receipt>): Promise<Receipt> {
    this.#waitingActions++;
    return receipt.finally(() => this.#waitingActions--);
  }

  vitals(mode: Mode): Vitals {
    const { height, appHash, wallTime } = this.#finished;
    // A devnet is its own clock: a block that it has just made is current, whatever time it bears.
    const age = mode === "devnet" ? 0 : Date.now() - wallTime;
    const lag = this.#pulse.lag(height === 0 ? null : age);
    return { height, appHash, lag, details: this.#chain.exports.describe() };
  }

  measure(meter: Meter): void {
    const chain = this.#chain;
    measureBlocks(meter, chain.pipeline);
    chain.exports.measure(meter);
    meter.gauge("waiting_actions", "Actions whose senders wait for a block", () => {
      return this.#waitingActions;
    });
    meter.gauges("reader_height", "The last block that a reader has whole", "reader", () => {
      return chain.readerHeights;
    });
    meter.gauge("snapshot_height", "The newest snapshot on disk", () => {
      return chain.snapshots.at(-1)?.height ?? null;
    });
    meter.gauge("snapshot_size_bytes", "Its size", () => {
      const path = chain.snapshots.at(-1)?.path;
      return path ? (statSync(path, { throwIfNoEntry: false })?.size ?? null) : null;
    });
  }
}

function finishedIn({ head: { height, appHash }, state }: Pipeline): Finished {
  return { height, appHash, wallTime: state.time - state.clockLead };
}

function measureBlocks(meter: Meter, pipeline: Pipeline): void {
  const blocks = meter.counter("blocks_total", "Blocks executed while serving");
  const durations = meter.seconds("block_duration_seconds", "Time to execute and store a block");
  const actions = meter.counter("actions_total", "Actions executed", "status");
  const fills = meter.counter("fills_total", "Fills, of which a trade has two");
  const evmBlocks = meter.counter("evm_blocks_total", "EVM blocks made");
  pipeline.addReader((result) => {
    const counts = { ok: 0, err: 0 };
    for (const bundle of result.responses) for (const { res } of bundle) counts[res.status]++;
    actions.inc({ status: "ok" }, counts.ok);
    actions.inc({ status: "err" }, counts.err);
    blocks.inc();
    fills.inc(result.fills.length);
    evmBlocks.inc(result.evmBlocks.length);
    durations.observe((performance.now() - pipeline.blockBegunAt) / SECOND);
  });
}
