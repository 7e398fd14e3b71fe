import { messageOf } from "@hl-replica/protocol";
import { SnapshotJob } from "@hl-replica/storage";
import type { Logger } from "pino";
import type { Tip } from "../pipeline.ts";
import { freezeTip } from "./snapshots.ts";

/** Writes a node's snapshots, one at a time, while its blocks go on. */
export class PeriodicSnapshots {
  readonly #log: Logger;
  #job: SnapshotJob | null = null;
  /** It never fails: `#failure` keeps the error for whoever comes next. */
  #ended: Promise<void> = Promise.resolve();
  #failure: { readonly error: unknown } | null = null;

  constructor(log: Logger) {
    this.#log = log;
  }

  /** Of the tip as it is now. No block may run until it returns. It first waits for the one before. */
  async start(file: string, tip: Tip): Promise<void> {
    await this.finish();
    const { height } = tip.head;
    const { sections, release } = freezeTip(tip);
    this.#job = new SnapshotJob(file, tip.head, sections);
    this.#ended = this.#job.done
      .then((digests) => {
        if (digests)
          this.#log.info({ height, file, stateDigest: digests.stateDigest }, "wrote a snapshot");
      })
      .catch((error: unknown) => {
        this.#failure = { error };
        // The next block halts on it, but an idle node has none, and a stop does not ask.
        this.#log.error({ height, error: messageOf(error) }, "could not write a snapshot");
      })
      .finally(() => {
        release();
        this.#job = null;
      });
    if (!this.#job.isInBackground) await this.finish();
  }

  /** Throws if a snapshot could not be written. */
  check(): void {
    if (this.#failure) throw this.#failure.error;
  }

  async finish(): Promise<void> {
    this.#job?.hurry();
    await this.#ended;
    this.check();
  }

  /** One that is under way is given up. The next start executes that block again, and writes it then. */
  async close(): Promise<void> {
    this.#job?.abandon();
    await this.#ended;
  }
}
