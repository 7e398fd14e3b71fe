import { asUtf8, atPlace, eventLine, InputError, isRecord, parseShape } from "@hl-replica/protocol";
import { type EvmFile, evmFileOf, linesOf, type Source } from "@hl-replica/storage";

export type EventKind = "fills" | "statuses" | "diffs" | "misc";

export interface EventFile {
  readonly kind: EventKind;
  readonly source: Source;
  /** One event a line and no line for an empty block, where by-block has one line a block. */
  readonly isStreaming: boolean;
  readonly firstHeight: number;
}

export type Detected =
  | EventFile
  | ({ readonly kind: "evmBlocks" } & EvmFile)
  | { readonly kind: "replicaCmds" | "signedActions" | "snapshot"; readonly source: Source }
  | { readonly kind: "unknown"; readonly source: Source; readonly reason: string };

/** How many lines with events are looked at to tell the two layouts apart. */
const SAMPLE_LINES = 20;

const KIND_IN_NAME: readonly [RegExp, EventKind][] = [
  [/node_fills/, "fills"],
  [/order_statuses/, "statuses"],
  [/book_diffs/, "diffs"],
  [/misc_events/, "misc"],
];

/** Finds a file's kind from its content. The name helps only where the content is silent. */
export async function detect(source: Source): Promise<Detected> {
  const evmFile = await evmFileOf(source);
  if (evmFile) return { kind: "evmBlocks", ...evmFile };
  // A file where the node keeps its output is read whatever it starts like, so that damage shows.
  const isOutput = /(?:hourly|replica_cmds)[\\/].*[\\/]\d+(?:\.gz|\.lz4)?$/.test(source.name);
  if (!isOutput && !(await startsLikeRecord(source)))
    return unknown(source, "it is not one JSON record a line");
  for await (const { value } of linesOf(source)) {
    if (Array.isArray(value)) {
      const [head, body] = value;
      if (typeof head === "number" && Array.isArray(body)) return { kind: "snapshot", source };
      if (isRecord(body) && "signed_actions" in body) return { kind: "signedActions", source };
    } else if (isRecord(value)) {
      if ("abci_block" in value) return { kind: "replicaCmds", source };
      if ("signed_action" in value || "inner_signers" in value) {
        return { kind: "signedActions", source };
      }
      if ("block_number" in value) return detectEvents(source);
    }
    if (eventKind(value)) {
      const flags = "--batch-by-block or --stream-with-block-info";
      return unknown(source, `its events have no block number; run the node with ${flags}`);
    }
    break;
  }
  return unknown(source, "it is of no kind that verify knows");
}

async function detectEvents(source: Source): Promise<Detected> {
  let kind: EventKind | null = null;
  let firstHeight: number | null = null;
  let lastHeight: number | null = null;
  let repeatsHeight = false;
  let sampled = 0;
  try {
    for await (const { value, place } of linesOf(source)) {
      const { block_number: height, events } = atPlace(place, () => parseShape(eventLine, value));
      firstHeight ??= height;
      repeatsHeight ||= height === lastHeight;
      lastHeight = height;
      if (events.length === 0) continue;
      kind ??= eventKind(events[0]);
      if (!kind) return unknown(source, "its events are of no kind that verify knows");
      if (++sampled === SAMPLE_LINES) break;
    }
  } catch (error) {
    // The lines before a fault can still be used. Whoever reads the file meets the fault again.
    if (kind === null || !(error instanceof InputError)) throw error;
  }
  kind ??= KIND_IN_NAME.find(([pattern]) => pattern.test(source.name))?.[1] ?? null;
  if (kind === null || firstHeight === null) return unknown(source, "it holds no event");
  const isStreaming = repeatsHeight || /_streaming\b/.test(source.name);
  return { kind, source, isStreaming, firstHeight };
}

function eventKind(event: unknown): EventKind | null {
  if (Array.isArray(event)) return isRecord(event[1]) && "tid" in event[1] ? "fills" : null;
  if (!isRecord(event)) return null;
  if ("raw_book_diff" in event) return "diffs";
  if ("order" in event && "status" in event) return "statuses";
  return "inner" in event ? "misc" : null;
}

/** Of the documents that start with a lone bracket, such as a genesis file, only a block counts. */
async function startsLikeRecord(source: Source): Promise<boolean> {
  try {
    for await (const chunk of asUtf8(source.open())) {
      const text = Buffer.from(chunk).toString().trimStart();
      if (text) return /^[{[](?![ \t]*\r?\n)|^\{\s*"abci_block"/.test(text);
    }
    return false;
  } catch (error) {
    if (error instanceof InputError) throw error;
    // Reading it line by line meets the same failure, and reports it with file and line.
    return true;
  }
}

function unknown(source: Source, reason: string): Detected {
  return { kind: "unknown", source, reason };
}
