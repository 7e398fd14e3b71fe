import { existsSync } from "node:fs";
import { views } from "@hl-replica/engine";
import type { BlockResult } from "@hl-replica/protocol";
import {
  type Appraiser,
  type BlockLog,
  type DataDir,
  type EventQueue,
  explore,
  type History,
  type News,
  type Outputs,
  removeSnapshotsAfter,
  snapshotPath,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import type { Tip } from "../pipeline.ts";
import type { PeriodicSnapshots } from "./periodic-snapshots.ts";

/** All that a data directory keeps. Only the block log leads; the others follow it. */
export interface Stores {
  readonly dir: DataDir;
  readonly blocks: BlockLog;
  readonly history: History;
  readonly outputs: Outputs;
  /** Of `--redis`. */
  readonly queue: EventQueue | null;
  readonly snapshots: PeriodicSnapshots;
  readonly snapshotInterval: number;
  readonly log: Logger;
  /** Ends a start that is still executing stored blocks. */
  readonly signal?: AbortSignal | undefined;
}

/**
 * Hands a block to each store that lacks it, once it is `logged`. `tip` is the chain after that
 * block. Gives null if history had it already.
 */
export async function derive(
  stores: Stores,
  tip: Tip,
  result: BlockResult,
  logged?: Promise<void>,
): Promise<News | null> {
  const { dir, history, outputs, snapshots, snapshotInterval, log } = stores;
  const { state, evm, head } = tip;
  const { height, time } = state;
  const appraiser: Appraiser = {
    account: (user) => views.accountValue(state, user),
    tokens: (name, amount) => views.tokenValue(state, name, amount),
  };
  const addition = { height, time, events: result, appraiser, evmState: () => evm.state.entries() };
  const indexed =
    height > history.height
      ? history.add({ ...addition, explored: explore(result), after: logged })
      : history.recall(addition).then(() => null);
  const news = await indexed;
  await logged;
  outputs.write(result);
  if (stores.queue) await stores.queue.add(result);
  for (const fault of result.evmBlocks.flatMap(({ faults }) => faults)) {
    log.error({ height, ...fault }, "dropped an EVM transaction that the interpreter failed on");
  }

  snapshots.check();
  if (height % snapshotInterval !== 0) return news;
  const file = snapshotPath(dir.dataFolder, head);
  if (existsSync(file)) return news;
  await stores.blocks.sync();
  await snapshots.start(file, tip);
  return news;
}

/** Makes the others follow a block log that has been rewound. It can be repeated. */
export async function followRewind(stores: Stores): Promise<void> {
  const { dir, blocks, history, outputs, snapshots } = stores;
  const { rewind } = blocks.extent;
  if (!rewind) return;
  await snapshots.finish();
  removeSnapshotsAfter(dir.dataFolder, rewind.height);
  await history.rewind(rewind.height);
  outputs.rewind(rewind.outputs);
  await stores.queue?.rewind(rewind.height);
  await blocks.finishRewind();
}
