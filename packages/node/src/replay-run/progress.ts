import { type Block, HOUR, MINUTE, SECOND } from "@hl-replica/protocol";
import type { Logger } from "pino";
import type { ArchiveRun } from "./archive-run.ts";

export const PROGRESS_BLOCKS = 10_000;
const INTERVAL = 5 * SECOND;
/** The rates are those of about the last two minutes. */
const SAMPLES_KEPT = 24;

interface Sample {
  readonly time: number;
  readonly height: number;
  readonly actions: number;
  readonly bytes: number;
}

/** Logs how far a run is. Work follows bytes, but `--to` can lie anywhere in the last file. */
export class Progress {
  readonly #run: Pick<ArchiveRun, "bytesRead" | "plan">;
  readonly #to: number | undefined;
  readonly #log: Pick<Logger, "info">;
  readonly #message: string;
  readonly #samples: Sample[] = [];
  /** At the first block, so that what was passed over to reach it does not count. */
  #start: Sample | null = null;
  #actions = 0;

  constructor(
    run: Pick<ArchiveRun, "bytesRead" | "plan">,
    to: number | undefined,
    log: Pick<Logger, "info">,
    message: string,
  ) {
    this.#message = message;
    this.#run = run;
    this.#to = to;
    this.#log = log;
  }

  add({ height, bundles }: Pick<Block, "height" | "bundles">, time = performance.now()): void {
    for (const { actions } of bundles) this.#actions += actions.length;
    const isDue = time - (this.#samples.at(-1)?.time ?? -Infinity) >= INTERVAL;
    if (!isDue && height % PROGRESS_BLOCKS !== 0) return;
    const now = { time, height, actions: this.#actions, bytes: this.#run.bytesRead };
    const [then] = this.#samples;
    this.#start ??= now;
    if (this.#samples.push(now) > SAMPLES_KEPT) this.#samples.shift();
    if (!then) return;

    const perSecond = (count: number): number => Math.round((count * SECOND) / (time - then.time));
    const done = this.#shareDone(this.#start, now);
    const left = ((time - this.#start.time) * (1 - done)) / done;
    const figures = {
      height,
      blocksPerSecond: perSecond(height - then.height),
      actionsPerSecond: perSecond(now.actions - then.actions),
      percent: Math.floor(1000 * done) / 10,
      timeLeft: done > 0 ? describeSpan(left) : null,
    };
    this.#log.info(figures, this.#message);
  }

  #shareDone(start: Sample, now: Sample): number {
    const share = (done: number, all: number): number => (all > 0 ? Math.min(1, done / all) : 0);
    const ofBytes = share(now.bytes - start.bytes, this.#run.plan.bytes - start.bytes);
    const ofBlocks = share(now.height - start.height, (this.#to ?? 0) - start.height);
    // Whichever ends first ends the run.
    return Math.max(ofBytes, ofBlocks);
  }
}

function describeSpan(span: number): string {
  const [hours, minutes] = [Math.floor(span / HOUR), Math.floor((span % HOUR) / MINUTE)];
  const seconds = Math.floor((span % MINUTE) / SECOND);
  if (hours > 0) return `${hours}h ${minutes}m`;
  return minutes > 0 ? `${minutes}m ${seconds}s` : `${seconds}s`;
}
