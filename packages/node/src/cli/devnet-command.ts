import { LTHASH_BACKEND } from "@hl-replica/lthash";
import { type Chain, InputError } from "@hl-replica/protocol";
import { Command } from "commander";
import { startDevnet } from "../devnet/devnet.ts";
import { RECOVERY_BACKEND } from "../signers/recover.ts";
import { type BotFlags, botOptions, readBotFlags } from "./bot-flags.ts";
import { runCluster } from "./cluster.ts";
import { consensusOptions } from "./consensus-flags.ts";
import { withExportFlags } from "./export-flags.ts";
import { findOrigin, forkOptions } from "./fork-flags.ts";
import { greeting } from "./greeting.ts";
import { chainOption, givenFlags, wholeNumber } from "./options.ts";
import { createLog, printText } from "./output.ts";
import {
  runUntilStopped,
  type ServerFlags,
  serveOptionsOf,
  unlessStopped,
  withServerFlags,
} from "./serving.ts";
import { readStorageFlags, withStorageFlags } from "./storage-flags.ts";

interface Flags extends ServerFlags, BotFlags {
  readonly chain?: Chain;
  readonly fileSnapshotDir?: string[];
  readonly validators?: number;
}

export function devnetCommand(): Command {
  const command = withServerFlags(new Command("devnet"))
    .description("run a local chain and serve its API")
    .option("--data-dir <folder>", "keep the chain here, and resume it on the next start")
    .option("--genesis <file>", "markets and accounts to start with")
    .addOption(chainOption("the chain that clients sign for (default: Testnet)"));
  for (const option of botOptions()) command.addOption(option);
  command
    .option("--file-snapshot-dir <folder...>", "further folders that fileSnapshot may write in")
    .option("--validators <count>", "run so many, each in its own process", wholeNumber(1, 100));
  for (const option of [...forkOptions(), ...consensusOptions()]) command.addOption(option);
  return withExportFlags(withStorageFlags(command)).action(run);
}

async function run(flags: Flags, command: Command): Promise<void> {
  const log = createLog();
  const data = readStorageFlags(command, true);
  const count = flags.validators ?? 1;
  const [consensusFlag] = givenFlags(command, consensusOptions());
  if (consensusFlag && count === 1)
    throw new InputError("badShape", `${consensusFlag} needs --validators 2 or more.`);
  const wishes = readBotFlags(flags);
  const dataDir = data?.dir ?? null;
  const origin = await unlessStopped((signal) => findOrigin(command, dataDir, log, signal));
  if (!origin) return;
  if (count > 1) return runCluster({ ...flags, count, dataDir, origin, wishes }, command, log);

  const serve = serveOptionsOf(flags, [
    ...(data ? [data.dir] : []),
    ...(flags.fileSnapshotDir ?? []),
  ]);
  const options = {
    serve,
    data,
    genesisFile: origin.genesisFile,
    chain: flags.chain ?? null,
    ...wishes,
    log,
  };
  await runUntilStopped(
    (onHalt, signal) => startDevnet({ ...options, onHalt, signal }).finally(origin.close),
    (devnet) => {
      const { url, chain } = devnet;
      log.info({ url, chain, recovery: RECOVERY_BACKEND, lthash: LTHASH_BACKEND }, "devnet is up");
      const up = `hl-replica devnet: ${url}, signing as ${chain}`;
      printText(process.stdout, [up, ...origin.lines(chain), ...greeting(devnet)]);
    },
  );
}
