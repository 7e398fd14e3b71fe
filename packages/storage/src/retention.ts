import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { HOUR, type Millis } from "@hl-replica/protocol";
import { hourOf, rankOf, removeFile, streamFiles } from "./outputs/stream-files.ts";
import { isStreamFolder } from "./outputs/streams.ts";
import { listSnapshots, SNAPSHOT_FOLDER } from "./snapshots/periodic.ts";

/** The second is there in case the newest turns out to be damaged. */
const KEPT_SNAPSHOTS = 2;

export interface Retention {
  readonly maxAge: Millis | null;
  readonly maxBytes: number | null;
}

interface Candidate {
  readonly file: string;
  readonly bytes: number;
  readonly age: Millis;
}

/**
 * Removes output files and snapshots, oldest first, and gives their paths from `root`. It spares
 * each stream's newest file, and the blocks after the newest snapshot, from which a lost block log
 * is rebuilt. The streams must just have been marked, so that no other is needed. It also spares the
 * blocks after `keepsAfter`, and the snapshots from the last one up to there.
 */
export function prune(
  root: string,
  { maxAge, maxBytes }: Retention,
  chainTime: Millis,
  keepsAfter = Infinity,
): string[] {
  const folders = readdirSync(root).filter(
    (name) => name === SNAPSHOT_FOLDER || isStreamFolder(name),
  );
  const removable: Candidate[] = [];
  let total = 0;
  for (const folder of folders) {
    const files = streamFiles(root, folder).map((file) => describe(root, file, chainTime));
    for (const { bytes } of files) total += bytes;
    // A file never counts as younger than a later one, so no stream is left with a hole.
    let age = 0;
    const older = files
      .slice(0, -sparedCount(root, folder, files, keepsAfter))
      .reverse()
      .map((candidate) => {
        age = Math.max(age, candidate.age);
        return { ...candidate, age };
      });
    removable.push(...older.reverse());
  }

  const removed: string[] = [];
  for (const { file, bytes, age } of removable.sort((a, b) => b.age - a.age)) {
    if (age <= (maxAge ?? Infinity) && total <= (maxBytes ?? Infinity)) break;
    removeFile(root, file);
    removed.push(file);
    total -= bytes;
  }
  return removed;
}

function sparedCount(
  root: string,
  folder: string,
  files: readonly Candidate[],
  keepsAfter: number,
): number {
  const countAfter = (height: number): number =>
    files.filter(({ file }) => rankOf(file) > height).length;
  if (folder === SNAPSHOT_FOLDER) return Math.max(KEPT_SNAPSHOTS, 1 + countAfter(keepsAfter));
  if (folder !== "replica_cmds") return 1;
  const firstNeeded = Math.min(listSnapshots(root).at(-1)?.height ?? 0, keepsAfter) + 1;
  return 1 + countAfter(firstNeeded);
}

/** An hour's file also ages by the chain's clock, which on a devnet can run ahead. */
function describe(root: string, file: string, chainTime: Millis): Candidate {
  const { size = 0, mtimeMs = 0 } = statSync(join(root, file), { throwIfNoEntry: false }) ?? {};
  const hourEnd = (hourOf(file) ?? Infinity) + HOUR;
  return { file, bytes: size, age: Math.max(Date.now() - mtimeMs, chainTime - hourEnd) };
}
