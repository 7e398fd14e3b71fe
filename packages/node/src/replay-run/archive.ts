// The `replica_cmds` files that a replay can read, on disk or in a bucket.
import { existsSync } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import {
  Bucket,
  type BucketObject,
  type Cost,
  Download,
  fileBytes,
  isBucketUrl,
  PieceCache,
  parseBucketUrl,
  replicaFiles,
  replicaFolderIn,
  replicaObjects,
} from "@hl-replica/storage";
import type { Logger } from "pino";
import type { SourceFlags } from "../cli/source-flags.ts";

export interface ArchiveFile {
  readonly name: string;
  readonly size: number;
}

export interface Archive {
  /** The same however the user has spelt it. */
  readonly identity: string;
  /** By height. */
  readonly files: readonly ArchiveFile[];
  /** Prepares to read each of these files once, in this order. Nothing is read yet. */
  prepare(files: readonly ArchiveFile[]): Reading;
  close(): void;
}

export interface Reading {
  /** Null where reading is free. */
  readonly cost: Cost | null;
  bytesOf(file: ArchiveFile): AsyncIterable<Uint8Array>;
  close(): Promise<void>;
}

export async function openArchive(
  source: string,
  flags: SourceFlags,
  log: Logger,
  signal: AbortSignal,
): Promise<Archive> {
  if (isBucketUrl(source)) return openBucket(source, flags, log, signal);
  const files: ArchiveFile[] = [];
  for (const name of await replicaFiles(source)) {
    // Reading a file that has gone says so, with its name.
    files.push({ name, size: (await stat(name).catch(() => null))?.size ?? 0 });
  }
  return {
    identity: resolve(replicaFolderIn(source) ?? source),
    files,
    prepare: () => ({ cost: null, bytesOf: ({ name }) => fileBytes(name), close: async () => {} }),
    close: () => {},
  };
}

async function openBucket(
  url: string,
  flags: SourceFlags,
  log: Logger,
  signal: AbortSignal,
): Promise<Archive> {
  const { bucket: bucketName, path } = parseBucketUrl(url);
  const warn = (message: string): void => log.warn(message);
  const { cache: folder, cacheSize, dryRun } = flags;
  const hasCache = folder && (!dryRun || existsSync(folder));
  const cache = hasCache ? new PieceCache(folder, cacheSize, warn) : null;
  const bucket = await Bucket.open(bucketName, {
    endpoint: flags.s3Endpoint,
    region: flags.s3Region,
    retries: flags.s3Retries,
    stallMs: flags.s3Timeout,
    onRetry: (cause) => log.warn({ cause }, "trying again"),
    signal,
  });
  const files = await replicaObjects(bucket, path).catch((error: unknown) => {
    bucket.close();
    throw error;
  });
  const objects = new Map<ArchiveFile, BucketObject>(files.map((object) => [object, object]));
  const objectOf = (file: ArchiveFile): BucketObject => {
    const object = objects.get(file);
    if (!object) throw new Error(`${file.name} was not listed`);
    return object;
  };
  return {
    identity: bucket.urlOf(path).replace(/\/$/, ""),
    files,
    prepare(needed) {
      const download = new Download(bucket, needed.map(objectOf), cache);
      return {
        cost: download.cost,
        bytesOf: (file) => download.read(objectOf(file)),
        close: () => download.close(),
      };
    },
    close: () => bucket.close(),
  };
}
