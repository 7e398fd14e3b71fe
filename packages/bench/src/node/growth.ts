import { rounded } from "../figures.ts";
import { cpuOf, timed } from "../timing.ts";
import { Workload } from "../workload/index.ts";
import { bytesUnder } from "./disk-use.ts";
import { type WholeNode, withWholeNode } from "./whole-node.ts";

const PARTS = 10;
/** All but history is pruned, as it would be on a node that runs for long. */
const FLAGS = ["--snapshot-interval", "2000", "--retain-age", "5m"];

/** The times are for one block, and include making it. */
interface Part {
  readonly historyMb: number;
  readonly cpuMs: number;
  readonly elapsedMs: number;
}

/** What a block costs as history grows. They run without a pause, so compaction cannot lag unseen. */
export function measureGrowth(blocks: number): Promise<object> {
  return withWholeNode({ flags: FLAGS }, async (node) => {
    const workload = new Workload();
    const parts: Part[] = [];
    while (parts.length < PARTS) {
      parts.push(await runPart(node, workload, Math.ceil(blocks / PARTS)));
      console.error(`block ${node.chain.pipeline.head.height}:`, parts.at(-1));
    }
    const [baseline = 0, ours = 0] = [parts[0]?.cpuMs, parts.at(-1)?.cpuMs];
    const ratio = rounded(ours / baseline);
    return { ours, baseline, ratio, unit: "ms of CPU a block", besides: { parts } };
  });
}

async function runPart(node: WholeNode, workload: Workload, blocks: number): Promise<Part> {
  let elapsed = 0;
  const cpu = await cpuOf(async () => {
    elapsed = await timed(async () => {
      for (let at = 0; at < blocks; at++) await node.apply(workload.next());
    });
  });
  return {
    historyMb: Math.round(bytesUnder(node.dir.historyFolder) / 1e6),
    cpuMs: rounded(cpu / blocks, 1),
    elapsedMs: rounded(elapsed / blocks, 1),
  };
}
