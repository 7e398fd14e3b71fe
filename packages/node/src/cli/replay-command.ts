import { GENESIS_VERSION } from "@hl-replica/engine";
import { LTHASH_BACKEND } from "@hl-replica/lthash";
import { InputError } from "@hl-replica/protocol";
import { findGenesis, readChain, replicaFiles } from "@hl-replica/storage";
import { Command, Option } from "commander";
import { loadGenesis } from "../genesis-file.ts";
import { Pipeline } from "../pipeline.ts";
import { describeDifference, type ReplayReport, replay } from "../replay.ts";
import { SignerPool } from "../signers/pool.ts";
import { RECOVERY_BACKEND } from "../signers/recover.ts";
import { notSupported } from "./options.ts";
import { createLog, EXIT, printResult } from "./output.ts";

const PROGRESS_BLOCKS = 10_000;

interface Flags {
  readonly genesis?: string;
  readonly snapshot?: string;
  readonly json?: boolean;
}

export function replayCommand(): Command {
  return new Command("replay")
    .description("execute replica_cmds and compare each response with the recorded one")
    .argument("<source>", "a data directory, a folder of replica_cmds files, or one file")
    .option("--genesis <file>", "the state before block 1 (default: the data directory's)")
    .addOption(new Option("--snapshot <file>").hideHelp())
    .option("--json", "end with the result as one JSON object")
    .action(run);
}

async function run(source: string, flags: Flags): Promise<void> {
  if (flags.snapshot !== undefined) throw notSupported("--snapshot");
  if (source.startsWith("s3://")) throw notSupported("Reading from S3");

  const files = await replicaFiles(source);
  const genesisFile = flags.genesis ?? findGenesis(source);
  const pipeline = new Pipeline(loadGenesis(genesisFile, null, await builtInVersionFor(files)));
  const log = createLog();
  const backends = { recovery: RECOVERY_BACKEND, lthash: LTHASH_BACKEND };
  log.info({ files: files.length, genesis: genesisFile ?? "default", ...backends }, "replaying");
  pipeline.addReader(({ block: { height } }) => {
    if (height % PROGRESS_BLOCKS === 0) log.info({ height }, "applied block");
  });

  const pool = new SignerPool();
  const report = await replay(pipeline, readChain(files), pool).finally(() => pool.close());
  if (report.blocks === 0) {
    const hint = "In a folder, each file must be named after its first height.";
    throw new InputError("missingBlocks", `${source} holds no block. ${hint}`);
  }
  printResult(flags.json ?? false, report, describe(report));
  process.exitCode = report.mismatched + report.unsupported > 0 ? EXIT.mismatch : EXIT.ok;
}

/** A chain that began under hardfork 1 began from the built-in genesis of version 1. */
async function builtInVersionFor(files: Parameters<typeof readChain>[0]): Promise<number> {
  for await (const { block } of readChain(files)) {
    return block.hardfork?.version === 1 ? 1 : GENESIS_VERSION;
  }
  return GENESIS_VERSION;
}

function describe(report: ReplayReport): string[] {
  const { blocks, actions, matched, mismatched, unsupported, unchecked } = report;
  return [
    ...report.differences.map(describeDifference),
    ...Object.entries(report.unsupportedByName).map(([name, n]) => `unsupported: ${name} (${n})`),
    `${blocks} blocks, ${actions} actions: ${matched} matched, ${mismatched} mismatched, ` +
      `${unsupported} unsupported, ${unchecked} with no recorded response`,
    `height ${report.height}, app hash ${report.appHash}`,
  ];
}
