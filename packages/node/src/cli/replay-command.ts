import { evmFiles, isBucketUrl, replicaFolderIn } from "@hl-replica/storage";
import { Command, Option } from "commander";
import { keepHeapNearLive } from "../collector.ts";
import { withStopSignal } from "../replay-run/stop-signals.ts";
import { chainOption, notSupported, spotMetaOption } from "./options.ts";
import { checkParityFlags, withParityFlags } from "./parity-flags.ts";
import { type BlockFlags, replayBlocks } from "./replay-blocks.ts";
import { runEvmReplay } from "./replay-evm.ts";
import { checkSourceFlags, refuseSourceFlagsForEvm, withSourceFlags } from "./source-flags.ts";
import { readStorageFlags, withStorageFlags } from "./storage-flags.ts";

export function replayCommand(): Command {
  const command = new Command("replay")
    .description("execute replica_cmds or EVM block files, and compare with what they record")
    .argument("<source>", "a data directory, a folder of either kind of file, one file, or s3://")
    .option("--genesis <file>", "the starting state: a genesis, or for EVM files one with alloc")
    .addOption(
      new Option(
        "--snapshot <file>",
        "start after this snapshot, which may be an official one",
      ).conflicts(["genesis", "dataDir"]),
    )
    .addOption(chainOption("of EVM files, an official snapshot, or blocks without a state"))
    .addOption(spotMetaOption())
    .option("--json", "end with the result as one JSON object")
    .option("--data-dir <folder>", "keep the chain here as a node would, and resume it");
  return withStorageFlags(withParityFlags(withSourceFlags(command))).action(run);
}

async function run(source: string, flags: BlockFlags, command: Command): Promise<void> {
  const data = readStorageFlags(command, false);
  checkSourceFlags(command, source);
  const ofEvm = isBucketUrl(source) || replicaFolderIn(source) ? [] : await evmFiles(source);
  checkParityFlags(flags, ofEvm.length > 0);
  if (ofEvm.length > 0) {
    if (data) throw notSupported("--data-dir with EVM block files");
    refuseSourceFlagsForEvm(command);
    return runEvmReplay(ofEvm, flags);
  }
  keepHeapNearLive();
  const isOrderly = flags.checkpoint !== undefined;
  await withStopSignal(isOrderly, (signal) => replayBlocks(source, flags, data, signal));
}
