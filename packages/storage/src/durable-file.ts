import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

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
  const folder = dirname(path);
  const draft = join(folder, `.${basename(path)}.draft`);
  makeFolder(folder);
  rmSync(draft, { force: true });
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
  syncFolder(folder);
}
