import { LTHASH_BACKEND } from "@hl-replica/lthash";
import type { Chain } from "@hl-replica/protocol";
import { Command, Option } from "commander";
import { TEST_MNEMONIC } from "../devnet/default-genesis.ts";
import { startDevnet } from "../devnet/devnet.ts";
import { RECOVERY_BACKEND } from "../signers/recover.ts";
import { chainOption, notSupported, wholeNumber } from "./options.ts";
import { createLog, printText } from "./output.ts";

const PARENT_CHECK_MS = 200;

interface Flags {
  readonly host: string;
  readonly port: number;
  readonly dataDir?: string;
  readonly genesis?: string;
  readonly chain?: Chain;
  readonly validators?: number;
  readonly fork?: string;
  readonly forkUser?: string;
}

export function devnetCommand(): Command {
  return new Command("devnet")
    .description("run a local chain and serve its API")
    .option("--port <number>", "the port; 0 takes any free one", wholeNumber(0, 65_535), 3001)
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--data-dir <folder>", "keep the chain here, and resume it on the next start")
    .option("--genesis <file>", "markets and accounts to start with")
    .addOption(chainOption("the chain that clients sign for (default: Testnet)"))
    .option("--no-bots", "run no bots; this release has none")
    .addOption(new Option("--validators <count>").argParser(wholeNumber(1, 100)).hideHelp())
    .addOption(new Option("--fork <url>").hideHelp())
    .addOption(new Option("--fork-user <address>").hideHelp())
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  if ((flags.validators ?? 1) > 1) throw notSupported("More than one validator");
  if (flags.fork !== undefined || flags.forkUser !== undefined) throw notSupported("--fork");

  const log = createLog();
  let onHalt: (error: unknown) => void = () => {};
  let onSignal = (): void => {};
  const ended = new Promise<void>((resolve, reject) => {
    onSignal = resolve;
    onHalt = reject;
  });
  // A halt before the node is up comes out of `startDevnet` instead.
  ended.catch(() => {});
  const devnet = await startDevnet({
    host: flags.host,
    port: flags.port,
    dataDir: flags.dataDir ?? null,
    genesisFile: flags.genesis ?? null,
    chain: flags.chain ?? null,
    log,
    onHalt,
  });
  // Not `once`: npm passes on the signal that the terminal has already sent to the whole group.
  process.on("SIGINT", onSignal).on("SIGTERM", onSignal);

  // npm runs a script through a shell, which a signal ends without passing it on.
  const parent = process.ppid;
  if (process.env.npm_lifecycle_event === "start") {
    setInterval(() => process.ppid !== parent && onSignal(), PARENT_CHECK_MS).unref();
  }

  const { url, chain } = devnet;
  log.info({ url, chain, recovery: RECOVERY_BACKEND, lthash: LTHASH_BACKEND }, "devnet is up");
  const funded = `The first ten accounts of "${TEST_MNEMONIC}" are funded.`;
  const lines = [`hl-replica devnet: ${url}, signing as ${chain}`];
  printText(process.stdout, flags.genesis === undefined ? [...lines, funded] : lines);
  try {
    await ended;
  } finally {
    await devnet.close();
  }
}
