import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Block, BlockResult } from "@hl-replica/protocol";
import type { Position } from "./marks.ts";
import { foreignFile, StreamFile } from "./stream-file.ts";
import { fileFor, linesFor, type StreamSpec } from "./streams.ts";

/** A block's lines that have yet to be written. */
interface Unwritten {
  readonly block: Pick<Block, "time" | "height">;
  readonly pieces: Iterator<string>;
  readonly isRepeat: boolean;
}

/** Writes one stream, file after file. */
export class StreamWriter {
  readonly spec: StreamSpec;
  readonly #root: string;
  #end: Position | null;
  #file: StreamFile | null = null;
  /** A line that comes in pieces, and all that is behind it. */
  readonly #queue: Unwritten[] = [];

  constructor(root: string, spec: StreamSpec, end: Position | null) {
    this.#root = root;
    this.spec = spec;
    this.#end = end;
  }

  get end(): Position | null {
    return this.#end && { file: this.#end.file, offset: this.#file?.offset ?? this.#end.offset };
  }

  get unflushedBytes(): number {
    return this.#file?.unflushedBytes ?? 0;
  }

  /** The number of blocks whose lines wait for `advance`. */
  get blocksBehind(): number {
    return this.#queue.length;
  }

  /** The height of the first of them. */
  get firstWaiting(): number | null {
    return this.#queue[0]?.block.height ?? null;
  }

  /** `isRepeat` says that an earlier run may have written this block. */
  write(result: BlockResult, localTime: string, isRepeat: boolean): void {
    const lines = linesFor(this.spec, result, localTime);
    const { time, height } = result.block;
    const block = { time, height };
    if (Array.isArray(lines) && lines.length === 0) return;
    if (Array.isArray(lines) && this.#queue.length === 0) {
      const file = this.#fileOf(block, isRepeat);
      for (const line of lines) file.append(line);
    } else {
      this.#queue.push({ block, pieces: lines[Symbol.iterator](), isRepeat });
    }
  }

  /** Writes about this much of what waits. */
  advance(maxChars: number): void {
    let chars = 0;
    for (let next = this.#queue[0]; next && chars < maxChars; next = this.#queue[0]) {
      const { done, value: piece } = next.pieces.next();
      if (done) {
        this.#queue.shift();
        continue;
      }
      const file = this.#fileOf(next.block, next.isRepeat);
      file.append(piece);
      file.flush();
      chars += piece.length;
    }
  }

  flush(): void {
    this.#file?.flush();
  }

  sync(): void {
    this.#file?.sync();
  }

  /** Refuses a present file that is not as it was left. */
  open(): void {
    const path = this.#end && join(this.#root, this.#end.file);
    if (path && existsSync(path)) this.#file ??= new StreamFile(path, this.#end?.offset ?? 0);
  }

  /** Makes the present file end with the last line given to it, for good. */
  finish(): void {
    this.open();
    this.#file?.cutRest();
    this.sync();
    this.close();
  }

  close(): void {
    this.#end = this.end;
    this.#file?.close();
    this.#file = null;
  }

  #fileOf(block: Unwritten["block"], isRepeat: boolean): StreamFile {
    const file = fileFor(this.spec, block, this.#end?.file ?? null);
    if (this.#file && file === this.#end?.file) return this.#file;
    const path = join(this.#root, file);
    if (file !== this.#end?.file) {
      this.finish();
      if (!isRepeat && statSync(path, { throwIfNoEntry: false })?.size) throw foreignFile(path);
      this.#end = { file, offset: 0 };
    }
    this.#file = new StreamFile(path, this.#end.offset);
    return this.#file;
  }
}
