import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type RecordedBlock, readReplicaCmds } from "@hl-replica/protocol";
import { filesBelow, isFolder, linesOf, type Source } from "./sources.ts";

/** The node starts a new file after this many blocks. */
export const BLOCKS_PER_FILE = 10_000;

export interface HeightRange {
  readonly from: number;
  readonly to: number;
}

interface Named {
  readonly name: string;
}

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

export function byHeight(a: Named, b: Named): number {
  return (heightInName(a.name) ?? 0) - (heightInName(b.name) ?? 0);
}

/**
 * Of files in order of height, those that can hold a block of the range. A file ends where the next
 * of its restart folder begins. The last of a folder may reach past the start of another folder's.
 */
export function filesHolding<File extends Named>(
  files: readonly File[],
  { from, to }: HeightRange,
  blocksPerFile = BLOCKS_PER_FILE,
): File[] {
  const firstOf = ({ name }: File): number => heightInName(name) ?? from;
  const earlier = files.filter((file) => firstOf(file) <= from);
  const latestOfRun = new Map(earlier.map((file) => [runOf(file), firstOf(file)]));
  const latest = earlier.at(-1);
  const isNextInTime = files.some((file) => firstOf(file) === from + 1);
  return files.filter((file) => {
    const first = firstOf(file);
    if (first > from) return first <= to;
    // One that seems too short is still tried, unless the next begins in time.
    if (file === latest && !isNextInTime) return true;
    return first === latestOfRun.get(runOf(file)) && first + blocksPerFile > from;
  });
}

function runOf({ name }: Named): string {
  return dirname(name).replace(/(?:^|[\\/])\d{8}$/, "");
}

/** The blocks between these files that none of them has room for. There can be more holes. */
export function holesBetween(
  files: readonly Named[],
  { from, to }: HeightRange,
  blocksPerFile = BLOCKS_PER_FILE,
): HeightRange[] {
  const firsts = files.flatMap(({ name }) => heightInName(name) ?? []);
  return firsts
    .map((first, at) => ({
      from: Math.max(from, (firsts[at - 1] ?? first) + blocksPerFile),
      to: Math.min(to, first - 1),
    }))
    .filter((hole) => hole.from <= hole.to);
}

export function describeHole({ from, to }: HeightRange): string {
  return from === to ? `block ${from} is missing` : `blocks ${from} to ${to} are missing`;
}
