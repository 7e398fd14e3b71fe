import {
  type ClientBlock,
  type ConsensusError,
  type Effects,
  type Event,
  MAX_UNEXECUTED_BLOCKS,
  type Notice,
  type Replica,
} from "@hl-replica/consensus";
import type { Follower, PeerNetwork } from "@hl-replica/network";
import type { Pipeline } from "../pipeline.ts";
import type { ConsensusLog } from "./consensus-log.ts";
import { executedView } from "./executed.ts";
import type { Executor } from "./executor.ts";

export interface DriverParts {
  readonly replica: Replica;
  readonly committed: Pick<ConsensusLog, "write">;
  readonly network: Pick<PeerNetwork, "sendTo" | "publish">;
  readonly executor: Pick<Executor, "execute">;
  readonly pipeline: Pipeline;
  onHalt(error: unknown): void;
}

/** Gives the consensus machine its clock, disk and network. */
export class Driver implements Follower {
  readonly replica: Replica;
  readonly #listeners: ((notice: Notice) => void)[] = [];
  readonly #parts: DriverParts;
  #unwritten: Effects[] = [];
  #writing: Promise<void> | null = null;
  readonly #executing = new Set<Promise<void>>();
  #timer: NodeJS.Timeout | undefined;
  #timerAt = Infinity;
  #isStopped = false;

  constructor(parts: DriverParts) {
    this.#parts = parts;
    this.replica = parts.replica;
  }

  get height(): number {
    return this.replica.tip.block.height;
  }

  get isVoting(): boolean {
    return this.replica.round !== null;
  }

  get wantsStream(): boolean {
    return !this.isVoting;
  }

  listen(listener: (notice: Notice) => void): void {
    this.#listeners.push(listener);
  }

  /** Gives the fault for which the event itself is refused, if it is. */
  step(event: Event): ConsensusError | null {
    if (this.#isStopped) return null;
    const effects = this.replica.step(event, Date.now());
    this.#unwritten.push(effects);
    this.#writing ??= this.#write().catch((error) => this.#halt(error));
    this.#setTimer();
    for (const notice of effects.notices) for (const listener of this.#listeners) listener(notice);
    return effects.refusal;
  }

  async accept(block: ClientBlock): Promise<void> {
    const refusal = this.step({ type: "synced", block });
    if (refusal) throw refusal;
    const { pipeline } = this.#parts;
    while (!this.#isStopped && this.height - pipeline.head.height >= MAX_UNEXECUTED_BLOCKS)
      await (this.#writing ?? Promise.race(this.#executing));
  }

  /** Resolves once all that is committed has been executed. */
  async stop(): Promise<void> {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    await this.#writing;
    await Promise.all(this.#executing);
  }

  /** The steps that came during one write share the next. */
  async #write(): Promise<void> {
    const { committed, network } = this.#parts;
    while (this.#unwritten.length > 0) {
      const steps = this.#unwritten;
      this.#unwritten = [];
      await committed.write(steps);
      for (const { to, message } of steps.flatMap(({ sends }) => sends))
        network.sendTo(to, { type: "consensus", message });
      for (const block of steps.flatMap((step) => step.committed)) {
        network.publish({ type: "block", block });
        this.#execute(block);
      }
    }
    this.#writing = null;
  }

  #execute(block: ClientBlock): void {
    const { executor, pipeline } = this.#parts;
    const done = executor
      .execute(block)
      .then(() => pipeline.gate.read(() => executedView(pipeline.state)))
      .then((executed) => {
        this.step({ type: "executed", executed });
      })
      .catch((error: unknown) => this.#halt(error))
      .finally(() => this.#executing.delete(done));
    this.#executing.add(done);
  }

  #setTimer(): void {
    const { wakeAt } = this.replica;
    if (wakeAt >= this.#timerAt) return;
    clearTimeout(this.#timer);
    this.#timerAt = wakeAt;
    const wake = (): void => {
      this.#timerAt = Infinity;
      this.step({ type: "tick" });
    };
    // After a pause, what has arrived meanwhile is read before anyone is given up on.
    this.#timer = setTimeout(() => setImmediate(wake), Math.max(0, wakeAt - Date.now()));
  }

  #halt(error: unknown): void {
    this.#isStopped = true;
    clearTimeout(this.#timer);
    this.#parts.onHalt(error);
  }
}
