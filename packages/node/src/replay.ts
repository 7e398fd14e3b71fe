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
import type { Pipeline } from "./pipeline.ts";
import { withSigners } from "./signers/lookahead.ts";
import type { SignerPool } from "./signers/pool.ts";

const MAX_DIFFERENCES = 20;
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

/** Executes recorded blocks and compares each response with the recorded one. */
export async function replay(
  pipeline: Pipeline,
  blocks: AsyncIterable<RecordedBlock>,
  pool: SignerPool,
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
  for await (const [recorded, signers] of withSigners(blocks, pool, state.chain)) {
    const result = atPlace(recorded.place, () => {
      if (recorded.block.height !== state.height + 1) throw noStateFor(recorded.block.height);
      return pipeline.apply(recorded.block, signers);
    });
    tally(report, recorded, result);
  }
  return report;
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

function noStateFor(height: number): InputError {
  const cause = `the blocks start at ${height}, and a genesis gives only the state before block 1`;
  const remedy = "Give the whole chain, or use `verify` for the checks that need no state.";
  return new InputError("missingBlocks", `${cause}. ${remedy}`);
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

function countUnsupported(report: ReplayReport, feature: string): void {
  const counts = report.unsupportedByName;
  const hasRoom = feature in counts || Object.keys(counts).length < MAX_FEATURE_NAMES;
  const name = hasRoom ? feature : "others";
  counts[name] = (counts[name] ?? 0) + 1;
  report.unsupported++;
}
