import { createState, GENESIS_VERSION, type Genesis, genesisSchema } from "@hl-replica/engine";
import { atPlace, type Chain, InputError, parseShape } from "@hl-replica/protocol";
import { builtInGenesis } from "./devnet/default-genesis.ts";
import { readJsonObject } from "./text-file.ts";

/** A section that the file leaves out is its version's built-in one. Without a file, all of them are. */
export function loadGenesis(
  path: string | null,
  chain: Chain | null = null,
  version: number = GENESIS_VERSION,
): Genesis {
  const asked = chain === null ? {} : { chain };
  if (path === null) return parseShape(genesisSchema, { ...builtInGenesis(version), ...asked });

  return atPlace(path, () => {
    const written = readJsonObject(path);
    const defaults = { ...builtInGenesis(written.version), ...asked, version: undefined };
    const genesis = parseShape(genesisSchema, { ...defaults, ...written });
    if (chain !== null && genesis.chain !== chain) {
      throw new InputError("badShape", `the chain is ${genesis.chain}, but --chain says ${chain}`);
    }
    // Some faults show only in the state, and must do so before a data directory keeps the file.
    if (genesis.version >= 4) createState(genesis);
    return genesis;
  });
}
