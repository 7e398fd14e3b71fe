import { closeSync, fdatasyncSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BlockResult, encodeReplicaLine } from "@hl-replica/protocol";
import { makeFolder, syncFolder } from "./durable-file.ts";

const BLOCKS_PER_FILE = 10_000;

/** Writes `<start time>/<date>/<first height>`, as the official node lays out `replica_cmds`. */
export class BlockLog {
  readonly #runFolder: string;
  #descriptor: number | null = null;

  constructor(replicaFolder: string, startTime: Date) {
    const start = `${startTime.toISOString().slice(0, 19)}Z`;
    // Windows allows no colon in a name.
    const name = process.platform === "win32" ? start.replaceAll(":", "-") : start;
    this.#runFolder = join(replicaFolder, name);
  }

  /** Returns once the block is on disk. */
  append({ block, responses }: BlockResult): void {
    if (block.height % BLOCKS_PER_FILE === 0) this.close();
    if (this.#descriptor === null) {
      const folder = join(this.#runFolder, block.time.slice(0, 10).replaceAll("-", ""));
      makeFolder(folder);
      this.#descriptor = openSync(join(folder, String(block.height)), "a");
      syncFolder(folder);
    }
    writeFileSync(this.#descriptor, encodeReplicaLine(block, responses));
    fdatasyncSync(this.#descriptor);
  }

  close(): void {
    if (this.#descriptor !== null) closeSync(this.#descriptor);
    this.#descriptor = null;
  }
}
