import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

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

export function makeFolder(folder: string): void {
  const topmost = mkdirSync(folder, { recursive: true });
  if (topmost === undefined) return;
  for (let made = folder; made.length >= topmost.length; made = dirname(made)) {
    syncFolder(dirname(made));
  }
}

/** After a crash the file is either whole or absent. */
export function writeWholeFile(path: string, content: string | Uint8Array): void {
  makeFolder(dirname(path));
  const draft = `${path}.draft`;
  writeFileSync(draft, content, { flush: true });
  renameSync(draft, path);
  syncFolder(dirname(path));
}
