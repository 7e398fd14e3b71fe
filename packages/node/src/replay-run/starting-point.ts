// The state that a replay starts from: a checkpoint, a snapshot, a data directory or a genesis.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { GENESIS_VERSION } from "@hl-replica/engine";
import type { Block, Chain } from "@hl-replica/protocol";
import { DataDir } from "@hl-replica/storage";
import type { Logger } from "pino";
import { openTip } from "../chain/snapshots.ts";
import { type StorageOptions, StoredChain } from "../chain/stored-chain.ts";
import { storedGenesis } from "../chain/stored-genesis.ts";
import { loadGenesis } from "../genesis-file.ts";
import { genesisTip, Pipeline } from "../pipeline.ts";
import type { Releases } from "../releases.ts";
import type { SignerPool } from "../signers/pool.ts";

export interface Start {
  readonly genesisFile: string | null;
  readonly snapshot: string | undefined;
  readonly chain: Chain | undefined;
  readonly data: { readonly dir: string; readonly options: StorageOptions } | null;
}

export interface Means {
  readonly log: Logger;
  readonly releases: Releases;
  pool(): SignerPool;
}

/** Null where the start is a genesis, which `openAtGenesis` takes once the first block is known. */
export async function openStored(start: Start, means: Means): Promise<Pipeline | null> {
  const { genesisFile, snapshot, chain, data } = start;
  if (snapshot !== undefined)
    return new Pipeline(await openTip(snapshot, { chain, log: means.log }));
  if (data && existsSync(join(data.dir, "genesis.json")))
    return open(start, means, GENESIS_VERSION);
  // A fault in it shows before anything is paid for.
  if (genesisFile !== null) loadGenesis(genesisFile);
  return null;
}

/** A chain that began under an earlier hardfork began from the built-in genesis of that version. */
export function openAtGenesis(start: Start, means: Means, first: Block): Promise<Pipeline> {
  return open(start, means, Math.min(first.hardfork?.version ?? GENESIS_VERSION, GENESIS_VERSION));
}

async function open(start: Start, means: Means, builtInVersion: number): Promise<Pipeline> {
  const { genesisFile, data } = start;
  const { log, releases } = means;
  if (!data) return new Pipeline(genesisTip(loadGenesis(genesisFile, null, builtInVersion)));
  const pool = means.pool();
  const dir = releases.hold(new DataDir(data.dir));
  const genesis = await storedGenesis(dir, genesisFile, null, builtInVersion);
  return releases.hold(await StoredChain.open(dir, genesis, data.options, { pool, log })).pipeline;
}
