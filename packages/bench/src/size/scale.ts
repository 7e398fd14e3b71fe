import type { Result } from "../benchmark.ts";
import { median, rounded } from "../figures.ts";
import { EngineHandle } from "./engine-handle.ts";
import { sizeAt } from "./lived-in.ts";

/** Nine seconds of the chain, with three price actions. */
const BLOCKS_PER_ROUND = 126;

/** The same blocks at a share of mainnet's size, and at a tenth of that. Then the heavy blocks. */
export async function measureScale(
  rounds: number,
  share: number,
): Promise<Result & { besides: object }> {
  const [large, small] = [new EngineHandle(share), new EngineHandle(share / 10)];
  try {
    const times: [number[], number[]] = [[], []];
    for (let round = 0; round <= rounds; round++) {
      const ours = await large.ask("blocks", BLOCKS_PER_ROUND);
      const baseline = await small.ask("blocks", BLOCKS_PER_ROUND);
      if (ours.appHash !== baseline.appHash) throw new Error("The two sides did different work.");
      if (round === 0) continue;
      times[0].push(ours.ms);
      times[1].push(baseline.ms);
    }
    const [ours = 0, baseline = 0] = times.map((ms) =>
      Math.round((1000 * BLOCKS_PER_ROUND) / median(ms)),
    );
    const meanRatio = rounded(sum(times[1]) / sum(times[0]));
    const heavy = await large.ask("heavyBlocks");
    const besides = { ...sizeAt(share), meanRatio, ...heavy, ...(await large.ask("memory")) };
    const ratio = rounded(ours / baseline);
    return { name: "scale", ours, baseline, ratio, unit: "blocks/s", target: 0.67, besides };
  } finally {
    large.close();
    small.close();
  }
}

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
