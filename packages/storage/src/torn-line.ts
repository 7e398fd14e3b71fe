import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { open } from "node:fs/promises";
import { basename, join } from "node:path";
import { MAX_LINE_BYTES } from "@hl-replica/protocol";
import { writeWholeFile } from "./durable-file.ts";
import { writing } from "./faults.ts";

const TAIL_BYTES = 64 * 1024;
const NEWLINE = 10;

/**
 * Moves a last line that a crash left half written into `folder`, and returns where to.
 * No client has had an answer from that block, because answers follow the whole line.
 */
export async function setAsideTornLine(path: string, folder: string): Promise<string | null> {
  const file = await open(path, "r+");
  try {
    // A file that the user has packed is not as the node left it, and is not to be cut.
    const { bytesRead, buffer } = await file.read(Buffer.alloc(1), 0, 1, 0);
    if (bytesRead === 0 || buffer.toString() !== "{") return null;

    const { size } = await file.stat();
    let torn = Buffer.alloc(0);
    while (torn.length < Math.min(size, MAX_LINE_BYTES) && !torn.includes(NEWLINE)) {
      torn = Buffer.alloc(Math.min(size, 2 * torn.length + TAIL_BYTES));
      await file.read(torn, 0, torn.length, size - torn.length);
    }
    torn = torn.subarray(torn.lastIndexOf(NEWLINE) + 1);
    if (torn.length === 0 || isWholeJson(torn)) return null;

    const kept = join(folder, `torn-${basename(path)}-${Date.now()}`);
    writing(kept, () => writeWholeFile(kept, torn));
    await file.truncate(size - torn.length);
    await file.datasync();
    return kept;
  } finally {
    await file.close();
  }
}

/** The offset after the file's last newline. */
export function endOfLastLine(path: string): number {
  const descriptor = writing(path, () => openSync(path, "r"));
  try {
    const tail = Buffer.alloc(TAIL_BYTES);
    for (let end = fstatSync(descriptor).size; end > 0; end -= TAIL_BYTES) {
      const start = Math.max(0, end - TAIL_BYTES);
      const read = readSync(descriptor, tail, 0, end - start, start);
      const newline = tail.subarray(0, read).lastIndexOf(NEWLINE);
      if (newline >= 0) return start + newline + 1;
    }
    return 0;
  } finally {
    closeSync(descriptor);
  }
}

function isWholeJson(line: Buffer): boolean {
  try {
    JSON.parse(line.toString());
    return true;
  } catch {
    return false;
  }
}
