/** One side of a benchmark. */
export interface Contender {
  /** Sets up fresh state and returns the timed part, which returns a way to sum up its work. */
  prepare(): () => () => string;
}

export interface Benchmark {
  readonly unit: string;
  /** How many units of work one run does. */
  readonly operations: number;
  readonly target: number;
  readonly ours: Contender;
  readonly baseline: Contender;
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
export function measure(name: string, benchmark: Benchmark, rounds: number): Result {
  const { operations, unit, target } = benchmark;
  const ourSeconds: number[] = [];
  const baselineSeconds: number[] = [];
  for (let round = 0; round <= rounds; round++) {
    const ours = timeOnce(benchmark.ours);
    const baseline = timeOnce(benchmark.baseline);
    if (ours.work !== baseline.work) {
      throw new Error(`The two sides did different work:\n${ours.work}\n${baseline.work}`);
    }
    if (round === 0) continue;
    ourSeconds.push(ours.seconds);
    baselineSeconds.push(baseline.seconds);
  }
  const ours = Math.round(operations / median(ourSeconds));
  const baseline = Math.round(operations / median(baselineSeconds));
  return { name, ours, baseline, ratio: Number((ours / baseline).toFixed(2)), unit, target };
}

function timeOnce(contender: Contender): { seconds: number; work: string } {
  const run = contender.prepare();
  // Neither side pays for the other's garbage.
  globalThis.gc?.();
  const start = performance.now();
  const summarize = run();
  const seconds = (performance.now() - start) / 1000;
  return { seconds, work: summarize() };
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}
