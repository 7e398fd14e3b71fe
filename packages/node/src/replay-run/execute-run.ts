// Executes a run of blocks: unreported up to `--from`, with progress, and with checkpoints.
import { type Block, type BlockResult, type Hex, InputError } from "@hl-replica/protocol";
import type { Logger } from "pino";
import { stateDigestOf } from "../chain/snapshots.ts";
import type { SourceFlags } from "../cli/source-flags.ts";
import type { EventComparison } from "../parity/event-comparison.ts";
import { Parity, type SavedParity } from "../parity/parity.ts";
import type { ParityReport } from "../parity/report.ts";
import { ResponseTally } from "../parity/tally.ts";
import type { Pipeline } from "../pipeline.ts";
import { replay } from "../replay.ts";
import type { SignerPool } from "../signers/pool.ts";
import type { ArchiveRun } from "./archive-run.ts";
import type { Checkpoint } from "./checkpoint.ts";
import { Progress } from "./progress.ts";

export interface Execution {
  readonly run: ArchiveRun;
  readonly pipeline: Pipeline;
  readonly pool: SignerPool;
  readonly events: EventComparison;
  readonly checkpoint: Checkpoint<SavedParity> | null;
  readonly saved: SavedParity | undefined;
  readonly log: Logger;
}

export async function executeRun(
  { run, pipeline, pool, events, checkpoint, saved, log }: Execution,
  { from = 0, to, checkpointEvery, realign }: SourceFlags & { readonly realign?: boolean },
): Promise<ParityReport & { stateDigest: Hex }> {
  const progress = new Progress(run, to, log, "applied block");
  const hasLeadIn = pipeline.head.height < from;
  let parity = new Parity(pipeline, { realign, saved, events: hasLeadIn ? undefined : events });
  let unsaved: Block | null = null;
  let savedAt = performance.now();

  function save(): Hex | null {
    if (!checkpoint || !unsaved) return null;
    const stateDigest = checkpoint.save(pipeline, unsaved, parity.save());
    log.info({ height: unsaved.height }, "saved a checkpoint");
    unsaved = null;
    // Counted from its end, because a large state can take longer to write than the interval.
    savedAt = performance.now();
    return stateDigest;
  }
  async function afterBlock(_: unknown, { block }: BlockResult): Promise<void> {
    unsaved = block;
    progress.add(block);
    if (performance.now() - savedAt >= checkpointEvery) save();
  }

  try {
    if (hasLeadIn) {
      const before = await replay(pipeline, run.upTo(from - 1), pool, afterBlock, parity);
      if (!(await run.peek())) {
        const cause = `the source ends at block ${pipeline.head.height}, before --from ${from}`;
        throw new InputError("missingBlocks", `There is nothing to report on: ${cause}.`);
      }
      const { mismatched, unsupported } = before;
      if (mismatched + unsupported > 0) {
        log.warn(
          { mismatched, unsupported },
          "the blocks before --from differ, and are not reported",
        );
      }
      const afresh = { ...parity.save(), tally: new ResponseTally(pipeline.head).save() };
      parity = new Parity(pipeline, { realign, events, saved: afresh });
    }
    const report = await replay(pipeline, run.upTo(), pool, afterBlock, parity);
    return { ...report, stateDigest: save() ?? stateDigestOf(pipeline) };
  } catch (error) {
    // A failure to read comes between two blocks. Damage may have begun in those already executed.
    const isDamage = error instanceof InputError && ["badShape", "badJson"].includes(error.code);
    if (error === run.failure && !isDamage) save();
    throw error;
  }
}
