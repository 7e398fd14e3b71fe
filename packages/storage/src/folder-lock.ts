// A lock that names its process, so that a node that was killed can be restarted at once.
// Lock libraries go by age instead, and make the restart wait until the lock has gone stale.
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "@hl-replica/protocol";

const LOCK_NAME = /^\.lock-(\d+)$/;
const held = new Set<string>();

/** Claims the folder for this process, and returns the function that lets it go. */
export function lockFolder(folder: string): () => void {
  const own = join(folder, `.lock-${process.pid}`);
  if (held.has(own)) throw inUse(folder, own, process.pid);
  const unlock = (): void => {
    held.delete(own);
    rmSync(own, { force: true });
  };

  // Claiming before looking means that of two processes that race, at least one sees the other.
  writeFileSync(own, "");
  held.add(own);
  for (const name of readdirSync(folder)) {
    const pid = Number(LOCK_NAME.exec(name)?.[1]);
    if (!pid || pid === process.pid) continue;
    if (isRunning(pid)) {
      unlock();
      throw inUse(folder, join(folder, name), pid);
    }
    rmSync(join(folder, name), { force: true });
  }
  return unlock;
}

function inUse(folder: string, lock: string, pid: number): InputError {
  const remedy = `Stop it, or if it is not an hl-replica node, delete ${lock}.`;
  return new InputError("unavailable", `${folder} is in use by process ${pid}. ${remedy}`);
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error instanceof Error && "code" in error && error.code === "EPERM";
  }
}
