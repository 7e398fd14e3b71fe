import { median, rounded } from "./figures.ts";

type Eventually<Value> = Value | Promise<Value>;

/** One side of a benchmark. */
export interface Contender {
  /** Sets up fresh state and returns the timed part, which returns a way to sum up its work. */
  prepare(): Eventually<() => Eventually<() => string>>;
}

export interface Benchmark {
  readonly unit: string;
  /** How many units of work one run does. */
  readonly operations: number;
  readonly target: number;
  readonly ours: Contender;
  readonly baseline: Contender;
  /** Figures that have no target. */
  besides?(): Promise<object>;
}

export interface Result {
  readonly name: string;
  readonly ours: number;
  readonly baseline: number;
  readonly ratio: number;
  readonly unit: string;
  readonly target: number;
}

/** Runs the two sides in turn, after one round of warming up, and takes each one's median rate. */
export async function measure(name: string, benchmark: Benchmark, rounds: number): Promise<Result> {
  const { operations, unit, target } = benchmark;
  const ourSeconds: number[] = [];
  const baselineSeconds: number[] = [];
  for (let round = 0; round <= rounds; round++) {
    const ours = await timeOnce(benchmark.ours);
    const baseline = await timeOnce(benchmark.baseline);
    if (ours.work !== baseline.work) {
      throw new Error(`The two sides did different work:\n${ours.work}\n${baseline.work}`);
    }
    if (round === 0) continue;
    ourSeconds.push(ours.seconds);
    baselineSeconds.push(baseline.seconds);
  }
  const ours = Math.round(operations / median(ourSeconds));
  const baseline = Math.round(operations / median(baselineSeconds));
  return { name, ours, baseline, ratio: rounded(ours / baseline), unit, target };
}

async function timeOnce(contender: Contender): Promise<{ seconds: number; work: string }> {
  const run = await contender.prepare();
  // Neither side pays for the other's garbage.
  globalThis.gc?.();
  const start = performance.now();
  const summarize = await run();
  const seconds = (performance.now() - start) / 1000;
  return { seconds, work: summarize() };
}
