import {
  type BlockResult,
  type InputError,
  type OrderStatusEvent,
  orderStatusEvent,
  type UserFill,
  userFill,
} from "@hl-replica/protocol";
import type { z } from "zod";
import type { EventFile } from "../verify/detect.ts";
import { EventFeed, type RecordedEvents } from "./event-feed.ts";
import type { EventFiles } from "./event-files.ts";
import type { EventCounts, EventKind, ParityReport } from "./report.ts";
import { isSameEvent } from "./same-json.ts";

const MAX_NOTES = 20;

type Findings = Pick<ParityReport, "events" | "notes">;

/** Whether a file that passes over a block with events may simply not have been written then. */
type SilenceRule = (kind: EventKind, block: RecordedEvents<unknown>) => boolean;

interface Kind<Event> {
  readonly name: EventKind;
  readonly ofFiles: EventFile["kind"];
  readonly schema: z.ZodType<Event>;
  replayed(result: BlockResult): readonly Event[];
  /** Two events with one key tell of the same thing. */
  key(event: Event): string;
}

const FILLS: Kind<UserFill> = {
  name: "fills",
  ofFiles: "fills",
  schema: userFill,
  replayed: ({ fills }) => fills,
  key: ([user, { oid }]) => `${user} ${oid}`,
};

const STATUSES: Kind<OrderStatusEvent> = {
  name: "orderStatuses",
  ofFiles: "statuses",
  schema: orderStatusEvent,
  replayed: ({ orderStatuses }) => orderStatuses,
  key: ({ user, order }) => `${user} ${order.oid}`,
};

/** Compares each block's fills and order statuses with those in the user's files. */
export class EventComparison {
  readonly #streams: Pick<Stream<unknown>, "compare" | "close">[] = [];
  #notes: string[];

  constructor({ files, isNamed, notes }: EventFiles) {
    this.#notes = [...notes];
    const doubted = new Set<EventKind>();
    const onFault = (fault: InputError): void => {
      // A node that still runs has often not finished its last line.
      if (isNamed && fault.code !== "cutOff") throw fault;
      this.#notes.push(`The rest of a file was not compared: ${fault.message}`);
    };
    // A node that is run for a while without the flag leaves the same silence in its file.
    const isDoubted: SilenceRule = (kind, { place, height }) => {
      if (isNamed) return false;
      if (!doubted.has(kind)) {
        const cause = `${place} has no line for block ${height}, which has events here`;
        const remedy = "If its node wrote it all the time, name it with --events";
        this.#notes.push(`${cause}. Such blocks count as not covered. ${remedy}.`);
      }
      doubted.add(kind);
      return true;
    };
    const add = <Event>(kind: Kind<Event>): void => {
      const own = files.filter((file) => file.kind === kind.ofFiles);
      if (own.length > 0) this.#streams.push(new Stream(kind, own, onFault, isDoubted));
    };
    add(FILLS);
    add(STATUSES);
  }

  async compare(result: BlockResult, into: Findings): Promise<void> {
    for (const stream of this.#streams) await stream.compare(result, into);
    if (this.#notes.length === 0) return;
    into.notes = [...new Set([...into.notes, ...this.#notes])].slice(0, MAX_NOTES);
    this.#notes = [];
  }

  async close(): Promise<void> {
    for (const stream of this.#streams) await stream.close();
  }
}

class Stream<Event> {
  readonly #kind: Kind<Event>;
  /** By-block files come first, because they state which blocks they cover. */
  readonly #feeds: EventFeed<Event>[];
  readonly #isDoubted: SilenceRule;

  constructor(
    kind: Kind<Event>,
    files: EventFile[],
    onFault: (fault: InputError) => void,
    isDoubted: SilenceRule,
  ) {
    this.#kind = kind;
    this.#isDoubted = isDoubted;
    this.#feeds = [false, true]
      .map((isStreaming) => files.filter((file) => file.isStreaming === isStreaming))
      .filter((laidOut) => laidOut.length > 0)
      .map((laidOut) => new EventFeed(laidOut, kind.schema, onFault));
  }

  async compare(result: BlockResult, { events }: Findings): Promise<void> {
    const counts = events[this.#kind.name] ?? noEvents();
    events[this.#kind.name] = counts;
    for (const feed of this.#feeds) {
      const recorded = await feed.at(result.block.height);
      if (recorded) return this.#count(counts, recorded, this.#kind.replayed(result));
    }
    counts.blocksNotCovered++;
  }

  async close(): Promise<void> {
    for (const feed of this.#feeds) await feed.close();
  }

  #count(counts: EventCounts, block: RecordedEvents<Event>, ours: readonly Event[]): void {
    const { events: theirs, place, height } = block;
    let index = 0;
    while (index < theirs.length && isSameEvent(theirs[index], ours[index])) index++;
    const endsEarly = index === theirs.length && index < ours.length;
    if (
      endsEarly &&
      (block.mayBeCut || (block.isPassedOver && this.#isDoubted(this.#kind.name, block)))
    ) {
      counts.blocksNotCovered++;
      return;
    }
    counts.matched += index;
    if (index === theirs.length && index === ours.length) {
      counts.blocksMatched++;
      return;
    }
    counts.blocksMismatched++;
    const [recorded = null, replayed = null] = [theirs[index], ours[index]];
    counts.first ??= { place, height, index, recorded, replayed };
    this.#pair(counts, theirs.slice(index), ours.slice(index));
  }

  /** By order, so that one event too many does not make all that follow it differ. */
  #pair(counts: EventCounts, theirs: readonly Event[], ours: readonly Event[]): void {
    const byKey = new Map<string, Event[]>();
    for (const event of ours.toReversed()) {
      const key = this.#kind.key(event);
      const same = byKey.get(key);
      if (same) same.push(event);
      else byKey.set(key, [event]);
    }
    counts.onlyReplayed += ours.length;
    for (const event of theirs) {
      const partner = byKey.get(this.#kind.key(event))?.pop();
      if (partner === undefined) {
        counts.onlyRecorded++;
        continue;
      }
      counts.onlyReplayed--;
      if (isSameEvent(event, partner)) counts.matched++;
      else counts.mismatched++;
    }
  }
}

function noEvents(): EventCounts {
  return {
    blocksMatched: 0,
    blocksMismatched: 0,
    blocksNotCovered: 0,
    matched: 0,
    mismatched: 0,
    onlyRecorded: 0,
    onlyReplayed: 0,
    first: null,
  };
}
