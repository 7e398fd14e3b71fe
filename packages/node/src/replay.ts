import { isDeepStrictEqual } from "node:util";
import {
  type ActionResult,
  atPlace,
  type BlockResult,
  type Hex,
  InputError,
  type RecordedAction,
  type RecordedBlock,
  stringifyJson,
  wireForm,
} from "@hl-replica/protocol";
import type { SnapshotHead } from "@hl-replica/storage";
import type { Pipeline } from "./pipeline.ts";
import { withSigners } from "./signers/lookahead.ts";
import type { SignerPool } from "./signers/pool.ts";

export const MAX_DIFFERENCES = 20;
const MAX_FEATURE_NAMES = 200;

export interface Difference {
  readonly place: string;
  readonly height: number;
  readonly bundle: number;
  readonly index: number;
  readonly action: unknown;
  readonly recorded: RecordedAction;
  readonly replayed: ActionResult;
}

/** Each action counts once: as matched, mismatched, unsupported or unchecked. */
export interface ReplayReport {
  blocks: number;
  actions: number;
  matched: number;
  mismatched: number;
  unsupported: number;
  /** Executed, but the file records no response to compare with. */
  unchecked: number;
  height: number;
  appHash: Hex;
  unsupportedByName: Record<string, number>;
  /** The first few. */
  differences: Difference[];
}

/**
 * Executes the recorded blocks that follow the pipeline's tip, and compares each response with the
 * recorded one. `afterBlock` can end it by throwing.
 */
export async function replay(
  pipeline: Pipeline,
  blocks: AsyncIterable<RecordedBlock>,
  pool: SignerPool,
  afterBlock?: (report: ReplayReport, result: BlockResult) => Promise<void>,
): Promise<ReplayReport> {
  const { state } = pipeline;
  const report: ReplayReport = {
    blocks: 0,
    actions: 0,
    matched: 0,
    mismatched: 0,
    unsupported: 0,
    unchecked: 0,
    height: state.height,
    appHash: pipeline.appHash,
    unsupportedByName: Object.create(null),
    differences: [],
  };
  const later = after(pipeline.head, blocks);
  for await (const [recorded, signers] of withSigners(later, pool, state.chain)) {
    const result = await pipeline.apply(recorded.block, signers).catch((error: unknown) =>
      atPlace(recorded.place, () => {
        throw error;
      }),
    );
    tally(report, recorded, result);
    await afterBlock?.(report, result);
  }
  return report;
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
  const { place, height, bundle, index, action, recorded, replayed } = difference;
  return [
    `${place}: block ${height}, bundle ${bundle}, action ${index}`,
    `  action:   ${stringifyJson(action)}`,
    `  recorded: ${stringifyJson(recorded)}`,
    `  replayed: ${stringifyJson(replayed)}`,
  ].join("\n");
}

function noStateFor({ block, place }: RecordedBlock, start: number): InputError {
  const known =
    start === 0
      ? "a genesis gives only the state before block 1"
      : `the starting state is that after block ${start}`;
  const cause = `the blocks start at ${block.height}, and ${known}`;
  const remedy = "Give the whole chain, or use `verify` for the checks that need no state.";
  return new InputError("missingBlocks", `${place}: ${cause}. ${remedy}`);
}

function tally(report: ReplayReport, record: RecordedBlock, result: BlockResult): void {
  const { block, place } = record;
  report.blocks++;
  report.height = block.height;
  report.appHash = result.appHash;

  for (const [bundle, results] of result.responses.entries()) {
    for (const [index, replayed] of results.entries()) {
      const recorded = record.responses?.[bundle]?.[index];
      report.actions++;
      if (replayed.unsupported !== undefined) countUnsupported(report, replayed.unsupported);
      else if (!recorded) report.unchecked++;
      else if (isDeepStrictEqual(recorded, replayed)) report.matched++;
      else if (report.mismatched++ < MAX_DIFFERENCES) {
        const signed = block.bundles[bundle]?.actions[index];
        const action = signed && wireForm(signed.action);
        const { height } = block;
        report.differences.push({ place, height, bundle, index, action, recorded, replayed });
      }
    }
  }
}

export function countUnsupported(
  report: Pick<ReplayReport, "unsupported" | "unsupportedByName">,
  feature: string,
): void {
  const counts = report.unsupportedByName;
  const hasRoom = feature in counts || Object.keys(counts).length < MAX_FEATURE_NAMES;
  const name = hasRoom ? feature : "others";
  counts[name] = (counts[name] ?? 0) + 1;
  report.unsupported++;
}
