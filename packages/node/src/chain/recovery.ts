// A start is the same after a crash as after a clean stop: load a snapshot that no store is behind,
// execute the blocks after it again, and let each store take those that it lacks.
import { statSync } from "node:fs";
import { join } from "node:path";
import type { Genesis } from "@hl-replica/engine";
import { InputError, type RecordedBlock } from "@hl-replica/protocol";
import { heightInName, listSnapshots, readChain, removeSnapshotDrafts } from "@hl-replica/storage";
import { genesisTip, Pipeline, type Tip } from "../pipeline.ts";
import { describeDifference, replay } from "../replay.ts";
import type { SignerPool } from "../signers/pool.ts";
import { loadTip } from "./snapshots.ts";
import { derive, followRewind, type Stores } from "./stores.ts";

/** Gives a pipeline at the last logged block, with every store at that block too. */
export async function recover(
  stores: Stores,
  genesis: Genesis,
  pool: SignerPool,
  dumpFolder: string,
): Promise<Pipeline> {
  const { dir, blocks, log } = stores;
  await followRewind(stores);
  removeSnapshotDrafts(dir.dataFolder);
  const torn = await dir.setAsideTornLine();
  if (torn) log.warn({ file: torn }, "set aside a half-written line of replica_cmds");

  const pipeline = new Pipeline(await startingTip(stores, genesis), dumpFolder);
  const from = pipeline.head.height;
  if (from < blocks.extent.head)
    log.info({ from, to: blocks.extent.head }, "executing stored blocks");
  if (blocks.extent.isWhole) await replayLog(stores, pipeline, pool);
  else await rebuildLog(stores, pipeline, pool);
  await refuseIfAhead(stores);
  await blocks.declareWhole();

  const { height } = pipeline.head;
  if (height > 0) log.info({ height, executed: height - from }, "resumed the stored chain");
  return pipeline;
}

async function startingTip(stores: Stores, genesis: Genesis): Promise<Tip> {
  const { dir, blocks, history, outputs, log } = stores;
  const { head, isWhole } = blocks.extent;
  const base = await heightBeforeKeptBlocks(stores);
  const needed = Math.min(history.wholeHeight, outputs.height ?? Infinity);
  const starts = [{ height: 0, path: null }, ...listSnapshots(dir.dataFolder)].filter(
    ({ height }) => height >= base && (!isWhole || height <= head),
  );
  const wanted = Math.min(needed, stores.queue?.head?.height ?? Infinity);
  const start = starts.findLast(({ height }) => height <= wanted) ?? starts[0];
  if (!start) {
    const cause = `${dir.dataFolder} has no snapshot from block ${base} on, and earlier blocks are not kept`;
    throw new InputError("missingBlocks", `${cause}. Put one back in periodic_abci_states.`);
  }
  if (start.height > needed) {
    log.warn(
      { from: needed + 1, to: start.height },
      "history will lack these blocks: they are not kept",
    );
  }
  if (start.path === null) return genesisTip(genesis);
  const tip = loadTip(start.path);
  if (tip.head.height !== start.height) {
    const cause = `${start.path} holds the state after block ${tip.head.height}`;
    throw new InputError("badShape", `${cause}. Give it that name, or remove it.`);
  }
  if (!(await fitsLog(stores, tip))) {
    throw new InputError("badShape", `${start.path} is a snapshot of another chain. Remove it.`);
  }
  return tip;
}

/** `replica_cmds` can reach further back than a log that was pruned, or rebuilt from a snapshot. */
async function heightBeforeKeptBlocks({ dir, blocks }: Stores): Promise<number> {
  const { base, isWhole } = blocks.extent;
  const logged = isWhole ? base : Infinity;
  const [first] = await dir.blockFiles();
  if (first !== undefined) return Math.min(logged, (heightInName(first) ?? 0) - 1);
  // With no block left at all, the chain can still go on from its newest snapshot.
  return isWhole ? base : (listSnapshots(dir.dataFolder).at(-1)?.height ?? 0);
}

