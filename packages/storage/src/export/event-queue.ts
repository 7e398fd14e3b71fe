import type { BlockResult } from "@hl-replica/protocol";
import { type Changes, Database, sortable, under } from "../database.ts";
import {
  areRivals,
  blockEntry,
  compareIds,
  type Entry,
  type EntryId,
  type ExportKind,
  markerEntry,
} from "./entries.ts";

export const EVENT_QUEUE_VERSION = 1;
const REMEDY = "Move that folder away. What it had not yet published becomes a gap in the stream.";
const ENTRIES = "entry/";
/** Each entry's size lies apart, so that dropping one need not read it. */
const SIZES = "size/";
/** A full queue drops a tenth at once. */
const KEPT_SHARE = 0.9;
/** The disk is freed whenever this share of the limit has been dropped, or the least that pays. */
const RECLAIMED_SHARE = 0.25;
const MIN_RECLAIMED_BYTES = 4 * 1024 * 1024;
const MAX_DROPPED_AT_ONCE = 10_000;
const MAX_BATCH_ENTRIES = 200;
const MAX_BATCH_CHARS = 4 * 1024 * 1024;

export interface QueueTerms {
  readonly kinds: readonly ExportKind[];
  readonly maxBytes: number;
}

interface Extent {
  /** It holds the entries after `base`, up to `head`. */
  readonly base: EntryId;
  readonly head: EntryId;
  readonly bytes: number;
}

/**
 * The latest entries, on disk. It follows the block log like any other store. An entry stays after it
 * is published, because a Redis that restarts may have forgotten it.
 */
export class EventQueue {
  onEntry: () => void = () => {};
  readonly #database: Database;
  readonly #terms: QueueTerms;
  /** Null until the first `start`. */
  #extent: Extent | null;
  #unreclaimedBytes = 0;

  private constructor(database: Database, terms: QueueTerms) {
    this.#database = database;
    this.#terms = terms;
    this.#extent = JSON.parse(database.get("extent") ?? "null");
  }

  static async open(path: string, terms: QueueTerms): Promise<EventQueue> {
    const database = await Database.open(path, { version: EVENT_QUEUE_VERSION, remedy: REMEDY });
    return new EventQueue(database, terms);
  }

  get head(): EntryId | null {
    return this.#extent?.head ?? null;
  }

  get bytes(): number {
    return this.#extent?.bytes ?? 0;
  }

  /** A new queue begins with the block after `height`. One that has fallen short of it notes the gap. */
  async start(height: number): Promise<void> {
    const id = { reverts: 0, height };
    this.#extent ??= { base: id, head: id, bytes: 0 };
    await this.#skipTo(height);
    await this.sync();
  }

  /** Passes over a block that it has. Another at that height voids it, as a revert would. */
  async add(result: BlockResult): Promise<void> {
    const { height } = result.block;
    if (this.#hasRivalOf(result)) await this.rewind(height - 1);
    const { head } = this;
    if (!head || height <= head.height) return;
    await this.#skipTo(height - 1);
    await this.#append(blockEntry(head.reverts, result, this.#terms.kinds));
  }

  /** It can be repeated. */
  async rewind(height: number): Promise<void> {
    const { head } = this;
    if (!head || head.height <= height) return;
    await this.#append(markerEntry("revert", { reverts: head.reverts + 1, height }));
    await this.sync();
  }

  /** Makes all that was added survive a power cut. */
  sync(): Promise<void> {
    return this.#database.write([["extent", JSON.stringify(this.#extent)]], true);
  }

  at(id: EntryId): Entry | null {
    const key = ENTRIES + keyOf(id);
    const value = this.#database.get(key);
    return value === undefined ? null : decode(key, value);
  }

  /** The next few. A gap stands for those that it no longer has. */
  async after(id: EntryId): Promise<Entry[]> {
    const extent = this.#extent;
    if (!extent || compareIds(id, extent.head) >= 0) return [];
    if (compareIds(id, extent.base) < 0) return [markerEntry("gap", extent.base)];
    const gte = ENTRIES + keyOf({ ...id, height: id.height + 1 });
    const range = { ...under(ENTRIES), gte, limit: MAX_BATCH_ENTRIES };
    const entries: Entry[] = [];
    let chars = 0;
    for await (const [key, value] of this.#database.entries(range)) {
      entries.push(decode(key, value));
      chars += value.length;
      if (chars >= MAX_BATCH_CHARS) break;
    }
    return entries;
  }

  close(): Promise<void> {
    return this.#database.close();
  }

  /** A devnet that has lost the end of its log makes other blocks in their place. */
  #hasRivalOf(result: BlockResult): boolean {
    const { head } = this;
    const { height } = result.block;
    const held = head && height <= head.height ? this.at({ ...head, height }) : null;
    return held !== null && areRivals(held, blockEntry(held.id.reverts, result, []));
  }

  async #skipTo(height: number): Promise<void> {
    const { head } = this;
    if (head && head.height < height) await this.#append(markerEntry("gap", { ...head, height }));
  }

  async #append({ id, fields }: Entry): Promise<void> {
    if (!this.#extent) return;
    const value = Object.entries(fields).flat().join("\n");
    const size = Buffer.byteLength(value);
    const { base, bytes, changes } = await this.#makeRoom(this.#extent, size);
    const extent = { base, head: id, bytes: bytes + size };
    this.#unreclaimedBytes += this.#extent.bytes - bytes;
    // Before they go, so that `after` never takes what is left for the whole.
    this.#extent = { ...this.#extent, base };
    const added: Changes = [
      [ENTRIES + keyOf(id), value],
      [SIZES + keyOf(id), String(size)],
      ["extent", JSON.stringify(extent)],
    ];
    await this.#database.write([...changes, ...added], false);
    this.#extent = extent;
    this.#reclaimThrough(base);
    this.onEntry();
  }

  #reclaimThrough(base: EntryId): void {
    const due = Math.max(MIN_RECLAIMED_BYTES, this.#terms.maxBytes * RECLAIMED_SHARE);
    if (this.#unreclaimedBytes < due) return;
    this.#unreclaimedBytes = 0;
    this.#database.reclaim({ gte: ENTRIES, lt: ENTRIES + keyOf(base) });
  }

  async #makeRoom(
    { base, bytes }: Extent,
    needed: number,
  ): Promise<{ base: EntryId; bytes: number; changes: Changes }> {
    const { maxBytes } = this.#terms;
    const changes: [string, null][] = [];
    if (bytes + needed <= maxBytes) return { base, bytes, changes };
    const range = { ...under(SIZES), gte: SIZES + keyOf(base), limit: MAX_DROPPED_AT_ONCE };
    for await (const [key, size] of this.#database.entries(range)) {
      base = idIn(key);
      bytes -= Number(size);
      changes.push([key, null], [ENTRIES + keyOf(base), null]);
      if (bytes + needed <= maxBytes * KEPT_SHARE) break;
    }
    return { base, bytes, changes };
  }
}

function keyOf({ reverts, height }: EntryId): string {
  return `${sortable(reverts)}/${sortable(height)}`;
}

function idIn(key: string): EntryId {
  const [, reverts = "", height = ""] = key.split("/");
  return { reverts: Number.parseInt(reverts, 16), height: Number.parseInt(height, 16) };
}

function decode(key: string, value: string): Entry {
  const parts = value.split("\n");
  const fields: Record<string, string> = {};
  for (let at = 0; at < parts.length; at += 2) fields[parts[at] ?? ""] = parts[at + 1] ?? "";
  return { id: idIn(key), fields };
}
