import { InputError } from "@hl-replica/protocol";
import type { z } from "zod";
import type { EventFile } from "../verify/detect.ts";
import { type EventBlock, eventBlocks, MAX_SILENT_BLOCKS } from "../verify/event-blocks.ts";
import { isSameEvent } from "./same-json.ts";

export interface RecordedEvents<Event> extends EventBlock<Event> {
  /** A streaming file ends in this block, perhaps before the block does. */
  readonly mayBeCut: boolean;
  /** A streaming file has lines before this block and after it, but none for it. */
  readonly isPassedOver?: boolean;
}

interface Stretch<Event> {
  /** The blocks from here up to `block` have no line. */
  readonly from: number;
  readonly block: RecordedEvents<Event>;
}

/** The files of one kind and layout. They may begin late, have holes, overlap and end early. */
export class EventFeed<Event> {
  readonly #files: readonly EventFile[];
  readonly #schema: z.ZodType<Event>;
  readonly #onFault: (fault: InputError) => void;
  #stretches: AsyncGenerator<Stretch<Event>> | null = null;
  #current: Stretch<Event> | null = null;
  #wanted = 0;

  /** If `onFault` returns, the rest of the faulty file counts as a hole. */
  constructor(
    files: readonly EventFile[],
    schema: z.ZodType<Event>,
    onFault: (fault: InputError) => void,
  ) {
    this.#files = [...files].sort((a, b) => a.firstHeight - b.firstHeight);
    this.#schema = schema;
    this.#onFault = onFault;
  }

  /** Null if the files do not cover the block. Heights must rise from call to call. */
  async at(height: number): Promise<RecordedEvents<Event> | null> {
    this.#wanted = height;
    this.#stretches ??= this.#read();
    while (!this.#current || this.#current.block.height < height) {
      const { done, value } = await this.#stretches.next();
      if (done) return null;
      this.#current = value;
    }
    const { from, block } = this.#current;
    if (block.height === height) return block;
    if (height < from) return null;
    return { height, events: [], place: block.place, mayBeCut: false, isPassedOver: true };
  }

  async close(): Promise<void> {
    await this.#stretches?.return(undefined);
  }

  // Each block is held until the next is read, since a streaming one can go on in the next file.
  async *#read(): AsyncGenerator<Stretch<Event>> {
    let held: Stretch<Event> | null = null;
    for (const [at, file] of this.#files.entries()) {
      if (this.#endsBeforeWanted(at)) continue;
      let previous: number | null = null;
      for await (const block of this.#blocksOf(file)) {
        const { height } = block;
        const isSilence =
          file.isStreaming && previous !== null && height - previous <= MAX_SILENT_BLOCKS;
        const from: number = isSilence ? (previous ?? 0) + 1 : height;
        previous = height;
        if (held && height < held.block.height) continue;
        if (held && height === held.block.height) {
          if (file.isStreaming) held = { from: held.from, block: joined(held.block, block) };
          continue;
        }
        if (held) yield from <= held.block.height + 1 ? whole(held) : held;
        held = { from, block: { ...block, mayBeCut: file.isStreaming } };
      }
    }
    if (held) yield held;
  }

  /** As far as the start of a later file tells. */
  #endsBeforeWanted(at: number): boolean {
    return (this.#files[at + 2]?.firstHeight ?? Number.POSITIVE_INFINITY) < this.#wanted;
  }

  async *#blocksOf(file: EventFile): AsyncGenerator<EventBlock<Event>> {
    try {
      yield* eventBlocks(file, this.#schema, null);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#onFault(error);
    }
  }
}

function whole<Event>({ from, block }: Stretch<Event>): Stretch<Event> {
  return { from, block: { ...block, mayBeCut: false } };
}

/** A restarted node writes the block again from its start. Otherwise it goes on. */
function joined<Event>(
  first: RecordedEvents<Event>,
  { events }: EventBlock<Event>,
): RecordedEvents<Event> {
  if (!isSameEvent(first.events[0], events[0]))
    return { ...first, events: [...first.events, ...events] };
  return events.length > first.events.length ? { ...first, events } : first;
}
