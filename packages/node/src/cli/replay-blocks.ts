// `replay`, where its source holds `replica_cmds`. Nothing is downloaded before `announce`.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { LTHASH_BACKEND } from "@hl-replica/lthash";
import { InputError } from "@hl-replica/protocol";
import { findGenesis, heightInName, isBucketUrl } from "@hl-replica/storage";
import type { SavedParity } from "../parity/parity.ts";
import { Pipeline } from "../pipeline.ts";
import { Releases } from "../releases.ts";
import { openArchive } from "../replay-run/archive.ts";
import { ArchiveRun } from "../replay-run/archive-run.ts";
import { Checkpoint, fingerprintOf } from "../replay-run/checkpoint.ts";
import { executeRun } from "../replay-run/execute-run.ts";
import { announce, describePlan } from "../replay-run/plan.ts";
import { Progress } from "../replay-run/progress.ts";
import { type Means, openAtGenesis, openStored, type Start } from "../replay-run/starting-point.ts";
import { SignerPool } from "../signers/pool.ts";
import { RECOVERY_BACKEND } from "../signers/recover.ts";
import { createLog, printResult } from "./output.ts";
import { openEvents, type ParityFlags, printParity, runStateless } from "./parity-flags.ts";
import type { ReplayFlags } from "./replay-evm.ts";
import type { SourceFlags } from "./source-flags.ts";

export type BlockFlags = ReplayFlags & ParityFlags & SourceFlags;

export async function replayBlocks(
  source: string,
  flags: BlockFlags,
  data: Start["data"],
  signal: AbortSignal,
): Promise<void> {
  const genesisFile = flags.genesis ?? (isBucketUrl(source) ? null : findGenesis(source));
  const start = { genesisFile, snapshot: flags.snapshot, chain: flags.chain, data };
  const releases = new Releases();
  let pool: SignerPool | undefined;
  const means: Means = {
    log: createLog(),
    releases,
    pool() {
      pool ??= releases.hold(new SignerPool());
      return pool;
    },
  };
  const print = await releases.unlessOpened(() => replayFrom(start, source, flags, means, signal));
  await releases.close();
  print?.();
}

/** Returns what is to be printed once everything has been closed. */
async function replayFrom(
  start: Start,
  source: string,
  flags: BlockFlags,
  means: Means,
  signal: AbortSignal,
): Promise<(() => void) | null> {
  const { log, releases } = means;
  const { from, to = Infinity, blocksPerFile } = flags;
  const archive = releases.hold(await openArchive(source, flags, log, signal));
  if (archive.files.every(({ size }) => size === 0)) throw noBlock(source, {});

  const lacksState = start.snapshot === undefined && !start.data;
  const checkpoint = await openCheckpoint(archive.identity, start, flags, releases);
  const saved = checkpoint?.load();
  const stored = saved ? new Pipeline(saved.tip) : await openStored(start, means);
  const head = stored?.head.height ?? 0;
  if (stored) refuseRangeBefore(head, saved || start.data ? { to } : flags);

  const isLate = !stored && lacksState && (heightInName(archive.files[0]?.name ?? "") ?? 0) > 1;
  const needed = { from: isLate ? (from ?? 0) : head + 1, to };
  const options = { blocksPerFile, log, signal, withBlockBefore: !isLate };
  const run = releases.hold(new ArchiveRun(archive, needed, options));
  if (run.plan.download) refuseMisfit(isLate, flags);
  if (flags.dryRun) {
    return () => printResult(flags.json ?? false, run.plan, describePlan(run.plan));
  }
  const events = releases.hold(await openEvents(source, flags));
  announce(source, run.plan, log);

  const first = await run.peek();
  checkpoint?.refuseOtherChain(first);
  const isStateless = !stored && lacksState && (first?.block.height ?? 0) > 1;
  refuseMisfit(isStateless, flags);
  if (isStateless) {
    const { block } = (await run.skipTo(from ?? 0)) ?? {};
    if (!block) throw noBlock(source, flags);
    const progress = new Progress(run, flags.to, log, "checked block");
    await runStateless(block, run.upTo(), start.genesisFile, flags, (next) => progress.add(next));
    run.warnIfShortOf(flags);
    return null;
  }

  const pipeline = stored ?? (first && (await openAtGenesis(start, means, first.block)));
  if (!pipeline) throw noBlock(source, flags);
  const genesis = start.snapshot ?? start.genesisFile ?? "default";
  const backends = { recovery: RECOVERY_BACKEND, lthash: LTHASH_BACKEND };
  log.info({ files: run.plan.files, genesis, ...backends }, "replaying");
  if (saved) log.info({ height: head }, "going on from the checkpoint");
  const parts = { run, pipeline, pool: means.pool(), events, checkpoint, log };
  const report = await executeRun({ ...parts, saved: saved?.report }, flags);
  run.warnIfShortOf({ to: flags.to });
  return () => printParity(report, flags);
}

async function openCheckpoint(
  source: string,
  { genesisFile, snapshot }: Start,
  { checkpoint: folder, from, chain, events, dryRun }: BlockFlags,
  releases: Releases,
): Promise<Checkpoint<SavedParity> | null> {
  // A dry run plans from a checkpoint that is there, and makes no folder for one that is not.
  if (folder === undefined || (dryRun && !existsSync(folder))) return null;
  const subject = {
    source,
    start: await fingerprintOf(genesisFile, snapshot),
    chain: chain ?? null,
    from: from ?? null,
    events: events === undefined ? null : JSON.stringify((events || []).map((at) => resolve(at))),
  };
  const checkpoint = releases.hold(new Checkpoint<SavedParity>(folder, subject));
  if (snapshot !== undefined) checkpoint.refuseOwnSnapshot(snapshot);
  return checkpoint;
}

function refuseRangeBefore(head: number, range: Pick<SourceFlags, "from" | "to">): void {
  const { from = Infinity, to = Infinity } = range;
  if (from > head && to >= head) return;
  const flag = to < head ? `--to ${to}` : `--from ${from}`;
  const cause = `the starting state is already that after block ${head}`;
  throw new InputError("badShape", `${flag} is too early: ${cause}.`);
}

function refuseMisfit(isStateless: boolean, flags: BlockFlags): void {
  if (flags.spotMeta ?? (flags.chain && !isStateless && flags.snapshot === undefined)) {
    const cause = "--chain and --spot-meta are for EVM block files";
    throw new InputError("badShape", `${cause}. A genesis tells replica_cmds their chain.`);
  }
  if (isStateless && flags.checkpoint !== undefined) {
    const cause = "--checkpoint needs a starting state, and these blocks begin after block 1";
    const remedy = "Give --snapshot, or run the stateless checks in parts with --from and --to.";
    throw new InputError("unsupported", `${cause}. ${remedy}`);
  }
}

function noBlock(source: string, { from, to }: Pick<SourceFlags, "from" | "to">): InputError {
  const range = `${from ? ` from ${from}` : ""}${to ? ` up to ${to}` : ""}`;
  const hint = range ? "" : " In a folder, each file must be named after its first height.";
  return new InputError("missingBlocks", `${source} holds no block${range}.${hint}`);
}
