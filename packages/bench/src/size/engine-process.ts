// An engine in a process of its own, so that it pays for its own heap and for no other.

import { executeBlock, freezeState } from "@hl-replica/engine";
import { unstartedEvm } from "@hl-replica/node/pipeline";
import { saveTip } from "@hl-replica/node/snapshots";
import {
  type BlockResult,
  DAY,
  HOUR,
  type Millis,
  millisToTime,
  SECOND,
  ZERO_HASH,
} from "@hl-replica/protocol";
import { median, rounded } from "../figures.ts";
import { cpuMs } from "../timing.ts";
import { Workload } from "../workload/index.ts";
import { livedInState, START, sizeAt } from "./lived-in.ts";

const state = livedInState(sizeAt(Number(process.argv[2])));
const workload = new Workload({ startTime: START, hasEvm: false });

function run(count: number): [ms: number, result: BlockResult][] {
  return workload
    .take(count)
    .map(({ block, signers }) => cpuMs(() => executeBlock(state, block, signers)));
}

/** The dearest block from just before that time until after the next price action. */
function around(time: Millis): { ms: number; payments: number; fills: number; rewards: number } {
  workload.skipTo(time - SECOND);
  const [[ms, result] = [0, null]] = run(70).sort(([a], [b]) => b - a);
  let payments = 0;
  for (const { inner } of result?.miscEvents ?? [])
    if ("Funding" in inner) payments += inner.Funding.deltas.length;
  const [fills, rewards] = [result?.fills.length ?? 0, result?.stakingRewards.length ?? 0];
  return { ms: Math.round(ms), payments, fills, rewards };
}

const TASKS = {
  blocks(count: number) {
    const blocks = workload.take(count);
    const [ms, appHash] = cpuMs(() =>
      blocks.reduce(
        (_, { block, signers }) => executeBlock(state, block, signers).appHash,
        ZERO_HASH,
      ),
    );
    return { ms, appHash };
  },
  heavyBlocks() {
    const medianMs = rounded(median(run(70).map(([ms]) => ms)), 1);
    const funding = around(START - (START % HOUR) + HOUR);
    const midnight = around(START - (START % DAY) + DAY);
    const [freezeMs, frozen] = cpuMs(() => freezeState(state));
    const fundingWhileFrozen = around(START - (START % DAY) + DAY + HOUR);
    frozen.release();
    return { medianMs, funding, midnight, freezeMs: Math.round(freezeMs), fundingWhileFrozen };
  },
  save(path: string) {
    const head = {
      height: state.height,
      time: millisToTime(state.time),
      hardfork: null,
      appHash: ZERO_HASH,
    };
    const [ms, { stateDigest }] = cpuMs(() =>
      saveTip(path, { state, evm: unstartedEvm(state), head }),
    );
    return { ms: Math.round(ms), stateDigest };
  },
  memory() {
    globalThis.gc?.();
    const heapMb = Math.round(process.memoryUsage().heapUsed / 2 ** 20);
    return { heapMb, peakMb: Math.round(process.resourceUsage().maxRSS / 1024) };
  },
};
export type Tasks = typeof TASKS;

run(1);
process.on("message", ([name, ...details]: [keyof Tasks, ...unknown[]]) => {
  process.send?.(Reflect.apply(TASKS[name], null, details));
});
