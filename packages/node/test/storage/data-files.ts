// Copies, reads and damages the files of a data directory, with none of the node's own code.
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { tempFolder } from "../../../storage/test/temp-folder.ts";

const byNumber = new Intl.Collator("en", { numeric: true }).compare;

/** Gives a function that hands each test its own copy of a directory that is written once. */
export function copiesOf(write) {
  let original = null;
  let written = null;
  afterAll(() => original && rmSync(original, { recursive: true }));
  return async () => {
    original ??= mkdtempSync(join(tmpdir(), "hl-replica-test-"));
    written ??= write(original);
    await written;
    const copy = tempFolder();
    cpSync(original, copy, { recursive: true, preserveTimestamps: true });
    return copy;
  };
}

/** Paths from the folder, in the order that they were written. */
export function filesIn(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true })
    .filter((path) => statSync(join(folder, path), { throwIfNoEntry: false })?.isFile())
    .sort(byNumber);
}

/** Full paths of the files in one folder of `data`. */
export function pathsOf(dir, stream) {
  const folder = join(dir, "data", stream);
  return filesIn(folder).map((file) => join(folder, file));
}

export const textOf = (dir, stream) =>
  pathsOf(dir, stream)
    .map((path) => readFileSync(path, "utf8"))
    .join("");

/** Of whole lines, because a running node may be writing the next. */
export const recordsOf = (dir, stream) =>
  textOf(dir, stream)
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

export const snapshotHeights = (dir) =>
  pathsOf(dir, "periodic_abci_states").map((path) => Number(/(\d+)\.rmp$/.exec(path)[1]));

/**
 * All under `data` but `local_time`, as lines by file. Each start of a node begins a new file of
 * `replica_cmds`, so those count as one.
 */
export function contentOf(dir) {
  const content = { replica_cmds: textOf(dir, "replica_cmds").split("\n") };
  for (const file of filesIn(join(dir, "data"))) {
    if (file.startsWith("replica_cmds")) continue;
    const text = readFileSync(join(dir, "data", file), "latin1");
    content[file] = text.replace(/^\{"local_time":"[^"]*"/gm, "{").split("\n");
  }
  return content;
}

/** Null if there is none. A diff of whole files would take minutes. */
export function firstDifference(dir, expectedDir) {
  const [content, expected] = [contentOf(dir), contentOf(expectedDir)];
  for (const file of Object.keys({ ...content, ...expected })) {
    const [lines, expectedLines] = [content[file] ?? [], expected[file] ?? []];
    for (let at = 0; at < Math.max(lines.length, expectedLines.length); at++) {
      if (lines[at] === expectedLines[at]) continue;
      return { file, line: at + 1, found: lines[at], expected: expectedLines[at] };
    }
  }
  return null;
}

export function flipBit(path, offset) {
  const bytes = readFileSync(path);
  bytes[offset ?? bytes.length >> 1] ^= 1;
  writeFileSync(path, bytes);
}

export function cutInHalf(path) {
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.subarray(0, bytes.length >> 1));
}

export function replaceIn(path, from, to) {
  writeFileSync(path, readFileSync(path, "latin1").replace(from, to), "latin1");
}
