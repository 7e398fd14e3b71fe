import { existsSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { type Chain, InputError } from "@hl-replica/protocol";
import { DataDir, makeScratchFolder, removeFolder, replicaFolderIn } from "@hl-replica/storage";
import { logProgress } from "../chain/progress-log.ts";
import { type StorageOptions, StoredChain } from "../chain/stored-chain.ts";
import { checkChain } from "../networked/home.ts";
import type { ParityReport } from "../parity/report.ts";
import { Releases } from "../releases.ts";
import { type ServeOptions, serve } from "../serve.ts";
import { SignerPool } from "../signers/pool.ts";
import { Follower } from "./follower.ts";
import { ReplicaTail } from "./replica-tail.ts";
import { prepareStart, type StartOptions } from "./starting-state.ts";

export interface FollowOptions extends Omit<StartOptions, "root"> {
  readonly followed: string;
  /** Null keeps nothing. */
  readonly dataDir: string | null;
  readonly storage: StorageOptions;
  readonly realign: boolean;
  readonly serve: ServeOptions;
  /** Ends a start that is under way. */
  readonly signal?: AbortSignal;
  /** Called if the files cannot be followed. The caller must then close the node. */
  readonly onHalt: (error: unknown) => void;
}

export interface FollowingNode {
  readonly url: string;
  readonly chain: Chain;
  /** Of the block that it starts after. */
  readonly height: number;
  report(): ParityReport;
  close(): Promise<void>;
}

/** Serves at once, while it catches up. */
export function startFollowing(options: FollowOptions): Promise<FollowingNode> {
  const { dataDir, realign, log } = options;
  const releases = new Releases();
  return releases.unlessOpened(async () => {
    const root = rootOf(options.followed);
    if (dataDir !== null) refuseSharing(dataDir, root);
    const folder = dataDir ?? makeScratchFolder();
    if (dataDir === null) releases.add(() => removeFolder(folder));
    const dir = releases.hold(new DataDir(folder));
    const genesis = await prepareStart(dir, { ...options, root });
    const pool = releases.hold(new SignerPool());
    const surroundings = { pool, log, dumpFolder: dataDir ?? tmpdir(), signal: options.signal };
    const chain = releases.hold(
      await StoredChain.open(dir, genesis, options.storage, surroundings),
    );
    const { head, state } = chain.pipeline;
    checkChain(options.chain ?? undefined, state.chain);
    chain.pipeline.addReader(logProgress(log));

    const tail = releases.hold(new ReplicaTail(root, head.height));
    const follower = new Follower(chain, { tail, pool, realign, log });
    const { url } = releases.hold(await serve(follower, options.serve, log));
    const running = follower.run().catch(options.onHalt);
    releases.add(() => {
      follower.stop();
      return running;
    });
    const report = (): ParityReport => follower.report();
    return { url, chain: state.chain, height: head.height, report, close: () => releases.close() };
  });
}

/** The folder that holds `replica_cmds`. */
function rootOf(followed: string): string {
  const path = resolve(followed);
  const isItself = basename(path) === "replica_cmds" && existsSync(path);
  const folder = isItself ? path : replicaFolderIn(path);
  if (folder) return dirname(folder);
  const remedy = "Name a node's data folder, such as ~/hl/data.";
  throw new InputError("unreadable", `${followed} has no replica_cmds folder. ${remedy}`);
}

/** This node would add to the other's files, and prune them. */
function refuseSharing(dataDir: string, root: string): void {
  const own = [dataDir, join(dataDir, "data")].filter(existsSync).map((path) => realpathSync(path));
  if (!own.includes(realpathSync(root))) return;
  const cause = `--data-dir ${dataDir} is where the followed node keeps its files`;
  throw new InputError("badShape", `${cause}. Use a folder of its own.`);
}
