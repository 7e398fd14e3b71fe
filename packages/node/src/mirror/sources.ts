// Finds what a mirror reads in the folder that it is given.
import { createWriteStream, existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "@hl-replica/protocol";
import {
  fileSource,
  rankOf,
  type Source,
  sourcesIn,
  streamFiles,
  WriteError,
} from "@hl-replica/storage";
import { type MirroredLayout, NEEDED_FLAGS, STREAM_NAMES } from "./block-feed.ts";

const LAYOUTS: readonly MirroredLayout[] = ["_by_block", "_streaming"];
const ARCHIVE = /\.(?:tar|tar\.gz|tgz)$/;
const STREAM_FILE = new RegExp(
  `(?:${STREAM_NAMES.join("|")})(?:${LAYOUTS.join("|")})/hourly/\\d{8}/\\d\\d?$`,
);
const SNAPSHOT_START = /^\s*\[\s*(\d{1,15})\s*,\s*\[/;

export interface Streams {
  readonly root: string;
  readonly layout: MirroredLayout;
}

/** Where in `dir` a node's output folders can be. */
export function rootsIn(dir: string): string[] {
  return [dir, join(dir, "data"), join(dir, "hl", "data")];
}

/** Whether any of the three streams is there, in a folder or an archive. */
export async function hasAnyStream(dir: string): Promise<boolean> {
  const names = STREAM_NAMES.flatMap((name) => LAYOUTS.map((layout) => name + layout));
  const isThere = (root: string): boolean => names.some((name) => existsSync(join(root, name)));
  if (rootsIn(dir).some(isThere)) return true;
  for (const archive of filesIn(dir).filter((path) => ARCHIVE.test(path))) {
    if ((await sourcesIn(archive)).some(({ name }) => STREAM_FILE.test(name))) return true;
  }
  return false;
}

/** Archives are unpacked into the folder that `scratch` makes, if no stream lies open. */
export async function findStreams(
  dir: string,
  asked: MirroredLayout | null,
  scratch: () => string,
): Promise<Streams> {
  const among = (roots: string[]): Streams | undefined =>
    roots
      .flatMap((root) => (asked ? [asked] : LAYOUTS).map((layout) => ({ root, layout })))
      // A streaming folder appears only with its first event.
      .filter(({ root, layout }) =>
        STREAM_NAMES[layout === "_streaming" ? "some" : "every"]((name) =>
          existsSync(join(root, name + layout)),
        ),
      )
      .sort((a, b) => lastHourOf(b) - lastHourOf(a))[0];
  const archives = filesIn(dir).filter((path) => ARCHIVE.test(path));
  const found =
    among(rootsIn(dir)) ??
    (archives.length > 0 ? among([await unpack(archives, scratch())]) : undefined);
  if (found) return found;

  const names = STREAM_NAMES.map((name) => name + (asked ?? "_by_block")).join(", ");
  throw new InputError("unreadable", `${dir} lacks one of ${names}. ${NEEDED_FLAGS}`);
}

/** A node that has changed its layout leaves the folders of the other behind. */
function lastHourOf({ root, layout }: Streams): number {
  const files = STREAM_NAMES.flatMap((name) => streamFiles(root, name + layout).slice(-1));
  return Math.max(0, ...files.map(rankOf));
}

/** The L4 snapshot of the greatest height that lies directly in the folder. */
export async function findSnapshot(dir: string): Promise<Source> {
  let newest: { source: Source; height: number } | undefined;
  for (const source of filesIn(dir)
    .filter((path) => /\.json(?:\.gz)?$/.test(path))
    .map(fileSource)) {
    const height = await heightOf(source);
    if (height > (newest?.height ?? -1)) newest = { source, height };
  }
  if (newest) return newest.source;
  const remedy =
    "Have the node write one by fileSnapshot, with users and height, and name it with --snapshot.";
  throw new InputError("unreadable", `${dir} holds no L4 snapshot. ${remedy}`);
}

async function heightOf(source: Source): Promise<number> {
  try {
    for await (const chunk of source.open()) {
      return Number(SNAPSHOT_START.exec(Buffer.from(chunk).toString("utf8", 0, 100))?.[1] ?? -1);
    }
  } catch {
    // Not a snapshot that could be read. Naming it with --snapshot gives the reason.
  }
  return -1;
}

function filesIn(dir: string): string[] {
  return readdirSync(dir)
    .map((name) => join(dir, name))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

/** Only the part of a member's name that the pattern matches becomes a path. */
async function unpack(archives: readonly string[], root: string): Promise<string> {
  for (const archive of archives) {
    for (const member of await sourcesIn(archive)) {
      const [name] = STREAM_FILE.exec(member.name) ?? [];
      if (name === undefined) continue;
      const path = join(root, name);
      mkdirSync(dirname(path), { recursive: true });
      await pipeline(member.open(), createWriteStream(path)).catch((error: unknown) => {
        throw new WriteError(path, error);
      });
    }
  }
  return root;
}
