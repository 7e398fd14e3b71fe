/**
 * Of the whole process, so with the collector's threads. These runs are too long to repeat until a
 * shared machine is quiet, and the clock would count its other work.
 */
export function cpuMs<Result>(work: () => Result): [ms: number, result: Result] {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  return [(user + system) / 1000, result];
}

export function ratioOf(ours: number, baseline: number): number {
  return Number((ours / baseline).toFixed(2));
}
