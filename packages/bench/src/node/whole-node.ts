// A node as `--data-dir` makes it, in this process, with the workload as its source of blocks.
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { type ExchangeState, genesisSchema } from "@hl-replica/engine";
import { ChainBackend } from "@hl-replica/node/chain-backend";
import { type Server, serve } from "@hl-replica/node/serve";
import { SignerPool } from "@hl-replica/node/signer-pool";
import { storageFor, withStorageFlags } from "@hl-replica/node/storage-flags";
import { type StorageOptions, StoredChain } from "@hl-replica/node/stored-chain";
import { parseShape, SECOND } from "@hl-replica/protocol";
import { DataDir, makeFolder, makeScratchFolder, removeFolder } from "@hl-replica/storage";
import { Command } from "commander";
import { pino } from "pino";
import { type WorkloadBlock, workloadGenesis } from "../workload/index.ts";
import { BLOCKS_PER_SECOND } from "../workload/shape.ts";

export interface WholeNode {
  readonly chain: StoredChain;
  readonly dir: DataDir;
  readonly pool: SignerPool;
  readonly url: string;
  apply(next: WorkloadBlock): Promise<unknown>;
}

export interface NodeTerms {
  /** It takes the place of the genesis state, so such a node could not restart from block 0. */
  readonly state?: ExchangeState;
  readonly flags?: readonly string[];
  readonly syncsEachBlock?: boolean;
}

/** It takes no actions over the API. */
class ReadOnlyBackend extends ChainBackend {
  readonly mode = "follow";
  readonly control = null;
}

export function storageOf(flags: readonly string[], syncsEachBlock = true): StorageOptions {
  return storageFor(withStorageFlags(new Command()).parse(flags, { from: "user" }), syncsEachBlock);
}

export async function withWholeNode<Result>(
  { state, flags = [], syncsEachBlock }: NodeTerms,
  use: (node: WholeNode) => Promise<Result>,
): Promise<Result> {
  const dir = new DataDir(makeScratchFolder());
  const [pool, log] = [new SignerPool(), pino({ level: "error" }, process.stderr)];
  let chain: StoredChain | undefined;
  let server: Server | undefined;
  try {
    makeFolder(dir.dataFolder);
    const genesis = parseShape(genesisSchema, workloadGenesis());
    chain = await StoredChain.open(dir, genesis, storageOf(flags, syncsEachBlock), { pool, log });
    const { pipeline } = chain;
    if (state) pipeline.state = state;
    const refuse = (): Promise<never> => Promise.reject(new Error("It has no sequencer."));
    const backend = new ReadOnlyBackend(chain, { now: 0, submit: refuse, mine: refuse }, log);
    const terms = { hasRateLimits: false, snapshotFolders: [], upstream: null };
    server = await serve(backend, { host: "127.0.0.1", port: 0, ...terms }, log);
    const apply: WholeNode["apply"] = ({ block, signers }) => pipeline.apply(block, signers);
    return await use({ chain, dir, pool, url: server.url, apply });
  } finally {
    await server?.close();
    await chain?.close();
    await pool.close();
    dir.close();
    removeFolder(dir.path);
  }
}

/**
 * Applies blocks at mainnet's pace until `next` gives none, and gives the milliseconds from the end
 * of each to the end of the next. Blocks that fall due meanwhile queue up, as they would on a network.
 */
export async function pace(
  node: WholeNode,
  next: () => WorkloadBlock | null | undefined,
): Promise<number[]> {
  const gaps: number[] = [];
  const start = performance.now();
  let last = start;
  for (let block = next(); block; block = next()) {
    const wait = start + (gaps.length * SECOND) / BLOCKS_PER_SECOND - performance.now();
    await (wait > 0 ? sleep(wait) : nextTurn());
    await node.apply(block);
    const now = performance.now();
    gaps.push(now - last);
    last = now;
  }
  return gaps;
}
