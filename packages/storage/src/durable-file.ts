import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { open } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";

/** Syncing a gigabyte at once would keep other files' syncs waiting for seconds. */
const SYNC_BYTES = 32 * 1024 * 1024;

/** Makes the names in a folder survive a power cut. */
export function syncFolder(folder: string): void {
  // Windows cannot open a folder, and journals names by itself.
  if (process.platform === "win32") return;
  const descriptor = openSync(folder, "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function makeFolder(path: string): void {
  const folder = resolve(path);
  const topmost = mkdirSync(folder, { recursive: true });
  if (topmost === undefined) return;
  for (let made = folder; made.length >= topmost.length; made = dirname(made)) {
    syncFolder(dirname(made));
  }
}

/** After a crash the file is either whole or as it was. The next write takes over a crash's draft. */
export function writeWholeFile(
  path: string,
  content: string | Uint8Array | Iterable<string | Uint8Array>,
): void {
  const draft = clearDraft(path);
  const descriptor = openSync(draft, "wx");
  try {
    const isOnePart = typeof content === "string" || content instanceof Uint8Array;
    for (const part of isOnePart ? [content] : content) writeFileSync(descriptor, part);
    fsyncSync(descriptor);
    renameSync(draft, path);
  } finally {
    closeSync(descriptor);
    rmSync(draft, { force: true });
  }
  syncFolder(dirname(path));
}

/** The same without holding up the thread. If `content` throws, nothing is left. */
export async function writeWholeFileSlowly(
  path: string,
  content: AsyncIterable<Uint8Array>,
): Promise<void> {
  const draft = clearDraft(path);
  const file = await open(draft, "wx");
  try {
    let unsynced = 0;
    for await (const part of content) {
      await file.writeFile(part);
      unsynced += part.length;
      if (unsynced < SYNC_BYTES) continue;
      await file.datasync();
      unsynced = 0;
    }
    await file.sync();
    renameSync(draft, path);
  } finally {
    await file.close();
    rmSync(draft, { force: true });
  }
  syncFolder(dirname(path));
}

function clearDraft(path: string): string {
  const draft = join(dirname(path), `.${basename(path)}.draft`);
  makeFolder(dirname(path));
  rmSync(draft, { force: true });
  return draft;
}
