import { Argument, Command, CommanderError } from "commander";
import { type Benchmark, measure, type Result } from "./benchmark.ts";
import { bookBenchmark } from "./book.ts";
import { measureConsensus } from "./consensus.ts";
import { evmBenchmark } from "./evm.ts";
import { measureExecute } from "./execute/execute.ts";
import { lthashBenchmark } from "./lthash.ts";
import { measureReplay } from "./replay/replay.ts";
import { measureReplayMemory } from "./replay-memory.ts";

const ROUNDS = 9;
/** It measures delays, where the others measure rates. */
const CONSENSUS = "consensus";
type Measurement = (name: string) => Promise<Result & { readonly besides?: object | undefined }>;
const BENCHMARKS: Record<string, Measurement> = {
  lthash: inRounds(lthashBenchmark),
  book: inRounds(bookBenchmark),
  evm: inRounds(evmBenchmark),
  execute: () => measureExecute(ROUNDS),
  replay: () => measureReplay(ROUNDS),
  "replay-memory": measureReplayMemory,
};

function inRounds(create: () => Benchmark): Measurement {
  return async (name) => {
    const benchmark = create();
    const result = await measure(name, benchmark, ROUNDS);
    return { ...result, besides: await benchmark.besides?.() };
  };
}

async function run(only: string | undefined, { json }: { json?: boolean }): Promise<void> {
  for (const [name, take] of Object.entries(BENCHMARKS)) {
    if (only !== undefined && only !== name) continue;
    const { besides, ...result } = await take(name);
    const { ours, baseline, ratio, unit, target } = result;
    const text = `${name}: ${ours} ${unit} against ${baseline}; ${ratio} times, target ${target}`;
    if (json) console.log(JSON.stringify({ ...result, besides }));
    else console.log(text, ...(besides ? [besides] : []));
  }
  if (only === undefined || only === CONSENSUS) {
    const result = { name: CONSENSUS, ...(await measureConsensus()) };
    console.log(json ? JSON.stringify(result) : result);
  }
}

try {
  await new Command("npm run bench --")
    .description("Runs this project's code and a baseline in turn, on the same work")
    .addArgument(
      new Argument("[name]", "default: all").choices([...Object.keys(BENCHMARKS), CONSENSUS]),
    )
    .option("--json", "print each result as one JSON object")
    .exitOverride()
    .action(run)
    .parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
