// The blocks of one range of an archive: first what they will cost, and then the blocks, once.

import type { RecordedBlock } from "@hl-replica/protocol";
import {
  filesHolding,
  type HeightRange,
  heightInName,
  holesBetween,
  joinFiles,
  unpack,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import type { Archive, ArchiveFile, Reading } from "./archive.ts";
import type { Plan } from "./plan.ts";

const MAX_HOLES_NAMED = 20;

export interface RunOptions {
  readonly blocksPerFile: number;
  /** The block that a state follows shows whether the state is of this chain. */
  readonly withBlockBefore: boolean;
  readonly log: Logger;
  readonly signal: AbortSignal;
}

export class ArchiveRun {
  readonly plan: Plan;
  /** Of the files as they are stored. */
  bytesRead = 0;
  /** What reading has thrown. The blocks before it have all been given. */
  failure: unknown = null;
  readonly #reading: Reading;
  readonly #signal: AbortSignal;
  readonly #blocks: AsyncGenerator<RecordedBlock>;
  readonly #log: Logger;
  #next: RecordedBlock | null = null;
  #taken: HeightRange | null = null;

  constructor(archive: Archive, needed: HeightRange, options: RunOptions) {
    const { blocksPerFile, withBlockBefore, log, signal } = options;
    const range = { ...needed, from: needed.from - (withBlockBefore ? 1 : 0) };
    const files = filesHolding(archive.files, range, blocksPerFile);
    this.#reading = archive.prepare(files);
    this.#signal = signal;
    this.#log = log;
    const holes = holesBetween(archive.files, needed, blocksPerFile);
    const firstNamed = heightInName(archive.files[0]?.name ?? "") ?? 0;
    // Without a state, a run begins wherever the files do.
    if (withBlockBefore && firstNamed > needed.from && needed.from <= needed.to) {
      holes.unshift({ from: needed.from, to: firstNamed - 1 });
    }
    this.plan = {
      files: files.length,
      bytes: files.reduce((sum, { size }) => sum + size, 0),
      download: this.#reading.cost,
      holes: holes.slice(0, MAX_HOLES_NAMED),
    };
    const sources = files.map((file) => ({
      name: file.name,
      open: () => unpack(file.name, this.#bytesOf(file)),
    }));
    this.#blocks = joinFiles(sources, range, ({ message }) => {
      const [cause] = message.split(/\. (?=Fetch)/);
      log.warn({ cause }, "a file is cut off, and another has its blocks");
    });
  }

  /** The next block, which stays to be taken. */
  async peek(): Promise<RecordedBlock | null> {
    try {
      this.#signal.throwIfAborted();
      this.#next ??= (await this.#blocks.next()).value ?? null;
      return this.#next;
    } catch (error) {
      // The readers in between reword what passes through them.
      this.failure = this.#signal.aborted ? this.#signal.reason : error;
      throw this.failure;
    }
  }

  async *upTo(height = Infinity): AsyncGenerator<RecordedBlock> {
    for (let next = await this.peek(); next; next = await this.peek()) {
      if (next.block.height > height) return;
      this.#next = null;
      this.#taken = { from: this.#taken?.from ?? next.block.height, to: next.block.height };
      yield next;
    }
  }

  /** Returns the first block from that height on. */
  async skipTo(height: number): Promise<RecordedBlock | null> {
    while (((await this.peek())?.block.height ?? height) < height) this.#next = null;
    return this.#next;
  }

  warnIfShortOf({ from, to }: Partial<HeightRange>): void {
    const taken = this.#taken;
    if (taken && (taken.from > (from ?? taken.from) || taken.to < (to ?? taken.to))) {
      this.#log.warn(`of the range, the source has only blocks ${taken.from} to ${taken.to}`);
    }
  }

  async close(): Promise<void> {
    await this.#reading.close();
    await this.#blocks.return(undefined);
  }

  async *#bytesOf(file: ArchiveFile): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.#reading.bytesOf(file)) {
      this.#signal.throwIfAborted();
      this.bytesRead += chunk.length;
      yield chunk;
    }
  }
}
