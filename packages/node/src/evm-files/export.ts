import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  atPlace,
  decodeEvmFile,
  type EvmRecord,
  encodeEvmFile,
  evmBlockKey,
  InputError,
} from "@hl-replica/protocol";
import type { HeightRange } from "@hl-replica/storage";
import { type EvmFile, readEvmChain, writeWholeFile, writing } from "@hl-replica/storage";
import { refuseIfUnsound } from "./soundness.ts";

const MAX_GAPS = 1000;

export interface ExportReport {
  blocks: number;
  /** The others were there already. */
  written: number;
  first: number | null;
  last: number | null;
  /** The first few. */
  readonly gaps: HeightRange[];
}

/** Writes the blocks of the range, both ends included, in the layout of the official bucket. */
export async function exportEvmBlocks(
  files: readonly EvmFile[],
  folder: string,
  range: HeightRange,
): Promise<ExportReport> {
  const report: ExportReport = { blocks: 0, written: 0, first: null, last: null, gaps: [] };
  for await (const { record, place } of readEvmChain(files, range.from)) {
    const { number } = record.header;
    if (number > range.to) break;
    refuseIfUnsound(record, place);
    if (writeUnlessThere(join(folder, evmBlockKey(number)), record)) report.written++;
    if (report.last !== null && number > report.last + 1 && report.gaps.length < MAX_GAPS) {
      report.gaps.push({ from: report.last + 1, to: number - 1 });
    }
    report.blocks++;
    report.first ??= number;
    report.last = number;
    if (number === range.to) break;
  }
  return report;
}

function writeUnlessThere(path: string, record: EvmRecord): boolean {
  return writing(path, () => {
    if (!existsSync(path)) {
      writeWholeFile(path, encodeEvmFile(record));
      return true;
    }
    const [there] = atPlace(path, () => decodeEvmFile(readFileSync(path)));
    if (there?.hash === record.hash) return false;
    throw new InputError("unavailable", `${path} holds another chain's block. Use another folder.`);
  });
}
