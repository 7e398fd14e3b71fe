import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type {
  ActionSigners,
  Address,
  BlockSigners,
  Bundle,
  Chain,
  RecordedBlock,
  SignedAction,
} from "@hl-replica/protocol";
import { Piscina } from "piscina";
import { hintOf } from "./hints.ts";
import { groupSigners, packTask } from "./records.ts";
import type { Task } from "./task.ts";

/** About 8 ms of work: long enough to pay for the message, short enough to spread a block. */
const ACTIONS_PER_TASK = 128;
/** The main thread cannot feed more. */
const MAX_THREADS = 8;
export const DEFAULT_THREADS = Math.min(availableParallelism(), MAX_THREADS);

/** Recovers signers in worker threads. Its callers bound how much they ask for at once. */
export class SignerPool {
  readonly #workers: Piscina<Task, (Address | null)[]>;

  constructor(threads = DEFAULT_THREADS) {
    this.#workers = new Piscina({
      filename: createRequire(import.meta.url).resolve("#recovery-worker"),
      minThreads: threads,
      maxThreads: threads,
      // A second task in hand keeps a worker busy while the main thread executes a block.
      concurrentTasksPerWorker: 2,
      recordTiming: false,
      // Flags such as --inspect or --conditions are meant for the main thread alone.
      execArgv: [],
    });
  }

  /** `users` are those that a file names for the actions. They are only hints. */
  async recover(
    actions: readonly SignedAction[],
    chain: Chain,
    users: readonly (Address | null)[] = [],
  ): Promise<ActionSigners[]> {
    const tasks: Promise<(Address | null)[]>[] = [];
    for (let start = 0; start < actions.length; start += ACTIONS_PER_TASK) {
      const part = actions.slice(start, start + ACTIONS_PER_TASK);
      const hints = part.map((signed, at) => hintOf(signed, users[start + at]));
      const task = packTask(part, hints, chain);
      tasks.push(this.#workers.run(task, { transferList: [task.records.buffer] }));
    }
    return groupSigners(actions, (await Promise.all(tasks)).flat());
  }

  async recoverBundles(
    bundles: readonly Bundle[],
    chain: Chain,
    responses?: RecordedBlock["responses"],
  ): Promise<BlockSigners> {
    const actions = bundles.flatMap((bundle) => bundle.actions);
    const users = responses?.flatMap((records) => records.map(({ user }) => user));
    const signers = await this.recover(actions, chain, users);
    return bundles.map((bundle) => signers.splice(0, bundle.actions.length));
  }

  close(): Promise<void> {
    return this.#workers.destroy();
  }
}
