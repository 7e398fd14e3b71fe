// An object shows only once it is whole. A long one goes up in parts, and the parts that an earlier
// attempt left are used again.
import { createHash } from "node:crypto";
import { ChunkReader, InputError } from "@hl-replica/protocol";
import { type Bucket, unquoted } from "./bucket.ts";

export const PART_BYTES = 8 * 1024 * 1024;
/** S3's limit. */
const MAX_PARTS = 10_000;

interface Upload {
  readonly UploadId: string | undefined;
  /** By part number. */
  readonly etags: ReadonlyMap<number | undefined, string | undefined>;
}

export async function put(bucket: Bucket, key: string, body: Uint8Array): Promise<void> {
  const content = { Body: body, ContentMD5: md5(body).toString("base64") };
  await bucket.ask(key, ({ client, sdk, object, options }) =>
    client.send(new sdk.PutObjectCommand({ ...object, ...content }), options),
  );
}

/** It holds one part in memory at a time. */
export async function upload(
  bucket: Bucket,
  key: string,
  content: AsyncIterable<Uint8Array>,
): Promise<void> {
  const reader = new ChunkReader(content);
  try {
    const first = await reader.peek(PART_BYTES);
    if (first.length < PART_BYTES) await put(bucket, key, first);
    else await uploadParts(bucket, key, reader);
  } finally {
    await reader.close();
  }
}

async function uploadParts(bucket: Bucket, key: string, reader: ChunkReader): Promise<void> {
  const { UploadId, etags } = (await findUpload(bucket, key)) ?? (await beginUpload(bucket, key));
  const Parts: { PartNumber: number; ETag: string | undefined }[] = [];
  for (let PartNumber = 1; ; PartNumber++) {
    const Body = await reader.read(PART_BYTES);
    if (Body.length === 0) break;
    if (PartNumber > MAX_PARTS) {
      const limit = `${MAX_PARTS} parts of ${PART_BYTES} bytes`;
      throw new InputError("tooLarge", `${bucket.urlOf(key)} would have over ${limit}.`);
    }
    const digest = md5(Body);
    let ETag = etags.get(PartNumber);
    if (unquoted(ETag ?? "") !== digest.toString("hex")) {
      const part = { UploadId, PartNumber, Body, ContentMD5: digest.toString("base64") };
      ({ ETag } = await bucket.ask(key, ({ client, sdk, object, options }) =>
        client.send(new sdk.UploadPartCommand({ ...object, ...part }), options),
      ));
    }
    Parts.push({ PartNumber, ETag });
  }
  const whole = { UploadId, MultipartUpload: { Parts } };
  await bucket.ask(key, ({ client, sdk, object, options }) =>
    client.send(new sdk.CompleteMultipartUploadCommand({ ...object, ...whole }), options),
  );
}

async function beginUpload(bucket: Bucket, key: string): Promise<Upload> {
  const { UploadId } = await bucket.ask(key, ({ client, sdk, object, options }) =>
    client.send(new sdk.CreateMultipartUploadCommand(object), options),
  );
  return { UploadId, etags: new Map() };
}

async function findUpload(bucket: Bucket, key: string): Promise<Upload | null> {
  const { Uploads = [] } = await bucket.ask(key, ({ client, sdk, object, options }) =>
    client.send(new sdk.ListMultipartUploadsCommand({ ...object, Prefix: key }), options),
  );
  const UploadId = Uploads.findLast(({ Key }) => Key === key)?.UploadId;
  if (UploadId === undefined) return null;
  const etags = new Map<number | undefined, string | undefined>();
  let PartNumberMarker: string | undefined;
  for (let pages = 0; pages < MAX_PARTS; pages++) {
    const request = { UploadId, PartNumberMarker };
    const page = await bucket.ask(key, ({ client, sdk, object, options }) =>
      client.send(new sdk.ListPartsCommand({ ...object, ...request }), options),
    );
    for (const { PartNumber, ETag } of page.Parts ?? []) etags.set(PartNumber, ETag);
    if (!page.IsTruncated) break;
    PartNumberMarker = page.NextPartNumberMarker;
  }
  return { UploadId, etags };
}

function md5(bytes: Uint8Array): Buffer {
  return createHash("md5").update(bytes).digest();
}
