import { Argument, Command, CommanderError } from "commander";
import { type Benchmark, measure } from "./benchmark.ts";
import { bookBenchmark } from "./book.ts";
import { lthashBenchmark } from "./lthash.ts";

const ROUNDS = 9;
const BENCHMARKS: Record<string, () => Benchmark> = {
  lthash: lthashBenchmark,
  book: bookBenchmark,
};

function run(only: string | undefined, { json }: { json?: boolean }): void {
  for (const [name, create] of Object.entries(BENCHMARKS)) {
    if (only !== undefined && only !== name) continue;
    const result = measure(name, create(), ROUNDS);
    const { ours, baseline, ratio, unit, target } = result;
    const text = `${name}: ${ours} ${unit} against ${baseline}; ${ratio} times, target ${target}`;
    console.log(json ? JSON.stringify(result) : text);
  }
}

try {
  new Command("npm run bench --")
    .description("Runs this project's code and a baseline in turn, on the same work")
    .addArgument(new Argument("[name]", "default: all").choices(Object.keys(BENCHMARKS)))
    .option("--json", "print each result as one JSON object")
    .exitOverride()
    .action(run)
    .parse();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
}
