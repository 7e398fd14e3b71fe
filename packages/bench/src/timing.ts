/**
 * Of the whole process, so with the collector's threads. These runs are too long to repeat until a
 * shared machine is quiet, and the clock would count its other work.
 */
export function cpuMs<Result>(work: () => Result): [ms: number, result: Result] {
  const before = process.cpuUsage();
  const result = work();
  return [cpuMsSince(before), result];
}

/** The same for work that waits, in milliseconds. */
export async function cpuOf(task: () => Promise<unknown>): Promise<number> {
  const before = process.cpuUsage();
  await task();
  return cpuMsSince(before);
}

/** Milliseconds by the clock. */
export async function timed(task: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await task();
  return performance.now() - start;
}

function cpuMsSince(before: NodeJS.CpuUsage): number {
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
