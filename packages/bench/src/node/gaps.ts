import { DAY, HOUR, SECOND } from "@hl-replica/protocol";
import { listSnapshots } from "@hl-replica/storage";
import { median, rounded } from "../figures.ts";
import { addDust, DUST_EVERY, START, sizeAt } from "../size/lived-in.ts";
import { startingState, Workload, type WorkloadBlock } from "../workload/index.ts";
import { pace, storageOf, withWholeNode } from "./whole-node.ts";

const QUIET_BLOCKS = 140;
/** The least that is watched around each event. */
const LEAD_BLOCKS = 28;
const FLAGS = ["--write-misc-events"];

/** The longest gap between blocks around each heavy event, at a share of mainnet's size. */
export function measureGaps(share: number): Promise<object> {
  const size = sizeAt(share);
  const state = startingState(size);
  addDust(state, size.accounts);
  // The chain begins shortly before a snapshot is due.
  const firstHeight = storageOf(FLAGS).snapshotInterval - 2 * QUIET_BLOCKS - LEAD_BLOCKS;
  state.height = firstHeight;
  // From the genesis time, the first block would begin an hour and pay funding.
  state.time = START;

  return withWholeNode({ state, flags: FLAGS }, async (node) => {
    const { chain, dir } = node;
    const workload = new Workload({ startTime: START });
    const next = (): WorkloadBlock => {
      const { block, signers } = workload.next();
      return { block: { ...block, height: block.height + firstHeight }, signers };
    };
    const seen = { payments: 0, dust: 0 };
    chain.pipeline.addReader(({ miscEvents, fills }) => {
      for (const { inner } of miscEvents)
        if ("Funding" in inner) seen.payments = inner.Funding.deltas.length;
      seen.dust += fills.filter(([, { tid }]) => tid === 0).length;
    });

    const watch = async (least: number, isDone = (): boolean => true): Promise<number[]> => {
      let blocks = 0;
      const gaps = await pace(node, () => (blocks++ >= least && isDone() ? null : next()));
      console.error(`block ${state.height}: longest gap ${Math.round(Math.max(...gaps))} ms`);
      return gaps;
    };

    for (let at = 0; at < QUIET_BLOCKS; at++) await node.apply(next());
    const quiet = await watch(QUIET_BLOCKS);
    if (seen.payments > 0) throw new Error("Funding was paid among the ordinary blocks.");
    const snapshot = await watch(3 * LEAD_BLOCKS, () => listSnapshots(dir.dataFolder).length > 0);
    workload.skipTo(START - (START % HOUR) + HOUR - 2 * SECOND);
    const funding = await watch(3 * LEAD_BLOCKS, () => chain.isCaughtUp);
    // Midnight is an hour too, and catching up would show the same again.
    workload.skipTo(START - (START % DAY) + DAY - 2 * SECOND);
    const midnight = await watch(3 * LEAD_BLOCKS);
    if (seen.payments < size.positions || seen.dust < size.accounts / DUST_EVERY)
      throw new Error(`The heavy blocks did too little: ${JSON.stringify(seen)}`);

    const usual = median(quiet);
    const figures = (gaps: number[]) => ({
      longestMs: Math.round(Math.max(...gaps)),
      times: rounded(Math.max(...gaps) / usual, 1),
      blocks: gaps.length,
      meanMs: rounded(gaps.reduce((sum, gap) => sum + gap) / gaps.length, 1),
    });
    const longest = Math.max(...snapshot, ...funding, ...midnight);
    return {
      ours: Math.round(longest),
      baseline: rounded(usual, 1),
      ratio: rounded(longest / usual, 1),
      unit: "ms between blocks",
      besides: {
        ...size,
        ...seen,
        quiet: figures(quiet),
        snapshot: figures(snapshot),
        funding: figures(funding),
        midnight: figures(midnight),
        peakMemoryMb: Math.round(process.resourceUsage().maxRSS / 1024),
      },
    };
  });
}
