import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type {
  ActionSigners,
  Address,
  BlockResult,
  BlockSigners,
  Bundle,
  Chain,
  RecordedBlock,
  SignedAction,
} from "@hl-replica/protocol";
import { Piscina } from "piscina";
import { Hints } from "./hints.ts";
import { MAX_BLOCKS_AHEAD } from "./lookahead.ts";
import { groupSigners, packTask } from "./records.ts";
import type { Task } from "./task.ts";

/** About 8 ms of work: long enough to pay for the message, short enough to spread a block. */
const ACTIONS_PER_TASK = 128;
/** While every worker has something to do, nothing needs spreading. */
const ACTIONS_PER_TASK_WHEN_BUSY = 512;
/** The main thread cannot feed more. */
const MAX_THREADS = 8;
export const DEFAULT_THREADS = Math.min(availableParallelism(), MAX_THREADS);

/** Recovers signers in worker threads. Its callers bound how much they ask for at once. */
export class SignerPool {
  readonly #workers: Piscina<Task, (Address | null)[]>;
  readonly #hints = new Hints();
  #pending = 0;

  constructor(threads = DEFAULT_THREADS) {
    this.#workers = new Piscina({
      filename: createRequire(import.meta.url).resolve("#recovery-worker"),
      minThreads: threads,
      maxThreads: threads,
      // The pool hands out more only when the main thread is idle, which in a replay it rarely is.
      concurrentTasksPerWorker: MAX_BLOCKS_AHEAD,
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
    const isBusy = this.#pending >= this.#workers.maxThreads;
    const size = isBusy ? ACTIONS_PER_TASK_WHEN_BUSY : ACTIONS_PER_TASK;
    for (let start = 0; start < actions.length; start += size) {
      const part = actions.slice(start, start + size);
      const hints = part.map((signed, at) => this.#hints.of(signed, users[start + at]));
      const task = packTask(part, hints, chain);
      tasks.push(this.#workers.run(task, { transferList: [task.records.buffer] }));
    }
    this.#pending += tasks.length;
    const answers = await Promise.all(tasks).finally(() => {
      this.#pending -= tasks.length;
    });
    return groupSigners(actions, joined(answers));
  }

  async recoverBundles(
    bundles: readonly Bundle[],
    chain: Chain,
    responses?: RecordedBlock["responses"],
  ): Promise<BlockSigners> {
    const actions = joined(bundles.map((bundle) => bundle.actions));
    const users = joined(responses ?? []).map(({ user }) => user);
    const signers = await this.recover(actions, chain, users);
    return bundles.map((bundle) => signers.splice(0, bundle.actions.length));
  }

  /** What a block did can make the signers of later ones quicker to find. */
  learn({ orderStatuses }: BlockResult): void {
    this.#hints.learn(orderStatuses);
  }

  close(): Promise<void> {
    return this.#workers.destroy();
  }
}

/** As `flat`, which is slow in V8. */
function joined<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const all: Item[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}
