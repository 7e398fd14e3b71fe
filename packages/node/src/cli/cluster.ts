import type { Chain } from "@hl-replica/protocol";
import { Command } from "commander";
import type { Logger } from "pino";
import { startCluster } from "../devnet/cluster.ts";
import { forkOptions, type Origin } from "./fork-flags.ts";
import { printText } from "./output.ts";
import { runUntilStopped } from "./serving.ts";

interface Flags {
  readonly count: number;
  readonly port: number;
  readonly dataDir: string | null;
  readonly origin: Origin;
  readonly chain?: Chain;
}

/** `devnet --validators N`. */
export async function runCluster(flags: Flags, command: Command, log: Logger): Promise<void> {
  const { count, port, dataDir, origin, chain = null } = flags;
  const options = { count, port, dataDir, genesisFile: origin.genesisFile, chain, log };
  await runUntilStopped(
    async (onHalt) =>
      startCluster({ ...options, args: sharedArguments(command), onHalt }).finally(origin.close),
    ({ nodes, chain: signsAs }) => {
      printText(process.stdout, [
        `hl-replica devnet: ${nodes[0]?.url}, signing as ${signsAs}`,
        ...nodes.map(({ url, gossipAddress, pid, home }, at) => {
          return `validator ${at}: ${url}, peers on ${gossipAddress}, process ${pid}, home ${home}`;
        }),
        ...origin.lines(signsAs),
      ]);
    },
  );
}

/** What the user typed, less the flags that only the devnet itself knows. */
function sharedArguments(command: Command): string[] {
  const own = new Command().option("--no-bots");
  for (const name of ["validators", "port", "data-dir", "genesis"]) own.option(`--${name} <value>`);
  for (const option of forkOptions()) own.addOption(option);
  return own.parseOptions(command.parent?.args.slice(1) ?? []).unknown;
}
