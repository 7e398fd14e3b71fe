import { existsSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Genesis, genesisSchema } from "@hl-replica/engine";
import { type Endpoint, GOSSIP_PORT } from "@hl-replica/network";
import { type Address, type Chain, InputError, parseShape, toHex } from "@hl-replica/protocol";
import { makeFolder, writeWholeFile, writing } from "@hl-replica/storage";
import { VALIDATOR } from "../devnet/validator.ts";
import { loadGenesis } from "../genesis-file.ts";
import type { Home } from "./home.ts";

export interface HomeContent {
  readonly chain: Chain;
  /** As JSON. */
  readonly genesis: object;
  readonly secret: Uint8Array;
  readonly roots: readonly Endpoint[];
}

export function genesisFileOf(home: Home): string {
  return join(home.dataDir, "genesis.json");
}

/** The file's genesis, or the built-in one, with these validators. */
export function genesisFor(
  validators: readonly Address[],
  file: string | null,
  chain: Chain | null,
): Genesis {
  const genesis = loadGenesis(file, chain);
  const isBuiltIn = isDeepStrictEqual(genesis.validators, [VALIDATOR]);
  if (!isBuiltIn && !isDeepStrictEqual(genesis.validators, validators)) {
    const remedy = "Leave that section out: the validators are made here.";
    throw new InputError("badShape", `${file} names its own validators. ${remedy}`);
  }
  return parseShape(genesisSchema, { ...genesis, validators });
}

export function refuseUsedHome(home: Home): void {
  const files = [home.visorFile, home.gossipFile, home.nodeFile, genesisFileOf(home)];
  const used = [...files, join(home.dataDir, "data")].find(existsSync);
  if (used) throw new InputError("badShape", `${used} exists already. Name another folder.`);
}

export function writeHome(home: Home, { chain, genesis, secret, roots }: HomeContent): void {
  writing(home.nodeFile, () => {
    makeFolder(dirname(home.nodeFile));
    const text = `${JSON.stringify({ key: toHex(secret) })}\n`;
    writeFileSync(home.nodeFile, text, { mode: 0o600, flush: true });
  });
  writeJson(home.visorFile, { chain });
  writeRoots(home, chain, roots);
  writeJson(genesisFileOf(home), genesis);
}

export function writeRoots(home: Home, chain: Chain, roots: readonly Endpoint[]): void {
  writeJson(home.gossipFile, {
    root_node_ips: roots.map(({ ip, port }) => ({
      Ip: ip,
      Port: port === GOSSIP_PORT ? undefined : port,
    })),
    try_new_peers: true,
    chain,
    reserved_peer_ips: [],
  });
}

function writeJson(path: string, value: object): void {
  writing(path, () => writeWholeFile(path, `${JSON.stringify(value, null, 2)}\n`));
}
