import type { Chain } from "@hl-replica/protocol";
import { Command } from "commander";
import type { Logger } from "pino";
import type { BotWishes } from "../bots/invitation.ts";
import { startCluster } from "../devnet/cluster.ts";
import { botOptions } from "./bot-flags.ts";
import { forkOptions, type Origin } from "./fork-flags.ts";
import { greeting } from "./greeting.ts";
import { printText } from "./output.ts";
import { runUntilStopped } from "./serving.ts";

interface Flags {
  readonly count: number;
  readonly port: number;
  readonly dataDir: string | null;
  readonly origin: Origin;
  readonly wishes: BotWishes;
  readonly chain?: Chain;
}

/** `devnet --validators N`. */
export async function runCluster(flags: Flags, command: Command, log: Logger): Promise<void> {
  const { count, port, dataDir, origin, wishes, chain = null } = flags;
  const options = { count, port, dataDir, genesisFile: origin.genesisFile, chain, ...wishes, log };
  await runUntilStopped(
    async (onHalt, signal) =>
      startCluster({ ...options, args: sharedArguments(command), onHalt, signal }).finally(
        origin.close,
      ),
    (cluster) => {
      const { nodes, chain: signsAs } = cluster;
      const url = nodes[0]?.url ?? "";
      printText(process.stdout, [
        `hl-replica devnet: ${url}, signing as ${signsAs}`,
        ...nodes.map(({ url, gossipAddress, pid, home }, at) => {
          return `validator ${at}: ${url}, peers on ${gossipAddress}, process ${pid}, home ${home}`;
        }),
        ...origin.lines(signsAs),
        ...greeting({ ...cluster, url }),
      ]);
    },
  );
}

/** What the user typed, less the flags that only the devnet itself knows. */
function sharedArguments(command: Command): string[] {
  const own = new Command();
  for (const name of ["validators", "port", "data-dir", "genesis"]) own.option(`--${name} <value>`);
  for (const option of [...forkOptions(), ...botOptions()]) own.addOption(option);
  return own.parseOptions(command.parent?.args.slice(1) ?? []).unknown;
}