async function fitsLog({ blocks }: Stores, { head }: Tip): Promise<boolean> {
  if (!blocks.extent.isWhole || head.height <= blocks.extent.base) return true;
  const logged = blocks.at(head.height);
  return logged.block.time === head.time && logged.appHash === head.appHash;
}

async function replayLog(stores: Stores, pipeline: Pipeline, pool: SignerPool): Promise<void> {
  const { base } = stores.blocks.extent;
  if (pipeline.head.height < base) await replayFiles(stores, pipeline, pool, base);
  for await (const { block, signers, appHash } of stores.blocks.after(pipeline.head.height)) {
    stores.signal?.throwIfAborted();
    const result = await pipeline.apply(block, signers);
    if (result.appHash !== appHash) {
      throw notThisChain(stores, `Block ${block.height} gives another app hash than it did.`);
    }
    await derive(stores, pipeline, result);
  }
}

/** From `replica_cmds`: all that the first releases kept, and what is left if the log is lost. */
async function rebuildLog(stores: Stores, pipeline: Pipeline, pool: SignerPool): Promise<void> {
  const { blocks } = stores;
  await blocks.startAfter(pipeline.head.height);
  const removeReader = pipeline.addReader((result, signers) =>
    blocks.append({ ...result, signers }, false),
  );
  await replayFiles(stores, pipeline, pool, Infinity);
  removeReader();
}

async function replayFiles(
  stores: Stores,
  pipeline: Pipeline,
  pool: SignerPool,
  lastHeight: number,
): Promise<void> {
  async function* chain(): AsyncGenerator<RecordedBlock> {
    for await (const recorded of readChain(await stores.dir.blockFiles(), pipeline.head.height)) {
      stores.signal?.throwIfAborted();
      yield recorded;
      if (recorded.block.height >= lastHeight) return;
    }
  }
  // Compared first, so that a wrong genesis leaves nothing behind in history or the files.
  await replay(pipeline, chain(), pool, async ({ differences: [first], unsupported }, result) => {
    if (first) throw notThisChain(stores, describeDifference(first));
    if (unsupported > 0) throw notThisChain(stores, "It has actions that cannot be compared.");
    await derive(stores, pipeline, result);
  });
}

function notThisChain({ dir }: Stores, detail: string): InputError {
  const cause = `${dir.path} does not replay to its recorded responses`;
  return new InputError("badShape", `${cause}. Was its genesis or a block edited?\n${detail}`);
}

/** The log is written first, so a store that is ahead of it shows that it has lost its end. */
async function refuseIfAhead({ dir, blocks, history, outputs }: Stores): Promise<void> {
  const { base, head, isWhole } = blocks.extent;
  const blockFiles = (await dir.blockFiles()).filter((file) => statSync(file).size > 0);
  const ahead = [
    ...blockFiles.filter((file) => (heightInName(file) ?? 0) > head),
    ...listSnapshots(dir.dataFolder).flatMap(({ height, path }) => (height > head ? path : [])),
    ...(history.height > head ? [history.path] : []),
    ...outputs.aheadOf(head),
  ];
  if (ahead.length === 0) return;
  if (isWhole) {
    const { message } = blocks.damage(`it ends at block ${head}, but ${ahead[0]} goes further`);
    throw new InputError(
      "unreadable",
      `${message} If the other was added to, remove that instead.`,
    );
  }
  // Blocks that stop short of the snapshot would take the next start back to their own end.
  const isAtSnapshot = head === base && head > 0 && blockFiles.length > 0;
  const misfits = [...ahead, ...(isAtSnapshot ? [join(dir.dataFolder, "replica_cmds")] : [])];
  const cause = `${dir.path} can be rebuilt up to block ${head}, but these do not end there: ${misfits.join(", ")}`;
  const remedy = "Put the missing blocks back, or move those away to go on from that block.";
  throw new InputError("missingBlocks", `${cause}. ${remedy}`);
}
