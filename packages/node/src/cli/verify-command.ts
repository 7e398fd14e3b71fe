import type { Chain } from "@hl-replica/protocol";
import { findGenesis } from "@hl-replica/storage";
import { Command } from "commander";
import { loadGenesis } from "../genesis-file.ts";
import type { Report } from "../verify/report.ts";
import { verify } from "../verify/verify.ts";
import { chainOption } from "./options.ts";
import { EXIT, printResult } from "./output.ts";

interface Flags {
  readonly chain?: Chain;
  readonly json?: boolean;
}

export function verifyCommand(): Command {
  return new Command("verify")
    .description("check an official node's files with the checks that need no account state")
    .argument("<paths...>", "files, folders, or gzip and tar archives")
    .addOption(chainOption("the chain signed for (default: the data directory's, or Mainnet)"))
    .option("--json", "end with the result as one JSON object")
    .action(run);
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const report = await verify(paths, flags.chain ?? chainOf(paths));
  printResult(flags.json ?? false, report, describe(report));
  process.exitCode = report.hasMismatch ? EXIT.mismatch : EXIT.ok;
}

function chainOf(paths: readonly string[]): Chain {
  const genesisFile = paths.map(findGenesis).find((file) => file !== null);
  return genesisFile ? loadGenesis(genesisFile).chain : "Mainnet";
}

function describe({ checks, given, mismatches, notes }: Report): string[] {
  const width = Math.max(...Object.keys({ ...checks, ...given }).map((name) => name.length));
  const checked = Object.entries(checks).map(([name, { matched, total }]) => {
    return `${name.padEnd(width)}  ${matched} of ${total}${matched < total ? "  MISMATCH" : ""}`;
  });
  return [
    ...mismatches.map(({ check, detail }) => `${check}: ${detail}`),
    ...notes,
    ...checked,
    ...Object.entries(given).map(([name, n]) => `${name.padEnd(width)}  ${n} taken as given`),
  ];
}
