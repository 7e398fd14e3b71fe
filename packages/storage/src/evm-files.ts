// Finds the official EVM block files, of either form, and reads them as one run.
import { existsSync } from "node:fs";
import { join } from "node:path";
import {
  atPlace,
  decodeEvmFile,
  decodeEvmLine,
  EVM_STREAM,
  type EvmRecord,
  type Hex,
  InputError,
  isRecord,
  MAX_EVM_FILE_BYTES,
  messageOf,
} from "@hl-replica/protocol";
import {
  fileSource,
  filesBelow,
  isFolder,
  leadingBytes,
  linesOf,
  type Source,
  sourcesIn,
} from "./sources.ts";

/** How many of the latest blocks a repeat is compared with. */
const OVERLAP_CHECKED = 100_000;
const BUCKET_NAME = /(?:^|[\\/])(\d{1,15})\.rmp\.lz4$/;
const HOURLY_NAME = new RegExp(
  `${EVM_STREAM}[\\\\/].*[\\\\/]\\d{8}[\\\\/]\\d\\d?(?:\\.gz|\\.lz4)?$`,
);
/** LZ4 has nothing to refer back to so early, and so leaves these bytes as they are. */
const MSGPACK_START = /^[\s\S]{0,40}\xa5block\x81\xa7Reth115/;
const LINE_START = /^(?:\xef\xbb\xbf)?\s*\[\s*"(?!0x)/;
const ARCHIVE_NAME = /\.(?:tar|tar\.gz|tar\.lz4|tgz)$/;

export interface EvmFile {
  readonly source: Source;
  /** Those of `evm_block_and_receipts`. Otherwise it is MessagePack. */
  readonly hasLines: boolean;
  /** The number of its first block, or 0 if that cannot be read. */
  readonly first: number;
}

export interface PlacedRecord {
  readonly record: EvmRecord;
  readonly file: EvmFile;
  /** The file, and the line if it has lines. */
  readonly place: string;
}

/** Takes a block that cannot be decoded, which is then left out. */
export type OnMalformed = (error: InputError) => void;

/** Null for a file of another kind. One that is named as the node names them counts, so that damage shows. */
export async function evmFileOf(source: Source): Promise<EvmFile | null> {
  const number = BUCKET_NAME.exec(source.name)?.[1];
  if (number !== undefined) return { source, hasLines: false, first: Number(number) };

  const hasLines = HOURLY_NAME.test(source.name) || (await sniffLines(source).catch(() => null));
  if (hasLines === null) return null;
  const file = { source, hasLines, first: 0 };
  const records = recordsIn(file);
  // Whoever reads the file meets the same fault, and reports it.
  const start = await records.next().catch(() => null);
  await records.return();
  return { ...file, first: start?.value?.record.header.number ?? 0 };
}

async function sniffLines(source: Source): Promise<boolean | null> {
  // Unpacking the start of each of the bucket's thousands of `replica_cmds` would take minutes.
  const keepsLz4 = /(?:^|[\\/])\d+\.lz4$|\.rmp\.lz4$/.test(source.name);
  const head = (await leadingBytes(source.open(keepsLz4))).toString("latin1");
  if (MSGPACK_START.test(head)) return false;
  if (!LINE_START.test(head)) return null;
  if (head.includes('"Reth115"')) return true;
  for await (const { value } of linesOf(source)) {
    return (Array.isArray(value) && isRecord(value[1]) && "receipts" in value[1]) || null;
  }
  return null;
}

/** The EVM block files at a path: one file, a tar archive, a data directory, or any folder. */
export async function evmFiles(
  path: string,
  except: ReadonlySet<string> = new Set(),
): Promise<EvmFile[]> {
  const isNodeFolder = existsSync(join(path, "data", EVM_STREAM));
  const folder = isNodeFolder ? join(path, "data", EVM_STREAM) : path;
  const files: EvmFile[] = [];
  for (const name of (await isFolder(path)) ? await filesBelow(folder) : [path]) {
    if (except.has(name)) continue;
    for (const source of ARCHIVE_NAME.test(name) ? await sourcesIn(name) : [fileSource(name)]) {
      const file = await evmFileOf(source);
      if (file) files.push(file);
    }
  }
  return files;
}

/**
 * Every block of the files, merged by number, so that one file can fill a hole in another. Repeats
 * are given too. A file is opened only when its turn comes.
 */
export async function* mergeEvmFiles(
  files: readonly EvmFile[],
  onMalformed?: OnMalformed,
): AsyncGenerator<PlacedRecord, void> {
  const waiting = files.toSorted((a, b) => a.first - b.first).reverse();
  const open: { next: PlacedRecord; rest: AsyncGenerator<PlacedRecord, void> }[] = [];
  const numberAt = (at: number): number => open[at]?.next.record.header.number ?? Infinity;
  async function advance(rest: AsyncGenerator<PlacedRecord, void>): Promise<void> {
    const { value: next } = await rest.next();
    if (!next) return;
    open.push({ next, rest });
    open.sort((a, b) => a.next.record.header.number - b.next.record.header.number);
  }
  try {
    for (;;) {
      for (let file = waiting.at(-1); file && file.first <= numberAt(0); file = waiting.at(-1)) {
        waiting.pop();
        await advance(recordsIn(file, onMalformed));
      }
      const [lowest] = open;
      if (!lowest) return;
      yield lowest.next;
      open.shift();
      await advance(lowest.rest);
    }
  } finally {
    for (const { rest } of open) await rest.return();
  }
}

/** The hashes of the latest blocks, to tell a repeat from another chain's block. */
export class RecentHashes {
  readonly #slots: { number: number; hash: Hex }[] = [];

  add({ hash, header: { number } }: EvmRecord): void {
    this.#slots[number % OVERLAP_CHECKED] = { number, hash };
  }

  at(number: number): Hex | null {
    const slot = this.#slots[number % OVERLAP_CHECKED];
    return slot?.number === number ? slot.hash : null;
  }
}

/** Each block from `from` on, once and by rising number. There may be holes. */
export async function* readEvmChain(
  files: readonly EvmFile[],
  from = 0,
): AsyncGenerator<PlacedRecord, void> {
  const recent = new RecentHashes();
  let last = -1;
  for await (const placed of mergeEvmFiles(filesReaching(files, from))) {
    const { record, place } = placed;
    const { number } = record.header;
    const seen = recent.at(number);
    if (seen === record.hash || number < from || number <= last - OVERLAP_CHECKED) continue;
    if (number <= last) {
      const fault = seen ? "differs from the one in another place" : `comes after block ${last}`;
      throw new InputError("badShape", `${place}: block ${number} ${fault}. Are two chains mixed?`);
    }
    recent.add(record);
    last = number;
    yield placed;
  }
}

/** Leaves out files that are known to end before the block `from`. */
export function filesReaching(files: readonly EvmFile[], from: number): EvmFile[] {
  const startOfLines = files
    .filter(({ hasLines, first }) => hasLines && first <= from)
    .reduce((latest, { first }) => Math.max(latest, first), 0);
  return files.filter(({ source, hasLines, first }) =>
    hasLines
      ? first === 0 || first >= startOfLines
      : first >= from || !BUCKET_NAME.test(source.name),
  );
}

async function* recordsIn(
  file: EvmFile,
  onMalformed?: OnMalformed,
): AsyncGenerator<PlacedRecord, void> {
  const { source, hasLines } = file;
  function decoded(place: string, decode: () => EvmRecord[]): PlacedRecord[] {
    try {
      return atPlace(place, decode).map((record) => ({ record, file, place }));
    } catch (error) {
      if (!onMalformed || !(error instanceof InputError) || error.code !== "badShape") throw error;
      onMalformed(error);
      return [];
    }
  }
  if (hasLines) {
    for await (const { value, place } of linesOf(source)) {
      yield* decoded(place, () => [decodeEvmLine(value)]);
    }
    return;
  }
  const bytes = await wholeFile(source);
  const named = BUCKET_NAME.exec(source.name)?.[1];
  yield* decoded(source.name, () =>
    decodeEvmFile(bytes, named === undefined ? null : Number(named)),
  );
}

async function wholeFile(source: Source): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of source.open(true)) {
      length += chunk.length;
      if (length > MAX_EVM_FILE_BYTES) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw new InputError("unreadable", `${source.name}: cannot read it (${messageOf(error)})`);
  }
  if (length <= MAX_EVM_FILE_BYTES) return Buffer.concat(chunks);
  throw new InputError("tooLarge", `${source.name} has over ${MAX_EVM_FILE_BYTES} bytes`);
}
