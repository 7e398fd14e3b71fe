import { createState, GENESIS_VERSION, type Genesis, genesisSchema } from "@hl-replica/engine";
import { atPlace, type Chain, InputError, parseShape } from "@hl-replica/protocol";
import { builtInGenesis } from "./devnet/default-genesis.ts";
import { readJsonObject } from "./text-file.ts";

/** The path of a file, or what such a file would hold. */
export type GenesisSource = string | Readonly<Record<string, unknown>>;

export function nameOfGenesis(source: GenesisSource): string {
  return typeof source === "string" ? source : "the given genesis";
}

/** A section that the file leaves out is its version's built-in one. Without a file, all of them are. */
export function loadGenesis(
  source: GenesisSource | null,
  chain: Chain | null = null,
  version: number = GENESIS_VERSION,
): Genesis {
  const asked = chain === null ? {} : { chain };
  if (source === null) return parseShape(genesisSchema, { ...builtInGenesis(version), ...asked });

  return atPlace(nameOfGenesis(source), () => {
    const written = typeof source === "string" ? readJsonObject(source) : source;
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
