import { atPlace, eventLine, parseJson, parseShape } from "@hl-replica/protocol";
import { LineTail, type TailedLine } from "@hl-replica/storage";
import { z } from "zod";

/** The block that a stream was last in. */
interface Reached {
  /** No event occurs twice in a block, so its first coming again means that it begins again. */
  readonly firstEvents: Buffer;
  linesTaken: number;
  /** Since it last began. */
  linesSeen: number;
}

/** One kind of event from a followed folder, line by line in order of height. */
export class EventStream<Event> {
  readonly folder: string;
  /** What has been taken and not yet handed on. */
  readonly events: Event[] = [];
  /** Of the last line taken. */
  height: number;
  time = "";
  /** Of the first line read, whether or not it was wanted. */
  firstHeight: number | null = null;
  readonly #tail: LineTail;
  readonly #schema: z.ZodType<{ block_time: string; events: Event[] }>;
  #next: TailedLine | null = null;
  /** Null in by-block files, where one line is the whole block. */
  #reached: Reached | null = null;

  constructor(root: string, folder: string, event: z.ZodType<Event>, after: number) {
    this.folder = folder;
    this.#tail = new LineTail(root, folder, after);
    this.#schema = eventLine.extend({ events: z.array(event) });
    this.height = after;
  }

  /** The next line, if it is there. What a restarted node writes again is passed over. */
  peek(): TailedLine | null {
    while (!this.#next) {
      const line = this.#tail.next();
      if (!line) return null;
      this.firstHeight ??= line.height;
      if (line.height > this.height || this.#continuesBlock(line)) this.#next = line;
    }
    return this.#next;
  }

  /** Takes the lines of this height that are there, and says whether there were any. */
  take(height: number): boolean {
    let hasTaken = false;
    for (let line = this.peek(); line?.height === height; line = this.peek()) {
      const { place, bytes } = line;
      const parsed = atPlace(place, () =>
        parseShape(this.#schema, parseJson(bytes.toString().trim())),
      );
      for (const event of parsed.events) this.events.push(event);
      if (height !== this.height && this.folder.endsWith("_streaming")) {
        this.#reached = { firstEvents: Buffer.from(eventsIn(bytes)), linesTaken: 0, linesSeen: 1 };
      }
      if (this.#reached) this.#reached.linesTaken++;
      this.time = parsed.block_time;
      this.height = height;
      this.#next = null;
      hasTaken = true;
    }
    return hasTaken;
  }

  close(): void {
    this.#tail.close();
  }

  #continuesBlock({ height, bytes }: TailedLine): boolean {
    const reached = this.#reached;
    if (!reached || height !== this.height) return false;
    if (reached.firstEvents.equals(eventsIn(bytes))) reached.linesSeen = 0;
    return ++reached.linesSeen > reached.linesTaken;
  }
}

function eventsIn(line: Buffer): Buffer {
  return line.subarray(Math.max(0, line.indexOf('"events"')));
}
