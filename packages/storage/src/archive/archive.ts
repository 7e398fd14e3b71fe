// A chain's archive in a bucket. docs/export.md shows the layout.
import { pipeline, Readable } from "node:stream";
import { constants, createGzip } from "node:zlib";
import { atPlace, field, InputError, isRecord, parseJson, parseShape } from "@hl-replica/protocol";
import { z } from "zod";
import { tooNew } from "../faults.ts";
import { Bucket, type BucketObject, type BucketOptions } from "../s3/bucket.ts";
import { parseBucketUrl } from "../s3/listing.ts";
import { PIECE_BYTES } from "../s3/piece-cache.ts";
import { put, upload } from "../s3/upload.ts";

export const ARCHIVE_VERSION = 1;
const INDEX = "archive.json";
const MAX_INDEX_BYTES = 64 * 1024;

const archiveIndex = z.object({
  version: z.literal(ARCHIVE_VERSION),
  chain: z.string().max(100),
  /** Of the first block and the last. Both are zero while it has none. */
  firstHeight: field.uint,
  height: field.uint,
  /** The last block's time and app hash, which tell a chain from a copy that went another way. */
  lastBlock: z.string().max(200).nullable(),
  snapshotHeight: field.uint,
  /** Of the newest snapshot that has a certificate. */
  certifiedHeight: field.uint,
});

/** It is written last, so all that it names is there. */
export type ArchiveIndex = z.output<typeof archiveIndex>;

export interface ArchivePlace extends Pick<BucketOptions, "endpoint" | "region"> {
  readonly url: string;
}

/** Paths are from the archive's own prefix. */
export class Archive {
  readonly #bucket: Bucket;
  readonly #prefix: string;

  private constructor(bucket: Bucket, path: string) {
    this.#bucket = bucket;
    this.#prefix = path.replace(/(?<=[^/])\/*$/, "/");
  }

  /** It asks the server nothing yet. */
  static async open(place: ArchivePlace, options: BucketOptions): Promise<Archive> {
    const { bucket, path } = parseBucketUrl(place.url);
    return new Archive(await Bucket.open(bucket, { ...options, ...place }), path);
  }

  urlOf(path = ""): string {
    return this.#bucket.urlOf(this.#prefix + path);
  }

  /** Null if there is no archive. It refuses that of another chain. */
  async readIndex(chain: string): Promise<ArchiveIndex | null> {
    const bytes = await this.read(INDEX, MAX_INDEX_BYTES);
    if (!bytes) return null;
    const url = this.urlOf(INDEX);
    const stored = atPlace(url, () => parseJson(bytes.toString()));
    if (isRecord(stored) && Number(stored.version) > ARCHIVE_VERSION)
      throw tooNew(url, stored.version, ARCHIVE_VERSION);
    const index = atPlace(url, () => parseShape(archiveIndex, stored));
    if (index.chain === chain) return index;
    throw new InputError("badShape", `${this.urlOf()} holds another chain. Name another prefix.`);
  }

  /** Makes an empty one. */
  async create(chain: string, genesis: Uint8Array | null): Promise<ArchiveIndex> {
    if ((await this.list("replica_cmds/", { limit: 1 })).length > 0) {
      const cause = `${this.urlOf()} has blocks, but no ${INDEX}`;
      throw new InputError("badShape", `${cause}. Put that back, or name another prefix.`);
    }
    const heights = { firstHeight: 0, height: 0, snapshotHeight: 0, certifiedHeight: 0 };
    const index = { version: ARCHIVE_VERSION, chain, ...heights, lastBlock: null } as const;
    if (genesis) await this.write("genesis.json", genesis);
    await this.writeIndex(index);
    return index;
  }

  writeIndex(index: ArchiveIndex): Promise<void> {
    return this.write(INDEX, Buffer.from(`${JSON.stringify(index, null, 2)}\n`));
  }

  write(path: string, bytes: Uint8Array): Promise<void> {
    return put(this.#bucket, this.#prefix + path, bytes);
  }

  upload(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    return upload(this.#bucket, this.#prefix + path, content);
  }

  /** With gzip, which runs beside the main thread. */
  uploadPacked(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
    const gzip = createGzip({ level: constants.Z_BEST_SPEED, chunkSize: 1024 * 1024 });
    // A failure reaches the upload through the destroyed stream, so the callback has nothing to do.
    return this.upload(
      path,
      pipeline(Readable.from(content, { objectMode: false }), gzip, () => {}),
    );
  }

  read(path: string, maxBytes: number): Promise<Buffer | null> {
    return this.#bucket.readWhole(this.#prefix + path, maxBytes);
  }

  find(path: string): Promise<BucketObject | null> {
    return this.#bucket.find(this.#prefix + path);
  }

  list(
    folder: string,
    { after, limit }: { after?: string; limit: number },
  ): Promise<BucketObject[]> {
    return this.#bucket.list(this.#prefix + folder, {
      after: after && this.#prefix + after,
      limit,
    });
  }

  async *bytesOf(object: BucketObject, from = 0): AsyncGenerator<Uint8Array> {
    for (let start = from; start < object.size; start += PIECE_BYTES)
      yield await this.#bucket.read(object, start, Math.min(PIECE_BYTES, object.size - start));
  }

  /** Fails what is under way. */
  close(): void {
    this.#bucket.close(new InputError("unavailable", "The node is shutting down."));
  }
}
