import { atPlace, eventLine, InputError, parseShape } from "@hl-replica/protocol";
import { linesOf } from "@hl-replica/storage";
import { z } from "zod";
import type { EventFile } from "./detect.ts";
import type { Tally } from "./report.ts";

/** A streaming file has no line for an empty block. A longer silence is taken to be a hole. */
export const MAX_SILENT_BLOCKS = 10_000;

export interface EventBlock<Event> {
  readonly height: number;
  readonly events: Event[];
  /** The file and line where the block begins. */
  readonly place: string;
}

/** A file's events a block at a time, whichever layout it has. A hole in it fails `tally`. */
export async function* eventBlocks<Event>(
  { source, isStreaming }: EventFile,
  event: z.ZodType<Event>,
  tally: Tally | null,
): AsyncGenerator<EventBlock<Event>> {
  const schema = eventLine.extend({ events: z.array(event) });
  let block: EventBlock<Event> | undefined;
  for await (const { value, place } of linesOf(source)) {
    const { block_number: height, events } = atPlace(place, () => parseShape(schema, value));
    if (block && height < block.height) {
      throw new InputError("badShape", `${place}: block ${height} comes after ${block.height}`);
    }
    if (block?.height === height) {
      for (const item of events) block.events.push(item);
    } else {
      if (block) yield block;
      const last = block?.height;
      if (last !== undefined && !isStreaming) {
        tally?.check("continuity", height === last + 1, () => {
          return `${place}: block ${height} follows block ${last}; those between are missing`;
        });
      }
      block = { height, events, place };
    }
  }
  if (block) yield block;
}

/** The start of every mismatch: where it is, and which order it concerns. */
export function locate({ place, height }: Omit<EventBlock<never>, "events">, oid: number): string {
  return `${place}: block ${height}, oid ${oid}`;
}
