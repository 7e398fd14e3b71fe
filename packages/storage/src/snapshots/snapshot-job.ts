import { setTimeout as sleep } from "node:timers/promises";
import type { Millis } from "@hl-replica/protocol";
import { writeWholeFile, writeWholeFileSlowly } from "../durable-file.ts";
import { WriteError, writing } from "../faults.ts";
import type { Digests, Sections, SnapshotHead } from "./encoding.ts";
import { SnapshotContent } from "./write-snapshot.ts";

/** About 50 ms of work. A snapshot up to this size is on disk before the next block. */
const AT_ONCE_BYTES = 2 * 1024 * 1024;
const SLICE: Millis = 4;

/** Writes a snapshot between other work, of which it leaves at least half of the thread. */
export class SnapshotJob {
  /** Null if it was abandoned. After a crash, or a failure, the file is either whole or absent. */
  readonly done: Promise<Digests | null>;
  /** False if it was small enough to be finished by the constructor. */
  readonly isInBackground: boolean;
  #pace: "shared" | "full" | "abandoned" = "shared";

  /** `sections` must not change while they are read. */
  constructor(path: string, head: SnapshotHead, sections: Sections) {
    const content = new SnapshotContent(head, sections);
    const start: Uint8Array[] = [];
    let length = 0;
    for (let part = content.next(); part; part = length > AT_ONCE_BYTES ? null : content.next()) {
      start.push(part);
      length += part.length;
    }
    this.isInBackground = length > AT_ONCE_BYTES;
    this.done = this.#write(path, start, content);
  }

  /** For a caller who waits for it anyway. */
  hurry(): void {
    if (this.#pace === "shared") this.#pace = "full";
  }

  abandon(): void {
    this.#pace = "abandoned";
  }

  async #write(
    path: string,
    start: Uint8Array[],
    content: SnapshotContent,
  ): Promise<Digests | null> {
    if (!this.isInBackground) {
      writing(path, () => writeWholeFile(path, start));
      return content.digests;
    }
    try {
      await writeWholeFileSlowly(path, this.#paced(start, content));
      return content.digests;
    } catch (error) {
      if (this.#pace === "abandoned") return null;
      throw new WriteError(path, error);
    }
  }

  async *#paced(start: Uint8Array[], content: SnapshotContent): AsyncGenerator<Uint8Array> {
    yield Buffer.concat(start.splice(0));
    let worked = 0;
    for (;;) {
      if (this.#pace === "abandoned") throw new Error("The snapshot is no longer wanted.");
      const before = performance.now();
      const part = content.next();
      worked += performance.now() - before;
      if (part === null) return;
      if (part.length > 0) yield part;
      if (worked < SLICE || this.#pace !== "shared") continue;
      await sleep(Math.min(worked, 10 * SLICE));
      worked = 0;
    }
  }
}
