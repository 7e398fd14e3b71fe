import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { rankOf, removeFile, streamFiles } from "../outputs/stream-files.ts";
import type { SnapshotHead } from "./encoding.ts";

export const SNAPSHOT_FOLDER = "periodic_abci_states";

export interface StoredSnapshot {
  readonly height: number;
  readonly path: string;
}

/** Oldest first. */
export function listSnapshots(root: string): StoredSnapshot[] {
  return streamFiles(root, SNAPSHOT_FOLDER).map((file) => {
    return { height: rankOf(file), path: join(root, file) };
  });
}

export function snapshotPath(
  root: string,
  { time, height }: Pick<SnapshotHead, "time" | "height">,
): string {
  return join(root, SNAPSHOT_FOLDER, time.slice(0, 10).replaceAll("-", ""), `${height}.rmp`);
}

/** What a crash left half written. */
export function removeSnapshotDrafts(root: string): void {
  const folder = join(root, SNAPSHOT_FOLDER);
  if (!existsSync(folder)) return;
  for (const path of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (path.endsWith(".rmp.draft")) removeFile(root, `${SNAPSHOT_FOLDER}/${path}`);
  }
}

export function removeSnapshotsAfter(root: string, height: number): void {
  for (const file of streamFiles(root, SNAPSHOT_FOLDER)) {
    if (rankOf(file) > height) removeFile(root, file);
  }
}
