import { type BlockResult, InputError, type RecordedBlock } from "@hl-replica/protocol";
import type { SnapshotHead } from "@hl-replica/storage";
import { Parity } from "./parity/parity.ts";
import { partLines } from "./parity/present/as-text.ts";
import { differencePart } from "./parity/present/differences.ts";
import type { Difference, ParityReport, ReplayReport } from "./parity/report.ts";
import type { Pipeline } from "./pipeline.ts";
import { withSigners } from "./signers/lookahead.ts";
import type { SignerPool } from "./signers/pool.ts";

/**
 * Executes the recorded blocks that follow the pipeline's tip, and compares each response with the
 * recorded one. `afterBlock` can end it by throwing, and can save `parity`.
 */
export async function replay(
  pipeline: Pipeline,
  blocks: AsyncIterable<RecordedBlock>,
  pool: SignerPool,
  afterBlock?: (totals: Readonly<ReplayReport>, result: BlockResult) => Promise<void>,
  parity = new Parity(pipeline),
): Promise<ParityReport> {
  const later = after(pipeline.head, blocks);
  for await (const [recorded, signers] of withSigners(later, pool, pipeline.state.chain)) {
    const result = await parity.apply(recorded, signers);
    pool.learn(result);
    await afterBlock?.(parity.totals, result);
  }
  return parity.report();
}

async function* after(
  head: SnapshotHead,
  blocks: AsyncIterable<RecordedBlock>,
): AsyncGenerator<RecordedBlock> {
  let last = head.height;
  for await (const recorded of blocks) {
    const { block, place } = recorded;
    if (block.height > last + 1) throw noStateFor(recorded, head.height);
    if (block.height === head.height && block.time !== head.time) {
      const cause = `block ${block.height} is not the one that the starting state follows`;
      throw new InputError("badShape", `${place}: ${cause}. Are two chains mixed?`);
    }
    if (block.height <= last) continue;
    last = block.height;
    yield recorded;
  }
}

export function describeDifference(difference: Difference): string {
  return partLines(differencePart(difference)).join("\n");
}

function noStateFor({ block, place }: RecordedBlock, start: number): InputError {
  const known =
    start === 0
      ? "a genesis gives only the state before block 1"
      : `the starting state is that after block ${start}`;
  const cause = `the blocks start at ${block.height}, and ${known}`;
  const remedy = "Give the blocks between, or no state at all for the checks that need none.";
  return new InputError("missingBlocks", `${place}: ${cause}. ${remedy}`);
}
