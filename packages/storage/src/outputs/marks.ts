import { existsSync, readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { field, InputError, isRecord, messageOf, parseShape } from "@hl-replica/protocol";
import { z } from "zod";
import { writeWholeFile } from "../durable-file.ts";
import { damaged, tooNew, writing } from "../faults.ts";
import { type StreamSpec, streamSpec } from "./streams.ts";

/** Version 1 differs only in that it never lists `evm_block_and_receipts`. */
const OUTPUT_MARKS_VERSION = 2;

/** The end of a stream's last line. The path is from the `data` folder, with slashes. */
const position = z.object({
  file: z.string().regex(/^\w+(?:\/\w[\w:-]*)+$/),
  offset: field.uint,
});
export type Position = z.output<typeof position>;

const outputMarks = z.object({
  height: field.uint,
  streams: z.array(z.object({ spec: streamSpec, end: position.nullable() })),
});

/** Where each stream that was being written ended after a height. That much is safe on disk. */
export interface OutputMarks {
  readonly height: number;
  readonly streams: readonly { readonly spec: StreamSpec; readonly end: Position | null }[];
}

export function readMarks(path: string): OutputMarks | null {
  if (!existsSync(path)) return null;
  try {
    const stored: unknown = JSON.parse(readFileSync(path, "utf8").trim());
    const version = isRecord(stored) ? stored.version : undefined;
    if (Number(version) > OUTPUT_MARKS_VERSION) throw tooNew(path, version, OUTPUT_MARKS_VERSION);
    const marks = parseShape(outputMarks, stored);
    const isKnown = version === 1 || version === OUTPUT_MARKS_VERSION;
    if (isKnown && isRecord(stored) && stored.checksum === checksum(marks)) return marks;
    throw new Error("it fails its checksum");
  } catch (error) {
    if (error instanceof InputError && error.code === "unsupported") throw error;
    const remedy =
      "Remove it. If the node had crashed, the output files then lack their last blocks.";
    throw damaged(path, messageOf(error), remedy);
  }
}

export function writeMarks(path: string, marks: OutputMarks): void {
  const stored = { version: OUTPUT_MARKS_VERSION, ...marks, checksum: checksum(marks) };
  writing(path, () => writeWholeFile(path, `${JSON.stringify(stored, null, 2)}\n`));
}

/** A wrong digit would double or drop lines. Parsing puts the keys in one order. */
function checksum(marks: OutputMarks): number {
  return crc32(JSON.stringify(outputMarks.parse(marks)));
}
