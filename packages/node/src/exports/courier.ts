import { type Millis, messageOf, SECOND } from "@hl-replica/protocol";
import type { Logger } from "pino";

const POLL: Millis = 250;
const FIRST_DELAY: Millis = 100;
const MAX_DELAY: Millis = 5 * SECOND;
const REMINDER_INTERVAL: Millis = 60 * SECOND;
/** How long a node that stops goes on delivering. The next start does the rest. */
const LAST_CALL: Millis = 5 * SECOND;

/** Brings blocks to a place beyond this machine. */
export interface Delivery {
  /** The last block that is known to be there. Null until the place has answered. */
  readonly height: number | null;
  /** Does a part, and tells whether more may be waiting. After a failure it finds its place anew. */
  step(isLastCall: boolean): Promise<boolean>;
  /** Fails what is under way. */
  close(): void;
}

/** Keeps a delivery going beside the chain. No failure of it stops or slows the node. */
export class Courier {
  readonly #delivery: Delivery;
  readonly #log: Logger;
  readonly #running: Promise<void>;
  #fault: { readonly cause: string; readonly loggedAt: Millis } | null = null;
  #isStopping = false;
  #isCutOff = false;
  #isWoken = false;
  #endPause = (): void => {};

  constructor(delivery: Delivery, log: Logger) {
    this.#delivery = delivery;
    this.#log = log;
    this.#running = this.#run();
  }

  get height(): number | null {
    return this.#delivery.height;
  }

  get isFailing(): boolean {
    return this.#fault !== null;
  }

  /** There is something new. */
  wake(): void {
    this.#isWoken = true;
    if (!this.#fault) this.#endPause();
  }

  async close(): Promise<void> {
    this.#isStopping = true;
    this.#endPause();
    const timer = setTimeout(() => {
      this.#isCutOff = true;
      this.#delivery.close();
    }, LAST_CALL);
    await this.#running;
    clearTimeout(timer);
    this.#delivery.close();
  }

  async #run(): Promise<void> {
    for (let delay = FIRST_DELAY; !this.#isCutOff; ) {
      const isLastCall = this.#isStopping;
      this.#isWoken = false;
      try {
        const hasMore = await this.#delivery.step(isLastCall);
        if (this.#fault) this.#log.info({ height: this.height }, "delivering again");
        this.#fault = null;
        delay = FIRST_DELAY;
        if (!hasMore && isLastCall) return;
        if (!hasMore && !this.#isWoken) await this.#pause(POLL);
      } catch (error) {
        this.#report(messageOf(error));
        if (isLastCall) return;
        await this.#pause(delay);
        delay = Math.min(2 * delay, MAX_DELAY);
      }
    }
  }

  #report(cause: string): void {
    const now = performance.now();
    if (this.#fault?.cause === cause && now - this.#fault.loggedAt < REMINDER_INTERVAL) return;
    this.#fault = { cause, loggedAt: now };
    this.#log.error({ height: this.height, cause }, "cannot deliver blocks");
  }

  async #pause(time: Millis): Promise<void> {
    if (this.#isStopping) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.#endPause = resolve;
      timer = setTimeout(resolve, time);
    });
    clearTimeout(timer);
  }
}
