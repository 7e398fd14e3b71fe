import type { z } from "zod";
import type { EventFile } from "../detect.ts";
import { type EventBlock, eventBlocks, MAX_SILENT_BLOCKS } from "../event-blocks.ts";

/** Reads the files of one kind and layout as one run of blocks, from a given height on. */
export class BlockCursor<Event> {
  readonly #blocks: AsyncGenerator<EventBlock<Event>>;
  readonly #isStreaming: boolean;
  #next: EventBlock<Event> | null = null;
  #place = "";

  private constructor(blocks: AsyncGenerator<EventBlock<Event>>, isStreaming: boolean) {
    this.#blocks = blocks;
    this.#isStreaming = isStreaming;
  }

  /** Null if the files, which are in order of height, do not reach the block `from`. */
  static async open<Event>(
    files: readonly EventFile[],
    schema: z.ZodType<Event>,
    from: number,
  ): Promise<BlockCursor<Event> | null> {
    const start = files.findLastIndex(({ firstHeight }) => firstHeight <= from);
    const blocks = blocksFrom(files.slice(Math.max(0, start)), schema, from);
    const cursor = new BlockCursor(blocks, files[0]?.isStreaming ?? false);
    await cursor.#advance();
    if (cursor.reaches(from)) return cursor;
    await cursor.close();
    return null;
  }

  /** Whether the files go on from `height` without a hole. */
  reaches(height: number): boolean {
    const silence = (this.#next?.height ?? Number.POSITIVE_INFINITY) - height;
    return silence <= (this.#isStreaming ? MAX_SILENT_BLOCKS : 0);
  }

  get isAtEnd(): boolean {
    return this.#next === null;
  }

  /** Heights must be asked for one after another. */
  async take(height: number): Promise<EventBlock<Event>> {
    const block = this.#next;
    if (block?.height !== height) return { height, events: [], place: this.#place };
    await this.#advance();
    return block;
  }

  async close(): Promise<void> {
    await this.#blocks.return(undefined);
  }

  async #advance(): Promise<void> {
    const { done, value } = await this.#blocks.next();
    this.#next = done ? null : value;
    this.#place = this.#next?.place ?? this.#place;
  }
}

async function* blocksFrom<Event>(
  files: readonly EventFile[],
  schema: z.ZodType<Event>,
  from: number,
): AsyncGenerator<EventBlock<Event>> {
  let next = from;
  for (const file of files) {
    for await (const block of eventBlocks(file, schema, null)) {
      if (block.height < next) continue;
      next = block.height + 1;
      yield block;
    }
  }
}
