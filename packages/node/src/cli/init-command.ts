import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { type Endpoint, GOSSIP_PORT, isLoopback, nameOf } from "@hl-replica/network";
import { type Address, type Chain, InputError, privateKeyAddress } from "@hl-replica/protocol";
import { Command, InvalidArgumentError, Option } from "commander";
import { TEST_MNEMONIC } from "../devnet/default-genesis.ts";
import { loadGenesis } from "../genesis-file.ts";
import { Home, ipText } from "../networked/home.ts";
import { genesisFor, refuseUsedHome, writeHome } from "../networked/write-home.ts";
import { readJsonObject } from "../text-file.ts";
import { chainOption, wholeNumber } from "./options.ts";
import { printResult } from "./output.ts";

const API_PORT = 3001;
const DEFAULT_VALIDATORS = 4;

interface Flags {
  readonly validators?: number;
  readonly address?: Endpoint[];
  readonly root?: Endpoint[];
  readonly genesis?: string;
  readonly chain?: Chain;
  readonly json?: boolean;
}

interface Made {
  readonly home: string;
  readonly signer: Address;
  /** The arguments that start it. */
  readonly run: string[];
}

export function initCommand(): Command {
  const root = new Option("--root <ip:port...>", "join the network of these nodes instead");
  return new Command("init")
    .description(
      "write the keys, genesis and config files of a new network, or of a node that joins one",
    )
    .argument("<folder>", "gets a home for each validator, or is the home of the node that joins")
    .option(
      "--validators <count>",
      `how many (default: ${DEFAULT_VALIDATORS})`,
      wholeNumber(1, 100),
    )
    .option(
      "--address <ip:port...>",
      "where each listens for peers (default: loopback)",
      addEndpoint,
    )
    .addOption(root.argParser(addEndpoint).conflicts(["validators", "address"]))
    .option(
      "--genesis <file>",
      "markets and accounts to start with, or the genesis of the network to join",
    )
    .addOption(chainOption("the chain that clients sign for (default: Testnet)"))
    .option("--json", "print the result as one JSON object")
    .action(run);
}

function run(folder: string, flags: Flags): void {
  const nodes = flags.root ? [joinNetwork(folder, flags.root, flags)] : foundNetwork(folder, flags);
  const lines = nodes.map(({ run: args }) => `hl-replica ${args.map(quoted).join(" ")}`);
  const warning = `Anyone can spend what this genesis gives to the accounts of "${TEST_MNEMONIC}".`;
  const notes = flags.genesis === undefined ? [warning] : [];
  printResult(flags.json ?? false, { nodes }, [...notes, "Start with:", ...lines]);
}

function foundNetwork(folder: string, flags: Flags): Made[] {
  const count = flags.validators ?? flags.address?.length ?? DEFAULT_VALIDATORS;
  const onLoopback = (_: unknown, at: number): Endpoint => ({
    ip: "127.0.0.1",
    port: GOSSIP_PORT + at,
  });
  const addresses = flags.address ?? Array.from({ length: count }, onLoopback);
  if (addresses.length !== count || new Set(addresses.map(nameOf)).size !== count)
    throw new InputError(
      "badShape",
      `--address needs ${count} different addresses, one a validator.`,
    );

  const nodes = addresses.map((address, at) => {
    const secret = randomBytes(32);
    const home = new Home(join(folder, `node-${at}`));
    refuseUsedHome(home);
    return { address, secret, home, signer: privateKeyAddress(secret) };
  });
  const signers = nodes.map(({ signer }) => signer);
  const genesis = genesisFor(signers, flags.genesis ?? null, flags.chain ?? null);
  return nodes.map(({ address, secret, home, signer }, at) => {
    const roots = addresses.filter((other) => other !== address);
    writeHome(home, { chain: genesis.chain, genesis, secret, roots });
    const sharesHost = ({ ip }: Endpoint): boolean => ip === address.ip || isLoopback(ip);
    const port = API_PORT + addresses.slice(0, at).filter(sharesHost).length;
    const listen = ["--gossip-host", address.ip, "--gossip-port", String(address.port)];
    const args = ["run-validator", "--home", home.path, "--port", String(port), ...listen];
    return { home: home.path, signer, run: args };
  });
}

function joinNetwork(folder: string, roots: readonly Endpoint[], flags: Flags): Made {
  if (flags.genesis === undefined)
    throw new InputError("badShape", "--root needs --genesis, the genesis.json of that network.");
  const home = new Home(folder);
  refuseUsedHome(home);
  const { chain } = loadGenesis(flags.genesis);
  if (flags.chain !== undefined && flags.chain !== chain)
    throw new InputError(
      "badShape",
      `The genesis is for ${chain}, but --chain says ${flags.chain}.`,
    );
  const secret = randomBytes(32);
  // As it is written, because that is what the chain's id is taken from.
  const genesis = readJsonObject(flags.genesis);
  writeHome(home, { chain, genesis, secret, roots });
  // The usual ports are taken where the roots run on this machine.
  const ports = roots.some(({ ip }) => isLoopback(ip)) ? ["--port", "0", "--gossip-port", "0"] : [];
  const args = ["run-non-validator", "--home", home.path, ...ports];
  return { home: home.path, signer: privateKeyAddress(secret), run: args };
}

function addEndpoint(text: string, earlier: Endpoint[] = []): Endpoint[] {
  const [, host = text, digits] =
    /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(text)?.filter(Boolean) ?? [];
  const ip = ipText.safeParse(host).data;
  const port = Number(digits ?? GOSSIP_PORT);
  if (ip === undefined || port < 1 || port > 65_535)
    throw new InvalidArgumentError(
      "Expected an address such as 10.0.0.1, 10.0.0.1:4001 or [::1]:4001.",
    );
  return [...earlier, { ip, port }];
}

function quoted(argument: string): string {
  return /^[\w./:-]+$/.test(argument) ? argument : `'${argument.replaceAll("'", "'\\''")}'`;
}
