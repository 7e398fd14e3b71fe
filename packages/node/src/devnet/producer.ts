import { setImmediate as nextTurn } from "node:timers/promises";
import { CURRENT_HARDFORK } from "@hl-replica/engine";
import {
  type ActionResult,
  type Address,
  type Block,
  InputError,
  type Millis,
  millisToTime,
  type SignedAction,
  sealBundle,
} from "@hl-replica/protocol";
import type { Pipeline } from "../pipeline.ts";
import type { SignerPool } from "../signers/pool.ts";
import { VALIDATOR } from "./validator.ts";

export const MAX_WAITING_ACTIONS = 10_000;
export const MAX_BLOCK_ACTIONS = 1000;
/** Keeps a block's line, responses included, within the limit of the reader that replays it. */
export const MAX_BLOCK_BYTES = 16 * 1024 * 1024;
export const MAX_WAITING_BYTES = 8 * MAX_BLOCK_BYTES;

export interface Receipt extends ActionResult {
  readonly height: number;
  readonly signer: Address | null;
}

interface Waiting {
  readonly signed: SignedAction;
  readonly bytes: number;
  resolve(receipt: Receipt): void;
  reject(error: unknown): void;
}

export interface ProducerOptions {
  readonly pipeline: Pipeline;
  readonly pool: Pick<SignerPool, "recover">;
  readonly clock: () => Millis;
  /** Called once, if a block cannot be finished. No block is made after it. */
  readonly onHalt: (error: unknown) => void;
}

/** The devnet's block source. It makes a block as soon as an action waits, and none while idle. */
export class Producer {
  readonly #options: ProducerOptions;
  readonly #waiting: Waiting[] = [];
  #waitingBytes = 0;
  #running: Promise<void> | null = null;
  #isStopped = false;

  constructor(options: ProducerOptions) {
    this.#options = options;
  }

  /** Resolves once every reader, the block log included, has taken the action's block. */
  async submit(signed: SignedAction): Promise<Receipt> {
    if (this.#isStopped) throw new InputError("unavailable", "The node is shutting down.");
    const bytes = JSON.stringify(signed).length;
    const isFull =
      this.#waiting.length >= MAX_WAITING_ACTIONS || this.#waitingBytes + bytes > MAX_WAITING_BYTES;
    if (isFull) throw new InputError("unavailable", "Too many actions are waiting. Try again.");

    return new Promise((resolve, reject) => {
      this.#waiting.push({ signed, bytes, resolve, reject });
      this.#waitingBytes += bytes;
      this.#running ??= this.#run();
    });
  }

  makeEmptyBlock(): void {
    this.#options.pipeline.apply(this.#propose([]), []);
  }

  /** Takes no more actions, and resolves once those that wait are committed. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#running;
  }

  async #run(): Promise<void> {
    // Requests that arrived together share a block.
    await nextTurn();
    while (this.#waiting.length > 0) {
      const batch = this.#takeBatch();
      try {
        await this.#commit(batch);
      } catch (error) {
        this.#isStopped = true;
        const halted = new InputError("unavailable", "The node has halted. Its log has the cause.");
        for (const waiting of [...batch, ...this.#waiting.splice(0)]) waiting.reject(halted);
        this.#options.onHalt(error);
      }
    }
    this.#running = null;
  }

  #takeBatch(): Waiting[] {
    let bytes = 0;
    let count = 0;
    for (const waiting of this.#waiting) {
      if (count === MAX_BLOCK_ACTIONS || bytes >= MAX_BLOCK_BYTES) break;
      bytes += waiting.bytes;
      count++;
    }
    this.#waitingBytes -= bytes;
    return this.#waiting.splice(0, count);
  }

  async #commit(batch: readonly Waiting[]): Promise<void> {
    const { pipeline, pool } = this.#options;
    const actions = batch.map(({ signed }) => signed);
    const signers = await pool.recover(actions, pipeline.state.chain);
    const { block, responses } = pipeline.apply(this.#propose(actions), [signers]);
    for (const [at, result] of responses.flat().entries()) {
      batch[at]?.resolve({ ...result, height: block.height, signer: signers[at] ?? null });
    }
  }

  #propose(actions: readonly SignedAction[]): Block {
    const { pipeline, clock } = this.#options;
    const { state, lastBlock } = pipeline;
    const height = state.height + 1;
    // The wall clock can step back; chain time cannot.
    const time = Math.max(clock(), state.time);
    const isSameFork = lastBlock?.hardfork?.version === CURRENT_HARDFORK;
    const body = { actions, broadcaster: VALIDATOR, broadcasterNonce: time };
    return {
      height,
      time: millisToTime(time),
      round: height,
      parentRound: height - 1,
      hardfork: isSameFork ? lastBlock.hardfork : { version: CURRENT_HARDFORK, round: height },
      proposer: VALIDATOR,
      bundles: actions.length > 0 ? [sealBundle(body)] : [],
    };
  }
}
