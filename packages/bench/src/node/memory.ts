import { setImmediate as nextTurn } from "node:timers/promises";
import { median } from "../benchmark.ts";
import { theCast, Workload } from "../workload/index.ts";
import { withClients } from "./clients.ts";
import { rounded, withWholeNode } from "./whole-node.ts";

const ACTIONS_PER_BLOCK = 2;
const SAMPLES = 20;
const FLAGS = ["--write-fills", "--write-misc-events", "--retain-size", "500MB"];

/** Memory in the last quarter of a long run, against that in the second. */
export function measureMemory(blocks: number): Promise<object> {
  return withClients((ask) =>
    withWholeNode({ flags: FLAGS, syncsEachBlock: false }, async (node) => {
      const workload = new Workload({ actionsPerBlock: ACTIONS_PER_BLOCK });
      const subscription = { type: "l2Book", coin: theCast().perps[0]?.coin };
      await ask("subscribe", { url: node.url, subscription, count: 1 });

      const samples: { live: number; resident: number }[] = [];
      while (samples.length < SAMPLES) {
        for (let at = 0; at < blocks / SAMPLES; at++) await node.apply(workload.next());
        samples.push(await sample());
      }
      const inQuarter = (quarter: number, figure: "live" | "resident"): number =>
        median(
          samples
            .slice((quarter * SAMPLES) / 4, ((quarter + 1) * SAMPLES) / 4)
            .map((one) => one[figure]),
        );
      return {
        ours: inQuarter(3, "live"),
        baseline: inQuarter(1, "live"),
        ratio: rounded(inQuarter(3, "live") / inQuarter(1, "live")),
        unit: "MB of live heap and buffers",
        besides: {
          blocks: node.chain.pipeline.head.height,
          live: samples.map(({ live }) => live),
          resident: samples.map(({ resident }) => resident),
        },
      };
    }),
  );
}

/** In megabytes. Resident memory is read first, as it was without any help. */
async function sample(): Promise<{ live: number; resident: number }> {
  const resident = Math.round(process.memoryUsage.rss() / 2 ** 20);
  // Buffers are freed a turn after the collection that found them dead.
  for (let round = 0; round < 2; round++) {
    globalThis.gc?.();
    await nextTurn();
  }
  const { heapUsed, external } = process.memoryUsage();
  return { live: rounded((heapUsed + external) / 2 ** 20, 1), resident };
}
