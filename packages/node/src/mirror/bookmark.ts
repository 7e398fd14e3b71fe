import { field, InputError, type Millis, parseShape } from "@hl-replica/protocol";
import { z } from "zod";

const MAX_GAPS = 1000;

/** After this many events of this height. */
const place = z.object({ height: field.uint, count: field.uint });
type Place = z.output<typeof place>;

const gap = z.object({ from: field.uint, to: field.uint });
export type Gap = z.output<typeof gap>;

const stored = z.object({
  fills: place,
  orderStatuses: place,
  /** The highest block that history has. */
  last: z.object({ height: field.uint, time: field.uint }).nullable(),
  /** The latest runs of blocks that history lacks. */
  gaps: z.array(gap),
});

type StreamName = "fills" | "orderStatuses";

/**
 * How far into each stream history has got. A restarted mirror reads from its snapshot again, and
 * this keeps it from indexing an event twice, even if it stopped in the middle of a block.
 */
export class Bookmark {
  /** What is stored with each addition to history. */
  readonly indexed: z.output<typeof stored>;
  readonly #read: Record<StreamName, Place> = {
    fills: { height: 0, count: 0 },
    orderStatuses: { height: 0, count: 0 },
  };

  /** A new history begins after the snapshot. */
  constructor(value: unknown, snapshotHeight: number) {
    const start = { height: snapshotHeight + 1, count: 0 };
    const blank = { fills: start, orderStatuses: start, last: null, gaps: [] };
    this.indexed = value === undefined ? blank : parseShape(stored, value);
  }

  /** The last height that history has wholly. */
  get wholeHeight(): number {
    return Math.min(this.indexed.fills.height, this.indexed.orderStatuses.height) - 1;
  }

  /** Within one chain a higher block is never older, and one height has one time. */
  reach(height: number, time: Millis): void {
    const { last } = this.indexed;
    const order = last ? Math.sign(height - last.height) : 0;
    if (last && time !== last.time && Math.sign(time - last.time) !== order) {
      const cause = `its time does not fit block ${last.height} of the history in --data-dir`;
      throw new InputError("badShape", `${cause}. That is another chain's: use another folder.`);
    }
    if (!last || order > 0) this.indexed.last = { height, time };
  }

  /** Takes blocks that the files lack, and gives those of them that history lacks too. */
  addGap({ from, to }: Gap): Gap | null {
    const { last, gaps } = this.indexed;
    const missing = {
      from: Math.max(from, (last?.height ?? 0) + 1, (gaps.at(-1)?.to ?? 0) + 1),
      to,
    };
    if (missing.from > to) return null;
    this.indexed.gaps = [...gaps, missing].slice(-MAX_GAPS);
    return missing;
  }

  /** Takes the next events of a stream, and gives those that history lacks. */
  unindexed<Event>(stream: StreamName, height: number, events: Event[]): Event[] {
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
