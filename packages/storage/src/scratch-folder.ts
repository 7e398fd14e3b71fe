import { lstatSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writing } from "./faults.ts";
import { isRunning } from "./folder-lock.ts";

const PREFIX = "hl-replica-scratch-";
const NAME = new RegExp(`^${PREFIX}(\\d+)-\\w{6}$`);
/** Another container may share the folder, and its processes cannot be seen from here. */
const ABANDONED_AFTER_MS = 10 * 60_000;

/** A folder for a node that keeps nothing. Those that killed nodes left behind are removed. */
export function makeScratchFolder(): string {
  return writing(tmpdir(), () => {
    for (const name of readdirSync(tmpdir())) {
      const pid = Number(NAME.exec(name)?.[1]);
      const path = join(tmpdir(), name);
      if (pid && !isRunning(pid) && isAbandoned(path)) removeFolder(path);
    }
    return mkdtempSync(join(tmpdir(), `${PREFIX}${process.pid}-`));
  });
}

export function removeFolder(path: string): void {
  rmSync(path, { recursive: true, force: true });
}

function isAbandoned(folder: string): boolean {
  try {
    if (lstatSync(folder).uid !== (process.getuid?.() ?? 0)) return false;
    return readdirSync(folder, { recursive: true, encoding: "utf8" }).every(
      (file) => Date.now() - lstatSync(join(folder, file)).mtimeMs > ABANDONED_AFTER_MS,
    );
  } catch {
    // Its owner, or another node, is changing it.
    return false;
  }
}
