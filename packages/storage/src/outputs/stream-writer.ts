import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import type { BlockResult } from "@hl-replica/protocol";
import type { Position } from "./marks.ts";
import { foreignFile, StreamFile } from "./stream-file.ts";
import { fileFor, linesFor, type StreamSpec } from "./streams.ts";

/** Writes one stream, file after file. */
export class StreamWriter {
  readonly spec: StreamSpec;
  readonly #root: string;
  #end: Position | null;
  #file: StreamFile | null = null;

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

  /** `isRepeat` says that an earlier run may have written this block. */
  write(result: BlockResult, localTime: string, isRepeat: boolean): void {
    const lines = linesFor(this.spec, result, localTime);
    if (lines.length === 0) return;
    const file = fileFor(this.spec, result.block, this.#end?.file ?? null);
    const path = join(this.#root, file);
    if (file !== this.#end?.file) {
      this.finish();
      if (!isRepeat && statSync(path, { throwIfNoEntry: false })?.size) throw foreignFile(path);
      this.#end = { file, offset: 0 };
    }
    this.#file ??= new StreamFile(path, this.#end.offset);
    for (const line of lines) this.#file.append(line);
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
}
