import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { InputError, type RecordedBlock, readReplicaCmds } from "@hl-replica/protocol";
import { fileSource, filesBelow, isFolder, linesOf, type Source } from "./sources.ts";

/** The node names each file after the height of its first block. */
export function heightInName(path: string): number | null {
  const digits = /^(\d{1,15})(?:\.[a-z][\w.]*)?$/.exec(basename(path))?.[1];
  return digits === undefined ? null : Number(digits);
}

/** The `replica_cmds` files at a path, by height: one file, a data directory, or any folder. */
export async function replicaFiles(path: string): Promise<string[]> {
  if (!(await isFolder(path))) return [path];
  const nested = [join(path, "data", "replica_cmds"), join(path, "replica_cmds")];
  const files = await filesBelow(nested.find(existsSync) ?? path);
  return files
    .filter((file) => heightInName(file) !== null)
    .sort((a, b) => (heightInName(a) ?? 0) - (heightInName(b) ?? 0));
}

export function blocksOf(source: Source): AsyncGenerator<RecordedBlock> {
  return readReplicaCmds(linesOf(source), heightInName(source.name));
}

/**
 * The blocks of the files as one run of heights. A restarted node begins a new file with blocks
 * that it has written before; those are passed over. A hole is an error.
 */
export async function* readChain(files: readonly string[]): AsyncGenerator<RecordedBlock> {
  let last: number | null = null;
  for (const file of files) {
    const earlierFilesEnd: number = last ?? -1;
    for await (const recorded of blocksOf(fileSource(file))) {
      const { height } = recorded.block;
      if (height <= earlierFilesEnd) continue;
      if (last !== null && height !== last + 1) throw outOfSequence(recorded, last);
      last = height;
      yield recorded;
    }
  }
}

function outOfSequence({ block: { height }, place }: RecordedBlock, last: number): InputError {
  if (height <= last) {
    return new InputError("badShape", `${place}: block ${height} comes after block ${last}`);
  }
  const hole =
    height === last + 2 ? `block ${last + 1} is` : `blocks ${last + 1} to ${height - 1} are`;
  return new InputError("missingBlocks", `${place}: ${hole} missing before this line`);
}
