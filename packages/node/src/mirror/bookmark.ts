import { field, parseShape } from "@hl-replica/protocol";
import { z } from "zod";

/** After this many events of this height. */
const place = z.object({ height: field.uint, count: field.uint });
type Place = z.output<typeof place>;

const places = z.object({ fills: place, orderStatuses: place });
type Places = z.output<typeof places>;

/**
 * How far into each stream history has got. A restarted mirror reads from its snapshot again, and
 * this keeps it from indexing an event twice, even if it stopped in the middle of a block.
 */
export class Bookmark {
  readonly indexed: Places;
  readonly #read: Places = {
    fills: { height: 0, count: 0 },
    orderStatuses: { height: 0, count: 0 },
  };

  /** A new history begins after the snapshot. */
  constructor(stored: unknown, snapshotHeight: number) {
    const start = { height: snapshotHeight + 1, count: 0 };
    this.indexed =
      stored === undefined ? { fills: start, orderStatuses: start } : parseShape(places, stored);
  }

  /** The last height that history has wholly. */
  get wholeHeight(): number {
    return Math.min(this.indexed.fills.height, this.indexed.orderStatuses.height) - 1;
  }

  /** Takes the next events of a stream, and gives those that history lacks. */
  unindexed<Event>(stream: keyof Places, height: number, events: Event[]): Event[] {
    if (events.length === 0) return events;
    const before = this.#read[stream].height === height ? this.#read[stream].count : 0;
    const reached: Place = { height, count: before + events.length };
    const indexed = this.indexed[stream];
    this.#read[stream] = reached;
    if (height < indexed.height) return [];
    const known = height === indexed.height ? indexed.count - before : 0;
    if (known < events.length) this.indexed[stream] = reached;
    return events.slice(Math.max(0, known));
  }
}
