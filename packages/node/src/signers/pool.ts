import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import type {
  ActionSigners,
  Address,
  BlockSigners,
  Bundle,
  Chain,
  SignedAction,
} from "@hl-replica/protocol";
import { Piscina } from "piscina";
import { groupSigners, packRecords } from "./records.ts";

/** About 8 ms of work: long enough to pay for the message, short enough to spread a block. */
const ACTIONS_PER_TASK = 128;
/** The main thread cannot feed more. */
const MAX_THREADS = 8;

/** Recovers signers in worker threads. Its callers bound how much they ask for at once. */
export class SignerPool {
  readonly #workers: Piscina<Uint8Array, (Address | null)[]>;

  constructor(threads = Math.min(availableParallelism(), MAX_THREADS)) {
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

  async recover(actions: readonly SignedAction[], chain: Chain): Promise<ActionSigners[]> {
    const tasks: Promise<(Address | null)[]>[] = [];
    for (let start = 0; start < actions.length; start += ACTIONS_PER_TASK) {
      const records = packRecords(actions.slice(start, start + ACTIONS_PER_TASK), chain);
      tasks.push(this.#workers.run(records, { transferList: [records.buffer] }));
    }
    return groupSigners(actions, (await Promise.all(tasks)).flat());
  }

  async recoverBundles(bundles: readonly Bundle[], chain: Chain): Promise<BlockSigners> {
    const actions = bundles.flatMap((bundle) => bundle.actions);
    const signers = await this.recover(actions, chain);
    return bundles.map((bundle) => signers.splice(0, bundle.actions.length));
  }

  close(): Promise<void> {
    return this.#workers.destroy();
  }
}
