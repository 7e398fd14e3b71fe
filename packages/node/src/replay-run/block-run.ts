// The blocks of one range of an archive: first what they will cost, and then the blocks, once.
import { InputError, type RecordedBlock } from "@hl-replica/protocol";
import {
  type Cost,
  describeHole,
  filesHolding,
  type HeightRange,
  heightInName,
  holesBetween,
  joinFiles,
  unpack,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import type { Archive, ArchiveFile, Reading } from "./archive.ts";

const MAX_HOLES_NAMED = 20;

export interface Plan {
  readonly files: number;
  readonly bytes: number;
  /** Null for files on disk. */
  readonly download: Cost | null;
  /** The first few of those that the files' names show. */
  readonly holes: readonly HeightRange[];
}

export interface RunOptions {
  readonly blocksPerFile: number;
  /** The block that a state follows shows whether the state is of this chain. */
  readonly withBlockBefore: boolean;
  readonly log: Logger;
  readonly signal: AbortSignal;
}

export class BlockRun {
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

/** Says what will be read, before it is. A hole is refused here if reaching it would cost money. */
export function announce(source: string, { plan }: BlockRun, log: Logger): void {
  const { download, holes } = plan;
  const [hole] = holes;
  if (hole && download) {
    const remedy =
      "Stop before them with --to, or start after them. If a file can hold more blocks than the " +
      "node puts in one, say so with --blocks-per-file.";
    const cause = `by the files' names, ${holes.map(describeHole).join(", ")}`;
    throw new InputError("missingBlocks", `${source}: ${cause}. ${remedy}`);
  }
  if (hole) log.warn(`by the files' names, ${holes.map(describeHole).join(", ")}`);
  if (download) log.info(download, describeCost(download));
}

export function describePlan({ files, bytes, download, holes }: Plan): string[] {
  return [
    `${files} files to read, ${describeBytes(bytes)}`,
    ...(download ? [describeCost(download)] : []),
    ...holes.map((hole) => `by the files' names, ${describeHole(hole)}`),
  ];
}

function describeCost({ objects, bytes, cachedBytes }: Cost): string {
  const cached = cachedBytes > 0 ? `; ${describeBytes(cachedBytes)} more are in the cache` : "";
  return `you pay for downloading ${describeBytes(bytes)} of ${objects} objects${cached}`;
}

function describeBytes(bytes: number): string {
  const power = Math.min(4, Math.floor((String(bytes).length - 1) / 3));
  const exact = `${bytes} bytes`;
  if (power === 0) return exact;
  return `${(bytes / 1000 ** power).toFixed(1)} ${"kMGT"[power - 1]}B (${exact})`;
}
