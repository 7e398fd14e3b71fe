import { InputError } from "@hl-replica/protocol";
import { describeHole, evmFiles } from "@hl-replica/storage";
import { Command } from "commander";
import { exportEvmBlocks } from "../evm-files/export.ts";
import { wholeNumber } from "./options.ts";
import { printResult } from "./output.ts";

interface Flags {
  readonly from?: number;
  readonly to?: number;
  readonly json?: boolean;
}

export function exportEvmCommand(): Command {
  const blockNumber = wholeNumber(0, Number.MAX_SAFE_INTEGER);
  return new Command("export-evm-blocks")
    .description("write EVM blocks as .rmp.lz4 files, laid out as in the official bucket")
    .argument("<source>", "a data directory, a folder of EVM block files, or one file")
    .argument("<out>", "the folder to write to")
    .option("--from <number>", "the first block", blockNumber)
    .option("--to <number>", "the last block", blockNumber)
    .option("--json", "end with the result as one JSON object")
    .action(run);
}

async function run(source: string, out: string, flags: Flags): Promise<void> {
  const { from = 0, to = Infinity, json = false } = flags;
  const report = await exportEvmBlocks(await evmFiles(source), out, { from, to });
  const { blocks, written, first, last, gaps } = report;
  if (blocks === 0) {
    const range = (flags.from ?? flags.to) === undefined ? "" : " in that range";
    throw new InputError("missingBlocks", `${source} holds no EVM block${range}.`);
  }
  const summary = `${blocks} blocks from ${first} to ${last}: ${written} written to ${out}`;
  printResult(json, report, [...gaps.map(describeHole), summary]);
}
