import { measureGaps } from "./gaps.ts";
import { measureGrowth } from "./growth.ts";
import { measureInfo } from "./info.ts";
import { measureEngineMemory, measureMemory } from "./memory.ts";
import { measureReaders } from "./readers.ts";
import { measureSubscribers } from "./subscribers.ts";
import { measureThroughput } from "./throughput.ts";

/** Of a whole node. `share` scales the accounts of `gaps` and the blocks of a long run. */
export const NODE_BENCHMARKS: Record<string, (share: number) => Promise<object>> = {
  info: measureInfo,
  node: measureThroughput,
  readers: measureReaders,
  subscribers: measureSubscribers,
  gaps: measureGaps,
  growth: (share) => measureGrowth(25_000 * share),
  memory: (share) => measureMemory(1_000_000 * share),
  "engine-memory": (share) => measureEngineMemory(1_000_000 * share),
};
