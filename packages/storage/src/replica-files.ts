import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { type Block, InputError, type RecordedBlock, readReplicaCmds } from "@hl-replica/protocol";
import { fileSource, filesBelow, isFolder, linesOf, type Source } from "./sources.ts";

/** How many of the latest blocks a repeat is compared with. */
const OVERLAP_CHECKED = 50_000;

/** The node names each file after the height of its first block. */
export function heightInName(path: string): number | null {
  const digits = /^(\d{1,15})(?:\.[a-z][\w.]*)?$/.exec(basename(path))?.[1];
  return digits === undefined ? null : Number(digits);
}

export function replicaFolderIn(path: string): string | undefined {
  return [join(path, "data", "replica_cmds"), join(path, "replica_cmds")].find(existsSync);
}

/** The `replica_cmds` files at a path, by height: one file, a data directory, or any folder. */
export async function replicaFiles(path: string): Promise<string[]> {
  if (!(await isFolder(path))) return [path];
  const files = await filesBelow(replicaFolderIn(path) ?? path);
  return files
    .filter((file) => heightInName(file) !== null)
    .sort((a, b) => (heightInName(a) ?? 0) - (heightInName(b) ?? 0));
}

export function blocksOf(source: Source): AsyncGenerator<RecordedBlock> {
  return readReplicaCmds(linesOf(source), heightInName(source.name));
}

/**
 * The blocks of the files as one run of heights. A restarted node begins a new file with blocks
 * that it has written before; those are passed over. A hole or a conflict is an error.
 * Files that end before the height `from` are not read.
 */
export async function* readChain(
  files: readonly string[],
  from = 0,
): AsyncGenerator<RecordedBlock> {
  let last: number | null = null;
  const recent: { height: number; identity: string }[] = [];
  const first = files.findLastIndex((file) => (heightInName(file) ?? Infinity) < from);
  for (const file of files.slice(Math.max(0, first))) {
    const earlierFilesEnd: number = last ?? -1;
    for await (const recorded of blocksOf(fileSource(file))) {
      const { height } = recorded.block;
      const seen = recent[height % OVERLAP_CHECKED];
      const identity = identityOf(recorded.block);
      if (height <= earlierFilesEnd) {
        if (seen?.height !== height || seen.identity === identity) continue;
        const cause = `block ${height} differs from the one in an earlier file`;
        throw new InputError("badShape", `${recorded.place}: ${cause}. Are two chains mixed?`);
      }
      recent[height % OVERLAP_CHECKED] = { height, identity };
      if (last !== null && height !== last + 1) throw outOfSequence(recorded, last);
      last = height;
      yield recorded;
    }
  }
}

function identityOf({ time, round, bundles }: Block): string {
  return `${time} ${round} ${bundles.length} ${bundles.at(-1)?.hash}`;
}

function outOfSequence({ block: { height }, place }: RecordedBlock, last: number): InputError {
  if (height <= last) {
    return new InputError("badShape", `${place}: block ${height} comes after block ${last}`);
  }
  const hole =
    height === last + 2 ? `block ${last + 1} is` : `blocks ${last + 1} to ${height - 1} are`;
  return new InputError("missingBlocks", `${place}: ${hole} missing before this line`);
}
