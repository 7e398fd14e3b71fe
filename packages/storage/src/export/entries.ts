// What is published of a block. docs/export.md is the contract with those who read it.
import { type BlockResult, EVM_STREAM } from "@hl-replica/protocol";
import { EVENT_KINDS, linesFor, type StreamSpec } from "../outputs/streams.ts";

export const ENTRY_VERSION = 1;
/** An hour's funding at mainnet's size is more than a string, or a value in Redis, can hold. */
export const MAX_FIELD_CHARS = 32 * 1024 * 1024;

export const EXPORT_KINDS = [...EVENT_KINDS, EVM_STREAM, "replica_cmds"] as const;
export type ExportKind = (typeof EXPORT_KINDS)[number];

/** Ids only grow, as Redis demands, although a revert takes the height back. */
export interface EntryId {
  readonly reverts: number;
  readonly height: number;
}

export interface Entry {
  readonly id: EntryId;
  /** No name or value has a line break. */
  readonly fields: Readonly<Record<string, string>>;
}

export function compareIds(a: EntryId, b: EntryId): number {
  return a.reverts - b.reverts || a.height - b.height;
}

export function blockEntry(
  reverts: number,
  result: BlockResult,
  kinds: readonly ExportKind[],
  maxChars = MAX_FIELD_CHARS,
): Entry {
  const { height, time } = result.block;
  const fields: Record<string, string> = {
    type: "block",
    height: String(height),
    time,
    app_hash: result.appHash,
  };
  const omitted: string[] = [];
  for (const kind of kinds) {
    const list = listOf(linesFor(specOf(kind), result, time), maxChars);
    if (list === null) omitted.push(kind);
    else fields[kind] = list;
  }
  if (omitted.length > 0) fields.omitted = omitted.join(",");
  return { id: { reverts, height }, fields };
}

/** After either, the next block is the one after the id's height. */
export function markerEntry(type: "gap" | "revert", id: EntryId): Entry {
  return { id, fields: { type, height: String(id.height) } };
}

function specOf(kind: ExportKind): StreamSpec {
  if (kind === "replica_cmds") return { kind, style: "actions-and-responses", run: "" };
  return kind === EVM_STREAM ? { kind } : { kind, layout: "" };
}

/** The lines of an output file as a JSON array, or null if they are too long. */
function listOf(pieces: Iterable<string>, maxChars: number): string | null {
  let text = "";
  for (const piece of pieces) {
    text += piece;
    if (text.length > maxChars) return null;
  }
  return `[${text.slice(0, -1).replaceAll("\n", ",")}]`;
}
