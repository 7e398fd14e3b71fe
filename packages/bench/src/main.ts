import { Argument, Command, CommanderError, InvalidArgumentError } from "commander";
import { type Benchmark, measure, type Result } from "./benchmark.ts";
import { bookBenchmark } from "./book.ts";
import { measureConsensus } from "./consensus.ts";
import { evmBenchmark } from "./evm.ts";
import { measureExecute } from "./execute/execute.ts";
import { lthashBenchmark } from "./lthash.ts";
import { NODE_BENCHMARKS } from "./node/index.ts";
import { measureReplay } from "./replay/replay.ts";
import { measureReplayMemory } from "./replay-memory.ts";
import { measureCrash } from "./size/crash.ts";
import { measureScale } from "./size/scale.ts";
import { measureSnapshot } from "./size/snapshot.ts";

const ROUNDS = 9;
/** It measures delays, where the others measure rates. */
const CONSENSUS = "consensus";
type Measurement = (
  name: string,
  share: number,
) => Promise<Result & { readonly besides?: object | undefined }>;
const BENCHMARKS: Record<string, Measurement> = {
  lthash: inRounds(lthashBenchmark),
  book: inRounds(bookBenchmark),
  evm: inRounds(evmBenchmark),
  execute: () => measureExecute(ROUNDS),
  replay: () => measureReplay(ROUNDS),
  "replay-memory": measureReplayMemory,
  scale: (_, share) => measureScale(ROUNDS, share),
  snapshot: (_, share) => measureSnapshot(share),
  crash: async (_, share) => measureCrash(share),
};

function inRounds(create: () => Benchmark): Measurement {
  return async (name) => {
    const benchmark = create();
    const result = await measure(name, benchmark, ROUNDS);
    return { ...result, besides: await benchmark.besides?.() };
  };
}

async function run(
  only: string | undefined,
  { json, share }: { json?: boolean; share: number },
): Promise<void> {
  for (const [name, take] of Object.entries(BENCHMARKS)) {
    if (only !== undefined && only !== name) continue;
    const { besides, ...result } = await take(name, share);
    const { ours, baseline, ratio, unit, target } = result;
    const text = `${name}: ${ours} ${unit} against ${baseline}; ${ratio} times, target ${target}`;
    if (json) console.log(JSON.stringify({ ...result, besides }));
    else console.log(text, ...(besides ? [besides] : []));
  }
  // These run only by name: they take minutes, and some measure the whole process's memory.
  const ofNode = NODE_BENCHMARKS[only ?? ""];
  if (ofNode) {
    const result = { name: only, ...(await ofNode(share)) };
    console.log(json ? JSON.stringify(result) : result);
  }
  if (only === undefined || only === CONSENSUS) {
    const result = { name: CONSENSUS, ...(await measureConsensus()) };
    console.log(json ? JSON.stringify(result) : result);
  }
}

function readShare(text: string): number {
  const share = Number(text);
  if (share >= 0.001 && share <= 1) return share;
  throw new InvalidArgumentError("Expected a number from 0.001 to 1.");
}

try {
  await new Command("npm run bench --")
    .description("Runs this project's code and a baseline in turn, on the same work")
    .addArgument(
      new Argument("[name]", "default: all but those of a whole node").choices([
        ...Object.keys({ ...BENCHMARKS, ...NODE_BENCHMARKS }),
        CONSENSUS,
      ]),
    )
    .option("--json", "print each result as one JSON object")
    .option("--share <fraction>", "of mainnet's size, or of the blocks of a long run", readShare, 1)
    .exitOverride()
    .action(run)
    .parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
