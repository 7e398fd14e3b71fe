import { statSync } from "node:fs";
import { join } from "node:path";
import { type BlockResult, type Millis, millisToTime } from "@hl-replica/protocol";
import { endOfLastLine } from "../torn-line.ts";
import { type OutputMarks, type Position, readMarks, writeMarks } from "./marks.ts";
import { rankOf, removeFile, streamFiles } from "./stream-files.ts";
import { StreamWriter } from "./stream-writer.ts";
import { folderOf, type StreamSpec } from "./streams.ts";

const MAX_BUFFERED_BYTES = 1024 * 1024;
const MAX_BUFFERED_TIME: Millis = 500;
const RECENT_FILES = 2;
/** Of a line in pieces. It takes a few milliseconds, and mainnet's funding is out in 500 blocks. */
const CHARS_PER_BLOCK = 512 * 1024;
const MAX_BLOCKS_BEHIND = 2000;

/**
 * The output files of a data directory. Until `start`, it writes the streams of the run before,
 * from their marks on, so that they are completed even if this run does not ask for them.
 */
export class Outputs {
  /** Of the last block written. Null if no run has written any. */
  height: number | null = null;
  readonly #root: string;
  readonly #marksFile: string;
  #writers: StreamWriter[] = [];
  #isStarted = false;
  #isBuffered = true;
  #lastFlush: Millis = 0;

  constructor(root: string, marksFile: string) {
    this.#root = root;
    this.#marksFile = marksFile;
    const marks = readMarks(marksFile);
    if (marks) this.#resume(marks);
  }

  /** While it is so, a mark would first have to write all that waits. */
  get isBehind(): boolean {
    return this.#writers.some(({ blocksBehind }) => blocksBehind > 0);
  }

  /** Of the last block of which no line waits for its turn. */
  get wholeHeight(): number | null {
    const oldest = Math.min(...this.#writers.map(({ firstWaiting }) => firstWaiting ?? Infinity));
    return this.height && Math.min(this.height, oldest - 1);
  }

  /** Passes over a block that it has. */
  write(result: BlockResult): void {
    if (this.height === null || result.block.height <= this.height) return;
    const now = Date.now();
    const isDue = !this.#isBuffered || Math.abs(now - this.#lastFlush) >= MAX_BUFFERED_TIME;
    if (isDue) this.#lastFlush = now;
    for (const writer of this.#writers) {
      writer.write(result, millisToTime(now), !this.#isStarted);
      const mayLag = this.#isStarted && this.#isBuffered && writer.blocksBehind < MAX_BLOCKS_BEHIND;
      writer.advance(mayLag ? CHARS_PER_BLOCK : Infinity);
      // Blocks are never held back, so that they can be replayed as soon as they are answered.
      const isBlocks = !("layout" in writer.spec);
      if (isDue || isBlocks || writer.unflushedBytes > MAX_BUFFERED_BYTES) writer.flush();
    }
    this.height = result.block.height;
  }

  /** The files that show blocks after `height`, once it has been given all up to there. */
  aheadOf(height: number): string[] {
    const isMarkedLater = (this.height ?? 0) > height;
    if (!isMarkedLater) for (const writer of this.#writers) writer.open();
    const files = this.#writers.flatMap(({ spec, end }) => {
      const path = end && join(this.#root, end.file);
      const size = path && statSync(path, { throwIfNoEntry: false })?.size;
      const mayShowMore = isMarkedLater && spec.kind !== "replica_cmds";
      return size && (size > end.offset || mayShowMore) ? path : [];
    });
    return isMarkedLater ? [this.#marksFile, ...files] : files;
  }

  /** Writes these streams from the block after `height`. */
  start(specs: readonly StreamSpec[], height: number, isBuffered: boolean): void {
    for (const writer of this.#writers) writer.finish();
    this.#resume({ height, streams: specs.map((spec) => ({ spec, end: this.#endOf(spec) })) });
    for (const writer of this.#writers) writer.finish();
    this.#isStarted = true;
    this.#isBuffered = isBuffered;
    this.mark();
  }

  /** Makes all that is written safe, and records where each stream ends. */
  mark(): OutputMarks {
    for (const writer of this.#writers) {
      writer.advance(Infinity);
      writer.sync();
    }
    const streams = this.#writers.map(({ spec, end }) => ({ spec, end }));
    const marks = { height: this.height ?? 0, streams };
    writeMarks(this.#marksFile, marks);
    return marks;
  }

  /** What the style `recent-actions` asks for. The streams must just have been marked. */
  dropOldBlockFiles(): void {
    for (const { spec } of this.#writers) {
      if (spec.kind !== "replica_cmds" || spec.style !== "recent-actions") continue;
      const files = streamFiles(this.#root, spec.kind);
      for (const file of files.slice(0, -RECENT_FILES)) removeFile(this.#root, file);
    }
  }

  /** Removes all that was written after the marks. It can be repeated. */
  rewind(marks: OutputMarks): void {
    this.#resume(marks);
    for (const writer of this.#writers) {
      const { spec, end } = writer;
      const lastRank = spec.kind === "replica_cmds" ? marks.height : end ? rankOf(end.file) : -1;
      for (const file of streamFiles(this.#root, folderOf(spec))) {
        if (rankOf(file) > lastRank) removeFile(this.#root, file);
      }
      writer.finish();
    }
    this.mark();
  }

  close(): void {
    for (const writer of this.#writers) writer.close();
  }

  #resume({ height, streams }: OutputMarks): void {
    this.close();
    this.height = height;
    this.#writers = streams.map(({ spec, end }) => new StreamWriter(this.#root, spec, end));
  }

  /**
   * Each start of the node begins a new file of blocks. Other streams go on in their hour's, which
   * can end in a torn line if the marks were lost.
   */
  #endOf(spec: StreamSpec): Position | null {
    const file = spec.kind !== "replica_cmds" && streamFiles(this.#root, folderOf(spec)).at(-1);
    return file ? { file, offset: endOfLastLine(join(this.#root, file)) } : null;
  }
}
