// Finds the fills and order statuses that a replay can be compared with.
import { existsSync } from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import { InputError } from "@hl-replica/protocol";
import { filesBelow, isFolder, replicaFolderIn, sourcesIn } from "@hl-replica/storage";
import { type Detected, detect, type EventFile } from "../verify/detect.ts";

const STREAMS = ["node_fills", "node_order_statuses"];
const LAYOUTS = ["_by_block", "_streaming"];

export interface EventFiles {
  readonly files: readonly EventFile[];
  /** A file that the user named must be readable. One that was only found need not be. */
  readonly isNamed: boolean;
  readonly notes: readonly string[];
}

/** Those beside the `replica_cmds` folder that `source` holds, is, or lies in. */
export async function eventFilesBeside(source: string): Promise<EventFiles> {
  const data = dataFolderOf(source);
  const files: EventFile[] = [];
  const notes: string[] = [];
  if (data === null) return { files, isNamed: false, notes };
  for (const stream of STREAMS) {
    const folders = foldersOf(data, [stream]);
    if (folders.length === 0 && existsSync(join(data, stream))) {
      notes.push(`${join(data, stream)} was not compared: its events have no block number.`);
    }
    for (const path of (await Promise.all(folders.map(filesBelow))).flat()) {
      try {
        files.push(...(await detectIn(path)).filter(isCompared));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        notes.push(`Passed over: ${error.message}`);
      }
    }
  }
  return { files, isNamed: false, notes };
}

/** Each path is a file, an archive or a folder, and must hold some. */
export async function eventFilesAt(paths: readonly string[]): Promise<EventFiles> {
  const files = new Map<string, EventFile>();
  for (const path of paths) {
    const detected: Detected[] = [];
    for (const file of await candidatesAt(path)) detected.push(...(await detectIn(file)));
    const compared = detected.filter(isCompared);
    if (compared.length === 0) {
      const [only] = detected.length === 1 ? detected : [];
      const cause = "holds no fills or order statuses with block numbers";
      const reason = only?.kind === "unknown" ? `: ${only.reason}` : "";
      throw new InputError("unsupported", `--events ${path} ${cause}${reason}.`);
    }
    for (const file of compared) files.set(file.source.name, file);
  }
  return { files: [...files.values()], isNamed: true, notes: [] };
}

async function candidatesAt(path: string): Promise<string[]> {
  if (!(await isFolder(path))) return [path];
  const streams = [path, join(path, "data")].flatMap((data) => foldersOf(data, STREAMS));
  return (await Promise.all((streams.length > 0 ? streams : [path]).map(filesBelow))).flat();
}

async function detectIn(path: string): Promise<Detected[]> {
  const detected: Detected[] = [];
  for (const source of await sourcesIn(path)) detected.push(await detect(source));
  return detected;
}

function isCompared(file: Detected): file is EventFile {
  return file.kind === "fills" || file.kind === "statuses";
}

function foldersOf(data: string, streams: readonly string[]): string[] {
  return streams
    .flatMap((stream) => LAYOUTS.map((layout) => join(data, stream + layout)))
    .filter((folder) => existsSync(folder));
}

function dataFolderOf(source: string): string | null {
  if (!existsSync(source)) return null;
  const inside = replicaFolderIn(source);
  if (inside !== undefined) return dirname(inside);
  const parts = resolve(source).split(sep);
  const at = parts.lastIndexOf("replica_cmds");
  return at < 0 ? null : parts.slice(0, at).join(sep) || sep;
}
