import { existsSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { GENESIS_VERSION, type Genesis } from "@hl-replica/engine";
import { type Chain, InputError } from "@hl-replica/protocol";
import type { DataDir } from "@hl-replica/storage";
import { type GenesisSource, loadGenesis, nameOfGenesis } from "../genesis-file.ts";

/** The directory's genesis. A new directory gets the one asked for; a used one must agree with it. */
export async function storedGenesis(
  dir: DataDir,
  askedFile: GenesisSource | null,
  askedChain: Chain | null,
  builtInVersion: number = GENESIS_VERSION,
): Promise<Genesis> {
  if ([dir.consensusFolder, join(dir.path, "node-0")].some(existsSync)) {
    const remedy = "Run it as it was made, or use another --data-dir.";
    throw new InputError("badShape", `${dir.path} belongs to a network of validators. ${remedy}`);
  }
  if (!existsSync(dir.genesisFile)) {
    if (existsSync(dir.blockLogFolder) || (await dir.blockFiles()).length > 0) {
      const remedy = "Put the file back, or use another --data-dir.";
      throw new InputError("unreadable", `${dir.path} has blocks but no genesis.json. ${remedy}`);
    }
    const genesis = loadGenesis(askedFile, askedChain, builtInVersion);
    dir.writeGenesis(genesis);
    return genesis;
  }

  const stored = loadGenesis(dir.genesisFile, askedChain);
  if (askedFile !== null && !isDeepStrictEqual(loadGenesis(askedFile, stored.chain), stored)) {
    const cause = `${dir.path} holds a chain whose genesis differs from ${nameOfGenesis(askedFile)}`;
    throw new InputError("badShape", `${cause}. Leave out --genesis, or use another --data-dir.`);
  }
  return stored;
}
