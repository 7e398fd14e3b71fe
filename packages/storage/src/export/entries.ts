// What is published of a block. docs/export.md is the contract with those who read it.
import { type BlockResult, EVM_STREAM } from "@hl-replica/protocol";
import { EVENT_KINDS, linesFor, type StreamSpec } from "../outputs/streams.ts";

export const ENTRY_VERSION = 1;
/** An hour's funding at mainnet's size is more than a string, or a value in Redis, can hold. */
export const MAX_FIELD_CHARS = 32 * 1024 * 1024;
/** A payment's field names and its address, with every other value empty. */
const MIN_PAYMENT_CHARS = 110;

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

/** Whether two entries of one height are different blocks. */
export function areRivals({ fields: own }: Entry, { fields: other }: Entry): boolean {
  const areBlocks = own.type === "block" && other.type === "block";
  return areBlocks && (own.time !== other.time || own.app_hash !== other.app_hash);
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
    const payments = kind === "misc_events" ? paymentsIn(result) : 0;
    // The next block waits for this one, so what cannot fit is not written out first.
    let list = payments * MIN_PAYMENT_CHARS > maxChars ? null : listOf(kind, result, maxChars);
    if (list === null && payments > 0) {
      list = listOf(kind, withoutFunding(result), maxChars);
      if (list !== null) omitted.push("funding");
    }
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

function paymentsIn({ miscEvents }: BlockResult): number {
  return miscEvents.reduce(
    (sum, { inner }) => sum + ("Funding" in inner ? inner.Funding.deltas.length : 0),
    0,
  );
}

function withoutFunding(result: BlockResult): BlockResult {
  return { ...result, miscEvents: result.miscEvents.filter(({ inner }) => !("Funding" in inner)) };
}

function specOf(kind: ExportKind): StreamSpec {
  if (kind === "replica_cmds") return { kind, style: "actions-and-responses", run: "" };
  return kind === EVM_STREAM ? { kind } : { kind, layout: "" };
}

/** The lines of an output file as a JSON array, or null if they are too long. */
function listOf(kind: ExportKind, result: BlockResult, maxChars: number): string | null {
  let text = "";
  for (const piece of linesFor(specOf(kind), result, result.block.time)) {
    text += piece;
    if (text.length > maxChars) return null;
  }
  return `[${text.slice(0, -1).replaceAll("\n", ",")}]`;
}
