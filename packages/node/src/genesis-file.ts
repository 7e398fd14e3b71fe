import { readFileSync, statSync } from "node:fs";
import { GENESIS_VERSION, type Genesis, genesisSchema } from "@hl-replica/engine";
import {
  atPlace,
  type Chain,
  InputError,
  isRecord,
  messageOf,
  parseJson,
  parseShape,
} from "@hl-replica/protocol";
import { builtInGenesis } from "./devnet/default-genesis.ts";

export const MAX_GENESIS_BYTES = 64 * 1024 * 1024;

/** A section that the file leaves out is its version's built-in one. Without a file, all of them are. */
export function loadGenesis(
  path: string | null,
  chain: Chain | null = null,
  version: number = GENESIS_VERSION,
): Genesis {
  const asked = chain === null ? {} : { chain };
  if (path === null) return parseShape(genesisSchema, { ...builtInGenesis(version), ...asked });

  return atPlace(path, () => {
    const written = parseJson(readText(path));
    if (!isRecord(written)) throw new InputError("badShape", "expected a JSON object");
    const defaults = { ...builtInGenesis(written.version), ...asked, version: undefined };
    const genesis = parseShape(genesisSchema, { ...defaults, ...written });
    if (chain !== null && genesis.chain !== chain) {
      throw new InputError("badShape", `the chain is ${genesis.chain}, but --chain says ${chain}`);
    }
    return genesis;
  });
}

export function readText(path: string): string {
  try {
    if (statSync(path).size > MAX_GENESIS_BYTES) throw new Error(`over ${MAX_GENESIS_BYTES} bytes`);
    const bytes = readFileSync(path);
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch (error) {
    throw new InputError("unreadable", `cannot read it (${messageOf(error)})`);
  }
}

// Windows PowerShell saves UTF-16 by default. The decoder drops the byte order mark.
function encodingOf(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  if (mark === "fffe") return "utf-16le";
  return mark === "feff" ? "utf-16be" : "utf-8";
}
