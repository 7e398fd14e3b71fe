import { LTHASH_BACKEND } from "@hl-replica/lthash";
import { type Chain, InputError } from "@hl-replica/protocol";
import { Command, Option } from "commander";
import { TEST_MNEMONIC } from "../devnet/default-genesis.ts";
import { startDevnet } from "../devnet/devnet.ts";
import { RECOVERY_BACKEND } from "../signers/recover.ts";
import { runCluster } from "./cluster.ts";
import { consensusOptions } from "./consensus-flags.ts";
import { chainOption, givenFlags, notSupported, wholeNumber } from "./options.ts";
import { createLog, printText } from "./output.ts";
import { runUntilStopped, type ServerFlags, withServerFlags } from "./serving.ts";
import { readStorageFlags, withStorageFlags } from "./storage-flags.ts";

interface Flags extends ServerFlags {
  readonly genesis?: string;
  readonly chain?: Chain;
  readonly fileSnapshotDir?: string[];
  readonly validators?: number;
  readonly fork?: string;
  readonly forkUser?: string;
}

export function devnetCommand(): Command {
  const command = withServerFlags(new Command("devnet"))
    .description("run a local chain and serve its API")
    .option("--data-dir <folder>", "keep the chain here, and resume it on the next start")
    .option("--genesis <file>", "markets and accounts to start with")
    .addOption(chainOption("the chain that clients sign for (default: Testnet)"))
    .option("--no-bots", "run no bots; this release has none")
    .option("--file-snapshot-dir <folder...>", "further folders that fileSnapshot may write in")
    .option("--validators <count>", "run so many, each in its own process", wholeNumber(1, 100))
    .addOption(new Option("--fork <url>").hideHelp())
    .addOption(new Option("--fork-user <address>").hideHelp());
  for (const option of consensusOptions()) command.addOption(option);
  return withStorageFlags(command).action(run);
}

async function run(flags: Flags, command: Command): Promise<void> {
  if (flags.fork !== undefined || flags.forkUser !== undefined) throw notSupported("--fork");

  const log = createLog();
  const data = readStorageFlags(command, true);
  const count = flags.validators ?? 1;
  if (count > 1) return runCluster({ ...flags, count, dataDir: data?.dir ?? null }, command, log);
  const [consensusFlag] = givenFlags(command, consensusOptions());
  if (consensusFlag)
    throw new InputError("badShape", `${consensusFlag} needs --validators 2 or more.`);
  const serve = {
    host: flags.host,
    port: flags.port,
    hasRateLimits: flags.rateLimits ?? false,
    snapshotFolders: [...(data ? [data.dir] : []), ...(flags.fileSnapshotDir ?? [])],
    upstream: null,
  };
  const options = {
    serve,
    data,
    genesisFile: flags.genesis ?? null,
    chain: flags.chain ?? null,
    log,
  };
  await runUntilStopped(
    (onHalt) => startDevnet({ ...options, onHalt }),
    ({ url, chain }) => {
      log.info({ url, chain, recovery: RECOVERY_BACKEND, lthash: LTHASH_BACKEND }, "devnet is up");
      const funded = `The first ten accounts of "${TEST_MNEMONIC}" are funded.`;
      const lines = [`hl-replica devnet: ${url}, signing as ${chain}`];
      printText(process.stdout, flags.genesis === undefined ? [...lines, funded] : lines);
    },
  );
}
