// Lists a stream's files in the order that they were written.
import { existsSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { HOUR, type Millis } from "@hl-replica/protocol";
import { writing } from "../faults.ts";
import { heightInName } from "../replica-files.ts";

/** The start of the hour that a path such as `…/20261225/9` stands for. */
export function hourOf(file: string): Millis | null {
  const [, year, month, day, hour] = /[\\/](\d{4})(\d\d)(\d\d)[\\/](\d\d?)$/.exec(file) ?? [];
  if (hour === undefined || /(?:^|[\\/])replica_cmds[\\/]/.test(file)) return null;
  return Date.UTC(Number(year), Number(month) - 1, Number(day)) + Number(hour) * HOUR;
}

/** Its hour, or the height in its name. */
export function rankOf(file: string): number {
  return hourOf(file) ?? heightInName(file) ?? 0;
}

/** Paths from `root`, with slashes, oldest first. What the node would not have named is left out. */
export function streamFiles(root: string, folder: string): string[] {
  return pathsBelow(root, folder)
    .filter((file) => /\/\d{8}\/\d{1,15}(?:\.rmp)?$/.test(file))
    .sort((a, b) => rankOf(a) - rankOf(b) || Number(a > b) - Number(a < b));
}

/** Hours that are there only in a compressed file, such as `…/20261225/9.lz4`. */
export function packedHours(root: string, folder: string): string[] {
  const paths = new Set(pathsBelow(root, folder));
  return [...paths].filter((path) => {
    const plain = /^(.*\/\d{8}\/\d\d?)\.(?:gz|lz4|zst|xz|bz2)$/.exec(path)?.[1];
    return plain !== undefined && !paths.has(plain);
  });
}

function pathsBelow(root: string, folder: string): string[] {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" }).map(
    (path) => `${folder}/${path.replaceAll("\\", "/")}`,
  );
}

/** With the folders that it leaves empty. */
export function removeFile(root: string, file: string): void {
  const path = join(root, file);
  writing(path, () => {
    rmSync(path, { force: true });
    for (let folder = dirname(file); folder.includes("/"); folder = dirname(folder)) {
      if (readdirSync(join(root, folder)).length > 0) return;
      rmdirSync(join(root, folder));
    }
  });
}
