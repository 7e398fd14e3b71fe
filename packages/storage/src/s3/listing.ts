import { InputError } from "@hl-replica/protocol";
import { byHeight, heightInName } from "../replica-files.ts";
import type { Bucket, BucketObject } from "./bucket.ts";

export function isBucketUrl(source: string): boolean {
  return /^s3:\/\//i.test(source);
}

export function parseBucketUrl(url: string): { bucket: string; path: string } {
  const [, bucket, path = ""] = /^s3:\/\/([a-z0-9][\w.-]{1,254})(?:\/(.*))?$/is.exec(url) ?? [];
  if (bucket) return { bucket, path };
  // A user or a query may hold a secret.
  const name = /[@?]/.test(url) ? "A URL with a user or a query" : url;
  throw new InputError("badShape", `${name} is not of the form s3://BUCKET/PREFIX.`);
}

/** The `replica_cmds` at a path, by height: one key, a folder that holds them, or any prefix. */
export async function replicaObjects(bucket: Bucket, path: string): Promise<BucketObject[]> {
  const objects = await objectsAt(bucket, path);
  if (objects.some(({ key }) => key.endsWith(".rmp.lz4"))) {
    const cause = "holds EVM block files, which this release reads only from disk";
    throw new InputError("unsupported", `${bucket.urlOf(path)} ${cause}. Download them first.`);
  }
  return objects.sort(byHeight);
}

async function objectsAt(bucket: Bucket, path: string): Promise<BucketObject[]> {
  const isFolder = path === "" || path.endsWith("/");
  const named = isFolder ? null : await bucket.find(path);
  if (named && named.size > 0) return [named];

  const folder = isFolder ? path : `${path}/`;
  // The official bucket has other streams beside the blocks, and listing those costs too.
  const inner = /(?:^|\/)replica_cmds\//.test(folder)
    ? []
    : ["replica_cmds/", "data/replica_cmds/"];
  for (const prefix of [...inner, ""]) {
    const objects = (await bucket.list(folder + prefix)).filter(
      // A file of events is named after its hour.
      ({ key }) => heightInName(key) !== null && !/(?:^|\/)hourly\/\d{8}\//.test(key),
    );
    if (objects.length > 0) return objects;
  }
  return [];
}
