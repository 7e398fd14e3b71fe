import { Command, Option } from "commander";
import { loadTokenLinks } from "../evm-files/senders.ts";
import { startMirror } from "../mirror/mirror.ts";
import { forwardOption, readAge, spotMetaOption, wholeNumber } from "./options.ts";
import { createLog, printText } from "./output.ts";
import { runUntilStopped, type ServerFlags, serveOptionsOf, withServerFlags } from "./serving.ts";

const LAYOUTS = { "by-block": "_by_block", streaming: "_streaming" } as const;

interface Flags extends ServerFlags {
  readonly snapshot?: string;
  readonly layout?: keyof typeof LAYOUTS;
  readonly dataDir?: string;
  readonly forward?: URL;
  readonly skipRejections?: boolean;
  readonly retainAge?: number;
  readonly evm: boolean;
  readonly evmFrom?: number;
  readonly spotMeta?: string;
}

export function mirrorCommand(): Command {
  return withServerFlags(new Command("mirror"))
    .description(
      "serve books, trades, orders, fills and EVM blocks from an official node's output files",
    )
    .argument("<dir>", "the node's data folder, such as ~/hl/data")
    .option("--snapshot <file>", "the L4 snapshot to start from (default: the newest in <dir>)")
    .addOption(
      new Option("--layout <name>", "which files to read, if there are both").choices(
        Object.keys(LAYOUTS),
      ),
    )
    .option("--data-dir <folder>", "keep history here, and add to it on the next start")
    .addOption(forwardOption("the API to ask for what needs account state"))
    .option("--skip-rejections", "keep rejected orders out of history")
    .option(
      "--retain-age <age>",
      "drop fills, trades and statuses older than this, such as 48h",
      readAge,
    )
    .option(
      "--evm-from <number>",
      "leave out the EVM blocks before this one",
      wholeNumber(0, Number.MAX_SAFE_INTEGER),
    )
    .addOption(spotMetaOption())
    .addOption(new Option("--no-evm", "read no EVM block").conflicts(["evmFrom", "spotMeta"]))
    .action(run);
}

async function run(dir: string, flags: Flags): Promise<void> {
  const options = {
    dir,
    snapshotFile: flags.snapshot ?? null,
    layout: flags.layout ? LAYOUTS[flags.layout] : null,
    dataDir: flags.dataDir ?? null,
    thrift: { skipsRejections: flags.skipRejections ?? false, maxAge: flags.retainAge ?? null },
    evm: flags.evm ? { from: flags.evmFrom ?? 0, links: loadTokenLinks(flags.spotMeta) } : null,
    serve: serveOptionsOf(flags, [], flags.forward),
    log: createLog(),
  };
  await runUntilStopped(
    (onHalt, signal) => startMirror({ ...options, onHalt, signal }),
    ({ url, height }) =>
      printText(process.stdout, [`hl-replica mirror: ${url}, at block ${height}`]),
  );
}
