import { homedir } from "node:os";
import { GOSSIP_PORT } from "@hl-replica/network";
import { Command, Option } from "commander";
import type { Listing } from "../bots/listing.ts";
import { Home } from "../networked/home.ts";
import { startNetworkNode } from "../networked/network-node.ts";
import { RECOVERY_BACKEND } from "../signers/recover.ts";
import { type ConsensusFlags, consensusOptions, timingOf } from "./consensus-flags.ts";
import { archiveToStartFrom, withExportFlags } from "./export-flags.ts";
import { type FollowFlags, followOptions, refuseFollowFlags, runFollower } from "./follow-flags.ts";
import { chainOption, wholeNumber } from "./options.ts";
import { createLog, printText } from "./output.ts";
import { runUntilStopped, serveOptionsOf, withServerFlags } from "./serving.ts";
import { storageFor, withStorageFlags } from "./storage-flags.ts";

type Role = "validator" | "non-validator";

interface Flags extends FollowFlags, ConsensusFlags {
  readonly home?: string;
  readonly dataDir?: string;
  readonly gossipHost: string;
  readonly gossipPort: number;
  readonly devnetBots?: boolean;
}

export function runCommands(): Command[] {
  return [
    runCommand("validator", "take part in the consensus of a network that `init` has made"),
    runCommand(
      "non-validator",
      "follow such a network, or an official node's files, and serve the API",
    ),
  ];
}

function runCommand(role: Role, description: string): Command {
  const command = withServerFlags(new Command(`run-${role}`))
    .description(description)
    .option("--home <folder>", "where the config files are (default: your home folder)")
    .option("--data-dir <folder>", "where the chain and its genesis are (default: hl in the home)")
    .addOption(chainOption("the chain that the genesis must name"))
    .option("--gossip-host <address>", "the address to listen on for peers", "127.0.0.1")
    .option("--gossip-port <number>", "the port for peers", wholeNumber(0, 65_535), GOSSIP_PORT)
    .option("--from-genesis", "execute every block, instead of starting from a peer's snapshot")
    .option("--file-snapshot-dir <folder...>", "further folders that fileSnapshot may write in")
    .option("--serve-info", "accepted; /info is always served")
    .option("--serve-eth-rpc", "accepted; /evm is always served")
    .option("--serve-evm-rpc", "the same");
  for (const option of consensusOptions()) command.addOption(option.hideHelp(role !== "validator"));
  // Only `devnet --validators` gives it.
  if (role === "validator") command.addOption(new Option("--devnet-bots").hideHelp());
  if (role === "non-validator") {
    const purpose = "take the newest snapshot and the blocks after it from there, then from peers";
    command.addOption(new Option("--from-archive <s3-url>", purpose).conflicts("follow"));
    for (const option of followOptions()) command.addOption(option);
  }
  return withExportFlags(withStorageFlags(command)).action((flags: Flags) =>
    run(role, flags, command),
  );
}

async function run(role: Role, flags: Flags, command: Command): Promise<void> {
  if (flags.follow !== undefined) return runFollower(flags.follow, flags, command);
  refuseFollowFlags(command);
  const log = createLog();
  const home = new Home(flags.home ?? homedir());
  const dir = flags.dataDir ?? home.dataDir;
  const { chain, appHashInterval } = flags;
  const options = {
    home,
    isValidator: role === "validator",
    chain,
    data: { dir, options: storageFor(command, true) },
    serve: serveOptionsOf(flags, [dir, ...(flags.fileSnapshotDir ?? [])]),
    listen: { ip: flags.gossipHost, port: flags.gossipPort },
    takesSnapshot: !flags.fromGenesis,
    fromArchive: archiveToStartFrom(command),
    timing: timingOf(flags),
    appHashInterval,
    onBotsOpen: flags.devnetBots ? tellDevnet : undefined,
    log,
  };
  await runUntilStopped(
    (onHalt, signal) => startNetworkNode({ ...options, onHalt, signal }),
    ({ url, gossipAddress, signer, chain: signsAs }) => {
      log.info({ url, gossipAddress, signer, recovery: RECOVERY_BACKEND }, `${role} is up`);
      const line = `hl-replica ${role}: ${url}, signing as ${signsAs}, peers on ${gossipAddress}`;
      printText(process.stdout, [line]);
    },
  );
}

function tellDevnet(listing: Listing): void {
  if (process.connected) process.send?.(listing);
}
