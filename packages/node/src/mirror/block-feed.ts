import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  type BookDiff,
  bookDiff,
  InputError,
  type Millis,
  type OrderStatusEvent,
  openUserFill,
  orderStatusEvent,
  pairLegs,
  timeToMillis,
  tradesOf,
  type UserFill,
} from "@hl-replica/protocol";
import type { Gap } from "./bookmark.ts";
import { EventStream } from "./event-stream.ts";

export const STREAM_NAMES = ["node_fills", "node_order_statuses", "node_raw_book_diffs"] as const;
export type MirroredLayout = "_by_block" | "_streaming";

export const NEEDED_FLAGS =
  "Run the node with --write-fills --write-order-statuses --write-raw-book-diffs, and --batch-by-block or --stream-with-block-info.";

/** How long streaming files must be silent before their last block is taken to have ended. */
export const SETTLE_TIME: Millis = 150;

/** Mainnet has an event in nearly every block. */
const MAX_SILENT_BLOCKS = 10_000;

/** A block's events. From streaming files, a block can come in several parts. */
export interface Part {
  readonly height: number;
  readonly time: Millis;
  readonly fills: UserFill[];
  readonly orderStatuses: OrderStatusEvent[];
  readonly bookDiffs: BookDiff[];
  /** Blocks from here on that a by-block stream lacks. They all precede the snapshot. */
  readonly gaps: Gap[];
}

/** Joins an official node's three streams, block by block. */
export class BlockFeed {
  readonly #fills: EventStream<UserFill>;
  readonly #statuses: EventStream<OrderStatusEvent>;
  readonly #diffs: EventStream<BookDiff>;
  readonly #root: string;
  readonly #isStreaming: boolean;
  /** Of the snapshot. A hole before it costs history, and one after it would falsify the books. */
  readonly #neededAfter: number;
  #gathering: { readonly height: number; lastGrowth: Millis } | null = null;

  constructor(
    root: string,
    layout: MirroredLayout,
    { after, neededAfter }: { after: number; neededAfter: number },
  ) {
    const [fills, statuses, diffs] = STREAM_NAMES;
    this.#fills = new EventStream(root, fills + layout, openUserFill, after);
    this.#statuses = new EventStream(root, statuses + layout, orderStatusEvent, after);
    this.#diffs = new EventStream(root, diffs + layout, bookDiff, after);
    this.#root = root;
    this.#isStreaming = layout === "_streaming";
    this.#neededAfter = neededAfter;
  }

  /** Null if no block is ready yet. */
  next(): Part | null {
    return this.#isStreaming ? this.#nextStreamed() : this.#nextWhole();
  }

  /** The folders that have no further line. By block, one is enough to hold up the rest. */
  get awaited(): string[] {
    return this.#streams.filter((stream) => !stream.peek()).map(({ folder }) => folder);
  }

  close(): void {
    for (const stream of this.#streams) stream.close();
  }

  get #streams(): EventStream<unknown>[] {
    return [this.#fills, this.#statuses, this.#diffs];
  }

  /** Every block has a line in every stream. */
  #nextWhole(): Part | null {
    let height = Infinity;
    for (const stream of this.#streams) {
      const line = stream.peek();
      if (!line) return null;
      const expected = Math.max(stream.height, this.#neededAfter) + 1;
      if (line.height > expected) {
        const hole = `blocks ${expected} to ${line.height - 1} are missing before this line`;
        throw new InputError(
          "missingBlocks",
          `${line.place}: ${hole}. Start again from a newer snapshot.`,
        );
      }
      height = Math.min(height, line.height);
    }
    const gaps = this.#streams
      .map((stream) => ({ from: stream.height + 1, to: (stream.peek()?.height ?? 0) - 1 }))
      .filter(({ from, to }) => from <= to)
      .sort((a, b) => a.from - b.from);
    for (const stream of this.#streams) stream.take(height);
    return { ...this.#part(height), gaps };
  }

  /** Nothing marks a block's end but a later block in some stream, or silence. */
  #nextStreamed(): Part | null {
    const waiting = Math.min(...this.#streams.map((stream) => stream.peek()?.height ?? Infinity));
    if (!this.#gathering && waiting === Infinity) return null;
    this.#gathering ??= { height: waiting, lastGrowth: performance.now() };
    const gathering = this.#gathering;
    const { height } = gathering;
    const takeAll = (): void => {
      for (const stream of this.#streams)
        if (stream.take(height)) gathering.lastGrowth = performance.now();
    };

    takeAll();
    const isOver = this.#streams.some((stream) => (stream.peek()?.height ?? height) !== height);
    // Again, for all that was written before the line that shows the end.
    takeAll();
    if (!isOver && performance.now() - gathering.lastGrowth < SETTLE_TIME) return null;
    this.#gathering = null;
    const part = this.#part(height);
    this.#checkStreamed(part);
    return part;
  }

  /** What by-block files would show by a missing line. */
  #checkStreamed({ fills, orderStatuses, bookDiffs }: Part): void {
    const begin = Math.min(...this.#streams.map(({ firstHeight }) => firstHeight ?? Infinity));
    if (begin > this.#neededAfter + MAX_SILENT_BLOCKS) {
      const cause = `the files in ${this.#root} begin at block ${begin}, long after the snapshot's ${this.#neededAfter}`;
      throw new InputError("missingBlocks", `${cause}. Start again from a newer snapshot.`);
    }
    const hasTraded =
      tradesOf(fills).length > 0 || orderStatuses.some(({ status }) => status === "filled");
    const hasCanceled = orderStatuses.some(
      ({ status, order }) => status === "canceled" && !order.isTrigger,
    );
    const hasBookChanged = hasTraded || hasCanceled || bookDiffs.length > 0;
    const missing = this.#streams
      .filter((stream) => (stream === this.#fills ? hasTraded : hasBookChanged))
      .find(
        ({ folder, firstHeight }) => firstHeight === null && !existsSync(join(this.#root, folder)),
      );
    if (missing)
      throw new InputError("unreadable", `${this.#root} lacks ${missing.folder}. ${NEEDED_FLAGS}`);
  }

  #part(height: number): Part {
    const time = this.#streams.find((stream) => stream.height === height)?.time ?? "";
    // A trade's first fill waits for its second.
    const { events: fills, height: fillsHeight } = this.#fills;
    const held = this.#isStreaming && pairLegs(fills).unpaired ? 1 : 0;
    return {
      height,
      time: timeToMillis(time),
      fills: fillsHeight === height ? fills.splice(0, fills.length - held) : [],
      orderStatuses: this.#statuses.events.splice(0),
      bookDiffs: this.#diffs.events.splice(0),
      gaps: [],
    };
  }
}
