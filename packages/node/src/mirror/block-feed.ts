import {
  type BookDiff,
  bookDiff,
  InputError,
  type Millis,
  type OrderStatusEvent,
  orderStatusEvent,
  pairLegs,
  timeToMillis,
  type UserFill,
  userFill,
} from "@hl-replica/protocol";
import { EventStream } from "./event-stream.ts";

export const STREAM_NAMES = ["node_fills", "node_order_statuses", "node_raw_book_diffs"] as const;
export type MirroredLayout = "_by_block" | "_streaming";

/** How long streaming files must be silent before their last block is taken to have ended. */
export const SETTLE_TIME: Millis = 150;

/** A block's events. From streaming files, a block can come in several parts. */
export interface Part {
  readonly height: number;
  readonly time: Millis;
  readonly fills: UserFill[];
  readonly orderStatuses: OrderStatusEvent[];
  readonly bookDiffs: BookDiff[];
}

/** Joins an official node's three streams, block by block. */
export class BlockFeed {
  readonly #fills: EventStream<UserFill>;
  readonly #statuses: EventStream<OrderStatusEvent>;
  readonly #diffs: EventStream<BookDiff>;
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
    this.#fills = new EventStream(root, fills + layout, userFill, after);
    this.#statuses = new EventStream(root, statuses + layout, orderStatusEvent, after);
    this.#diffs = new EventStream(root, diffs + layout, bookDiff, after);
    this.#isStreaming = layout === "_streaming";
    this.#neededAfter = neededAfter;
  }

  /** Null if no block is ready yet. */
  next(): Part | null {
    return this.#isStreaming ? this.#nextStreamed() : this.#nextWhole();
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
    for (const stream of this.#streams) stream.take(height);
    return this.#part(height);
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
    return this.#part(height);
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
    };
  }
}
