import { setImmediate as nextTurn } from "node:timers/promises";
import { CURRENT_HARDFORK, nextDueTime } from "@hl-replica/engine";
import {
  type Block,
  InputError,
  type Millis,
  millisToTime,
  outerSigner,
  type SignedAction,
  sealBundle,
} from "@hl-replica/protocol";
import type { Pipeline } from "../pipeline.ts";
import type { Receipt, Sequencer } from "../sequencer.ts";
import type { SignerPool } from "../signers/pool.ts";
import { VALIDATOR } from "./validator.ts";

export const MAX_WAITING_ACTIONS = 10_000;
export const MAX_BLOCK_ACTIONS = 1000;
/** Keeps a block's line, responses included, within the limit of the reader that replays it. */
export const MAX_BLOCK_BYTES = 16 * 1024 * 1024;
export const MAX_WAITING_BYTES = 8 * MAX_BLOCK_BYTES;

/** Someone who waits for the next block, with or without an action for it. */
interface Waiting {
  readonly signed: SignedAction | null;
  readonly bytes: number;
  resolve(receipt: Receipt | null): void;
  reject(error: unknown): void;
}

export interface ProducerOptions {
  readonly pipeline: Pipeline;
  readonly pool: Pick<SignerPool, "recover">;
  readonly clock: () => Millis;
  /** Called once, if a block cannot be finished. No block is made after it. */
  readonly onHalt: (error: unknown) => void;
}

/** The devnet's block source. It makes a block as soon as anyone waits for one. */
export class Producer implements Sequencer {
  readonly #options: ProducerOptions;
  readonly #waiting: Waiting[] = [];
  #waitingBytes = 0;
  #running: Promise<void> | null = null;
  #turn: Promise<unknown> = Promise.resolve();
  #isStopped = false;

  constructor(options: ProducerOptions) {
    this.#options = options;
  }

  /** The time of a block made now. The wall clock can step back; chain time cannot. */
  get now(): Millis {
    const { clock, pipeline } = this.#options;
    return Math.max(clock() + pipeline.state.clockLead, pipeline.state.time);
  }

  /** Resolves once every reader, the block log included, has taken the action's block. */
  async submit(signed: SignedAction): Promise<Receipt> {
    const receipt = await this.#wait(signed, JSON.stringify(signed).length);
    if (!receipt) throw new Error("A block gave no response to one of its actions.");
    return receipt;
  }

  /** Makes a block even if it has no action, and resolves with the height reached. */
  async mine(): Promise<number> {
    await this.#wait(null, 0);
    return this.#options.pipeline.state.height;
  }

  /** Runs the task while no block is under way. */
  async pauseFor<Result>(task: () => Promise<Result>): Promise<Result> {
    if (this.#isStopped) throw new InputError("unavailable", "The node is shutting down.");
    try {
      return await this.#inTurn(task);
    } catch (error) {
      if (!(await this.#options.pipeline.gate.isSound())) this.#halt(error, []);
      throw error;
    }
  }

  /** Takes no more actions, and resolves once those that wait are committed. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    await this.#running;
    await this.#turn;
  }

  async #wait(signed: SignedAction | null, bytes: number): Promise<Receipt | null> {
    if (this.#isStopped) throw new InputError("unavailable", "The node is shutting down.");
    const isFull =
      this.#waiting.length >= MAX_WAITING_ACTIONS || this.#waitingBytes + bytes > MAX_WAITING_BYTES;
    if (isFull) throw new InputError("unavailable", "Too many actions are waiting. Try again.");

    return new Promise((resolve, reject) => {
      this.#waiting.push({ signed, bytes, resolve, reject });
      this.#waitingBytes += bytes;
      this.#running ??= this.#run();
    });
  }

  async #run(): Promise<void> {
    // Requests that arrived together share a block.
    await nextTurn();
    while (this.#waiting.length > 0) {
      const batch = this.#takeBatch();
      await this.#inTurn(() => this.#commit(batch)).catch((error) => this.#halt(error, batch));
    }
    this.#running = null;
  }

  #inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#turn.then(task);
    this.#turn = result.catch(() => {});
    return result;
  }

  #halt(error: unknown, batch: readonly Waiting[]): void {
    this.#isStopped = true;
    const halted = new InputError("unavailable", "The node has halted. Its log has the cause.");
    for (const waiting of [...batch, ...this.#waiting.splice(0)]) waiting.reject(halted);
    this.#options.onHalt(error);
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
    const senders = batch.filter(({ signed }) => signed !== null);
    const actions = batch.flatMap(({ signed }) => signed ?? []);
    const signers = await pool.recover(actions, pipeline.state.chain);
    await this.#catchUp();

    const { block, responses } = await pipeline.apply(this.#propose(actions, this.now), [signers]);
    for (const [at, result] of responses.flat().entries()) {
      senders[at]?.resolve({ ...result, height: block.height, signer: outerSigner(signers[at]) });
    }
    for (const waiting of batch) if (waiting.signed === null) waiting.resolve(null);
  }

  /** After a jump in time, or a restart, gives each thing that fell due a block at its own time. */
  async #catchUp(): Promise<void> {
    const { pipeline } = this.#options;
    const { state } = pipeline;
    while (state.height > 0 && nextDueTime(state) < this.now) {
      await pipeline.apply(this.#propose([], nextDueTime(state)), []);
      await nextTurn();
    }
  }

  #propose(actions: readonly SignedAction[], time: Millis): Block {
    const { state, head } = this.#options.pipeline;
    const height = state.height + 1;
    const isSameFork = head.hardfork?.version === CURRENT_HARDFORK;
    const body = { actions, broadcaster: VALIDATOR, broadcasterNonce: time };
    return {
      height,
      time: millisToTime(time),
      round: height,
      parentRound: height - 1,
      hardfork: isSameFork ? head.hardfork : { version: CURRENT_HARDFORK, round: height },
      proposer: VALIDATOR,
      bundles: actions.length > 0 ? [sealBundle(body)] : [],
    };
  }
}
