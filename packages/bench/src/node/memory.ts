import { setImmediate as nextTurn } from "node:timers/promises";
import type { Pipeline } from "@hl-replica/node/pipeline";
import { median, rounded } from "../figures.ts";
import { startingPipeline } from "../starting-pipeline.ts";
import { theCast, Workload } from "../workload/index.ts";
import { withClients } from "./clients.ts";
import { withWholeNode } from "./whole-node.ts";

const ACTIONS_PER_BLOCK = 2;
const SAMPLES = 40;
const FLAGS = ["--write-fills", "--write-misc-events", "--retain-size", "500MB"];

/** In megabytes. */
interface Sample {
  readonly live: number;
  readonly resident: number;
}

/** Of a whole node with a subscriber. */
export function measureMemory(blocks: number): Promise<object> {
  return withClients((ask) =>
    withWholeNode({ flags: FLAGS, syncsEachBlock: false }, async ({ chain, url }) => {
      const subscription = { type: "l2Book", coin: theCast().perps[0]?.coin };
      await ask("subscribe", { url, subscription, count: 1 });
      return growthOf(chain.pipeline, blocks);
    }),
  );
}

/** Of Core and the EVM alone, which takes a fraction of the time. */
export function measureEngineMemory(blocks: number): Promise<object> {
  return growthOf(startingPipeline(), blocks);
}

/** Memory in the last quarter of the run, against that in the second. */
async function growthOf(pipeline: Pipeline, blocks: number): Promise<object> {
  const workload = new Workload({ actionsPerBlock: ACTIONS_PER_BLOCK });
  const samples: Sample[] = [];
  while (samples.length < SAMPLES) {
    for (let at = 0; at < blocks / SAMPLES; at++) {
      const { block, signers } = workload.next();
      await pipeline.apply(block, signers);
    }
    samples.push(await sample());
    console.error(`block ${pipeline.head.height}:`, samples.at(-1));
  }
  const inQuarter = (quarter: number, figure: keyof Sample): number => {
    const part = samples.slice(((quarter - 1) * SAMPLES) / 4, (quarter * SAMPLES) / 4);
    return median(part.map((one) => one[figure]));
  };
  const [ours, baseline] = [inQuarter(4, "live"), inQuarter(2, "live")];
  return {
    ours,
    baseline,
    ratio: rounded(ours / baseline),
    unit: "MB of live heap and buffers",
    besides: {
      blocks: pipeline.head.height,
      actionsPerBlock: ACTIONS_PER_BLOCK,
      accounts: [...pipeline.state.accounts.users].length,
      residentByQuarter: [1, 2, 3, 4].map((quarter) => inQuarter(quarter, "resident")),
    },
  };
}

/** Resident memory is read first, as it was without any help. */
async function sample(): Promise<Sample> {
  const resident = Math.round(process.memoryUsage.rss() / 2 ** 20);
  // Buffers are freed a turn after the collection that found them dead.
  for (let round = 0; round < 2; round++) {
    globalThis.gc?.();
    await nextTurn();
  }
  const { heapUsed, external } = process.memoryUsage();
  return { live: rounded((heapUsed + external) / 2 ** 20, 1), resident };
}
