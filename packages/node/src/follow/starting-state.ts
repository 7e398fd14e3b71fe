import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Genesis } from "@hl-replica/engine";
import { type Chain, InputError } from "@hl-replica/protocol";
import { type DataDir, listSnapshots, snapshotPath } from "@hl-replica/storage";
import type { Logger } from "pino";
import { openTip, saveTip } from "../chain/snapshots.ts";
import { storedGenesis } from "../chain/stored-genesis.ts";
import { loadGenesis } from "../genesis-file.ts";
import type { Tip } from "../pipeline.ts";

export interface StartOptions {
  /** Holds the followed `replica_cmds`. */
  readonly root: string;
  readonly snapshotFile: string | null;
  readonly genesisFile: string | null;
  /** Whether a snapshot that is found in `root` may be used. */
  readonly takesSnapshot: boolean;
  readonly chain: Chain | null;
  readonly log: Logger;
}

/** Gives a new directory its first state. A used one goes on from its own. */
export async function prepareStart(dir: DataDir, options: StartOptions): Promise<Genesis> {
  const { root, genesisFile, chain, log } = options;
  const isUsed = existsSync(dir.genesisFile) || existsSync(dir.blockLogFolder);
  if (!isUsed && listSnapshots(dir.dataFolder).length === 0) {
    const tip = await startingSnapshot(options);
    if (!tip) return storedGenesis(dir, genesisFile ?? genesisBeside(root), chain);
    dir.makeDataFolder();
    saveTip(snapshotPath(dir.dataFolder, tip.head), tip);
  } else if (options.snapshotFile !== null) {
    log.warn({ dataDir: dir.path }, "--snapshot is not used: the data directory has a chain");
  }
  // A chain that began at a snapshot never goes back to a genesis.
  return existsSync(dir.genesisFile) ? storedGenesis(dir, genesisFile, chain) : loadGenesis(null);
}

async function startingSnapshot(options: StartOptions): Promise<Tip | null> {
  const { root, snapshotFile, genesisFile, takesSnapshot, chain, log } = options;
  const load = (file: string): Promise<Tip> => {
    log.info({ file }, "loading a snapshot");
    return openTip(file, { chain, log });
  };
  if (snapshotFile !== null) return load(snapshotFile);
  if (genesisFile !== null || !takesSnapshot) return null;
  const [newest, before] = listSnapshots(root).reverse();
  try {
    return newest ? await load(newest.path) : null;
  } catch (error) {
    // The followed node may be writing it just now.
    if (!before || !(error instanceof InputError) || error.code !== "cutOff") throw error;
    log.warn({ cause: error.message }, "the newest snapshot is not whole");
    return load(before.path);
  }
}

function genesisBeside(root: string): string {
  const file = join(root, "..", "genesis.json");
  if (existsSync(file)) return file;
  const cause = `${root} has no snapshot to start from, and no genesis.json beside it`;
  const remedy = "Wait for the node's next snapshot, or give --snapshot or --genesis.";
  throw new InputError("missingBlocks", `${cause}. ${remedy}`);
}
