import type { Chain } from "@hl-replica/protocol";
import { Command } from "commander";
import type { Logger } from "pino";
import { startCluster } from "../devnet/cluster.ts";
import { TEST_MNEMONIC } from "../devnet/default-genesis.ts";
import { printText } from "./output.ts";
import { runUntilStopped } from "./serving.ts";

interface Flags {
  readonly count: number;
  readonly port: number;
  readonly dataDir: string | null;
  readonly genesis?: string;
  readonly chain?: Chain;
}

/** `devnet --validators N`. */
export async function runCluster(flags: Flags, command: Command, log: Logger): Promise<void> {
  const { count, port, dataDir, genesis = null, chain = null } = flags;
  const options = { count, port, dataDir, genesisFile: genesis, chain, log };
  await runUntilStopped(
    (onHalt) => startCluster({ ...options, args: sharedArguments(command), onHalt }),
    ({ nodes, chain: signsAs }) => {
      const funded = `The first ten accounts of "${TEST_MNEMONIC}" are funded.`;
      printText(process.stdout, [
        `hl-replica devnet: ${nodes[0]?.url}, signing as ${signsAs}`,
        ...nodes.map(({ url, gossipAddress, pid, home }, at) => {
          return `validator ${at}: ${url}, peers on ${gossipAddress}, process ${pid}, home ${home}`;
        }),
        ...(genesis === null ? [funded] : []),
      ]);
    },
  );
}

/** What the user typed, less the flags that only the devnet itself knows. */
function sharedArguments(command: Command): string[] {
  const own = new Command().option("--no-bots");
  for (const name of ["validators", "port", "data-dir", "genesis"]) own.option(`--${name} <value>`);
  return own.parseOptions(command.parent?.args.slice(1) ?? []).unknown;
}
