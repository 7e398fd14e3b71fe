import type { Pipeline } from "@hl-replica/node/pipeline";
import { replay } from "@hl-replica/node/replay";
import type { SignerPool } from "@hl-replica/node/signer-pool";
import { type RecordedBlock, SECOND } from "@hl-replica/protocol";
import { rounded } from "../figures.ts";
import { startingPipeline } from "../starting-pipeline.ts";
import { cpuOf, timed } from "../timing.ts";
import { Workload, type WorkloadBlock } from "../workload/index.ts";
import { ACTIONS_PER_BLOCK } from "../workload/shape.ts";
import { bytesUnder } from "./disk-use.ts";
import { withWholeNode } from "./whole-node.ts";

const WARM_UP_BLOCKS = 100;
const FULL_BLOCKS = 2000;

/**
 * Signed blocks as fast as they go, through a node with default settings and through a pipeline
 * that stores nothing. They run without a pause, in which LevelDB could catch up on its compaction.
 */
export async function measureThroughput(share: number): Promise<object> {
  const count = Math.ceil(FULL_BLOCKS * share);
  const workload = new Workload({ isSigned: true });
  const [warmUp, blocks] = [workload.take(WARM_UP_BLOCKS), workload.take(count)];
  const run = async (pipeline: Pipeline, pool: SignerPool) => {
    await replay(pipeline, unanswered(warmUp), pool);
    let ms = 0;
    const cpu = await cpuOf(async () => {
      ms = await timed(() => replay(pipeline, unanswered(blocks), pool));
    });
    return { rate: (count * ACTIONS_PER_BLOCK * SECOND) / ms, cpu: rounded(cpu / count) };
  };

  return withWholeNode({}, async ({ chain, dir, pool }) => {
    const bare = startingPipeline();
    const [baseline, ours] = [await run(bare, pool), await run(chain.pipeline, pool)];
    if (bare.appHash !== chain.pipeline.appHash) throw new Error("The two sides' hashes differ.");
    const perBlock = (folder: string): number =>
      Math.round(bytesUnder(folder) / (WARM_UP_BLOCKS + count));
    return {
      ours: Math.round(ours.rate),
      baseline: Math.round(baseline.rate),
      ratio: rounded(ours.rate / baseline.rate),
      unit: "actions/s",
      besides: {
        cpuMsPerBlock: { ours: ours.cpu, baseline: baseline.cpu },
        bytesPerBlock: {
          blocks: perBlock(dir.blockLogFolder),
          history: perBlock(dir.historyFolder),
          data: perBlock(dir.dataFolder),
        },
      },
    };
  });
}

async function* unanswered(blocks: readonly WorkloadBlock[]): AsyncGenerator<RecordedBlock> {
  for (const { block } of blocks) yield { block, responses: null, place: "the workload" };
}
