import { atPlace, eventLine, parseJson, parseShape } from "@hl-replica/protocol";
import { LineTail, type TailedLine } from "@hl-replica/storage";
import { z } from "zod";

/** One kind of event from a followed folder, line by line in order of height. */
export class EventStream<Event> {
  /** What has been taken and not yet handed on. */
  readonly events: Event[] = [];
  /** Of the last line taken. */
  height: number;
  time = "";
  readonly #tail: LineTail;
  readonly #schema: z.ZodType<{ block_time: string; events: Event[] }>;
  #next: TailedLine | null = null;
  /** Whether another line of the same height is more of that block, and no repeat. */
  #mayGoOn = false;
  readonly #isStreaming: boolean;

  constructor(root: string, folder: string, event: z.ZodType<Event>, after: number) {
    this.#tail = new LineTail(root, folder, after);
    this.#schema = eventLine.extend({ events: z.array(event) });
    this.#isStreaming = folder.endsWith("_streaming");
    this.height = after;
  }

  /** The next line, if it is there. A restarted node writes blocks again; those are passed over. */
  peek(): TailedLine | null {
    while (!this.#next) {
      const line = this.#tail.next();
      if (!line) return null;
      if (line.height < this.height) this.#mayGoOn = false;
      if (line.height > this.height || this.#mayGoOn) this.#next = line;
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
      this.time = parsed.block_time;
      this.height = height;
      this.#next = null;
      this.#mayGoOn = this.#isStreaming;
      hasTaken = true;
    }
    return hasTaken;
  }

  close(): void {
    this.#tail.close();
  }
}
