// The requests to one bucket. The SDK would retry only until a body starts, so retries are made here.
import { Readable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { S3Client } from "@aws-sdk/client-s3";
import { InputError } from "@hl-replica/protocol";
import { causeOf, finalFailure, regionNamedIn } from "./failures.ts";

type Sdk = typeof import("./sdk.ts");

const FIRST_DELAY_MS = 100;
const MAX_DELAY_MS = 20_000;
/** A server that has never answered is more likely misspelt than down. */
const RETRIES_BEFORE_CONTACT = 3;
/** Mainnet makes about 40,000 files a year. */
const MAX_OBJECTS = 1_000_000;
const MAX_PAGES = 10_000;

export interface BucketOptions {
  readonly endpoint?: string;
  readonly region?: string;
  /** How many tries in a row may fail after the first, without a byte between them. */
  readonly retries: number;
  readonly stallMs: number;
  readonly onRetry: (message: string) => void;
  readonly signal?: AbortSignal;
}

export interface BucketObject {
  /** As a URL. */
  readonly name: string;
  readonly key: string;
  readonly size: number;
  readonly etag: string;
}

/** One try. It is aborted unless it calls `onBytes` often enough. */
type Attempt<Result> = (abortSignal: AbortSignal, onBytes: () => void) => Promise<Result>;

/** What one try at a request about an object is made with. */
interface Means {
  readonly client: S3Client;
  readonly sdk: Sdk;
  readonly object: { readonly Bucket: string; readonly Key: string };
  readonly options: { readonly abortSignal: AbortSignal };
}

export class Bucket {
  readonly endpoint: string | undefined;
  readonly #sdk: Sdk;
  readonly #request: { readonly Bucket: string; readonly RequestPayer: "requester" };
  readonly #options: BucketOptions;
  readonly #closing = new AbortController();
  readonly #tries = new Set<AbortController>();
  #region: string;
  #client: S3Client;
  #hasAnswered = false;

  static async open(name: string, options: BucketOptions): Promise<Bucket> {
    // Without credentials the SDK would ask the instance metadata address, which nobody has named.
    process.env.AWS_EC2_METADATA_DISABLED ||= "true";
    process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ||= "true";
    return new Bucket(await import("./sdk.ts"), name, options);
  }

  private constructor(sdk: Sdk, name: string, options: BucketOptions) {
    const { env } = process;
    this.endpoint =
      options.endpoint || env.AWS_ENDPOINT_URL_S3 || env.AWS_ENDPOINT_URL || undefined;
    if (this.endpoint) checkEndpoint(this.endpoint);
    this.#sdk = sdk;
    this.#request = { Bucket: name, RequestPayer: "requester" };
    this.#options = options;
    this.#region = options.region || env.AWS_REGION || env.AWS_DEFAULT_REGION || "us-east-1";
    this.#client = this.#connect();
    const { signal } = options;
    if (signal?.aborted) this.close(signal.reason);
    else signal?.addEventListener("abort", () => this.close(signal.reason));
  }

  urlOf(key: string): string {
    return `s3://${this.#request.Bucket}/${key}`;
  }

  /** Null if there is none, or if the server does not say: the answer to HEAD has no reason. */
  async find(key: string): Promise<BucketObject | null> {
    const command = new this.#sdk.HeadObjectCommand({ ...this.#request, Key: key });
    const head = await this.#persist(this.urlOf(key), (abortSignal) =>
      this.#client.send(command, { abortSignal }).catch((error: unknown) => {
        if (finalFailure(key, error)) return null;
        throw error;
      }),
    );
    return head && this.#objectOf(key, head.ContentLength, head.ETag);
  }

  ask<Answer>(key: string, send: (means: Means) => Promise<Answer>): Promise<Answer> {
    const object = { ...this.#request, Key: key };
    return this.#persist(this.urlOf(key), (abortSignal) =>
      send({ client: this.#client, sdk: this.#sdk, object, options: { abortSignal } }),
    );
  }

  /** A small object as it is now, or null if the server says that there is none. */
  readWhole(key: string, maxBytes: number): Promise<Buffer | null> {
    return this.ask(key, async ({ client, sdk, object, options }) => {
      const answer = await client.send(new sdk.GetObjectCommand(object), options).catch((error) => {
        if (error?.name === "NoSuchKey") return null;
        throw error;
      });
      if (!answer) return null;
      const { Body: body, ContentLength: size = Infinity } = answer;
      if (!(body instanceof Readable)) throw this.#oddAnswer(key, "sends no body");
      options.abortSignal.addEventListener("abort", () => body.destroy());
      if (size <= maxBytes) return Buffer.concat(await body.toArray());
      body.destroy();
      throw new InputError("tooLarge", `${this.urlOf(key)} is over ${maxBytes} bytes long.`);
    });
  }

  /** In the order of their keys. With a `limit`, only the first page. */
  async list(
    prefix: string,
    { after, limit }: { after?: string | undefined; limit?: number } = {},
  ): Promise<BucketObject[]> {
    const objects: BucketObject[] = [];
    let token: string | undefined;
    for (let pages = 0; pages < MAX_PAGES && objects.length <= MAX_OBJECTS; pages++) {
      const request = {
        ...this.#request,
        Prefix: prefix,
        StartAfter: after,
        MaxKeys: limit,
        ContinuationToken: token,
      };
      const page = await this.#persist(this.urlOf(prefix), (abortSignal) =>
        this.#client.send(new this.#sdk.ListObjectsV2Command(request), { abortSignal }),
      );
      for (const { Key = "", Size, ETag } of page.Contents ?? []) {
        if (!Key.endsWith("/")) objects.push(this.#objectOf(Key, Size, ETag));
      }
      if (!page.IsTruncated || limit) return objects;
      token = page.NextContinuationToken;
      if (!token) throw this.#oddAnswer(prefix, "cuts the listing short");
    }
    const cause = `has over ${MAX_OBJECTS} objects or ${MAX_PAGES} pages`;
    throw new InputError("tooLarge", `${this.urlOf(prefix)} ${cause}. Name a longer prefix.`);
  }

  /** A part of the object as it was listed. A broken read goes on from the byte that it reached. */
  read({ name, key, etag, size }: BucketObject, start: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    let filled = 0;
    return this.#persist(name, async (abortSignal, onBytes) => {
      if (filled === length) return bytes;
      const range = `${start + filled}-${start + length - 1}`;
      const request = { ...this.#request, Key: key, IfMatch: etag, Range: `bytes=${range}` };
      const answer = await this.#client.send(new this.#sdk.GetObjectCommand(request), {
        abortSignal,
      });
      const { Body: body, ContentRange: given = `bytes 0-${size - 1}/${size}` } = answer;
      if (!(body instanceof Readable)) throw this.#oddAnswer(key, "sends no body");
      try {
        if (unquoted(answer.ETag ?? etag) !== unquoted(etag)) {
          throw this.#oddAnswer(key, "sends another version than it listed");
        }
        if (given !== `bytes ${range}/${size}`) throw this.#oddAnswer(key, "ignores the range");
        abortSignal.addEventListener("abort", () => body.destroy());
        for await (const chunk of body) {
          if (filled + chunk.length > length) throw this.#oddAnswer(key, "sends too many bytes");
          filled += chunk.copy(bytes, filled);
          onBytes();
        }
      } finally {
        body.destroy();
      }
      if (filled < length) throw new Error("the connection closed early");
      return bytes;
    });
  }

  close(reason: unknown = new InputError("unavailable", "The download was stopped.")): void {
    this.#closing.abort(reason);
    for (const attempt of this.#tries) attempt.abort(reason);
    this.#client.destroy();
  }

  async #persist<Result>(what: string, attempt: Attempt<Result>): Promise<Result> {
    const { retries, stallMs, onRetry } = this.#options;
    for (let failures = 0; ; failures++) {
      this.#closing.signal.throwIfAborted();
      const current = new AbortController();
      const timer = setTimeout(() => current.abort(), stallMs);
      this.#tries.add(current);
      try {
        const result = await attempt(current.signal, () => {
          failures = 0;
          timer.refresh();
        });
        this.#hasAnswered ||= result !== null;
        return result;
      } catch (error) {
        this.#closing.signal.throwIfAborted();
        if (failures === 0 && this.#movesTo(regionNamedIn(error))) continue;
        const final = finalFailure(what, error);
        if (final) throw final;
        const cause = current.signal.aborted ? `nothing came for ${stallMs} ms` : causeOf(error);
        if (failures >= (this.#hasAnswered ? retries : Math.min(retries, RETRIES_BEFORE_CONTACT))) {
          const tries = `${failures + 1} tries at ${this.endpoint ?? "AWS"}`;
          throw new InputError("unavailable", `${what}: gave up after ${tries} (${cause}).`);
        }
        onRetry(`${what}: ${cause}`);
        const delay = Math.min(MAX_DELAY_MS, FIRST_DELAY_MS * 2 ** failures);
        const pause = new AbortController();
        this.#tries.add(pause);
        await sleep(delay * (0.5 + Math.random()), null, pause).catch(() => {});
        this.#tries.delete(pause);
      } finally {
        clearTimeout(timer);
        this.#tries.delete(current);
      }
    }
  }

  #movesTo(region: string | null): boolean {
    if (this.#hasAnswered || region === null || region === this.#region) return false;
    this.#region = region;
    this.#client.destroy();
    this.#client = this.#connect();
    return true;
  }

  #connect(): S3Client {
    return new this.#sdk.S3Client({
      endpoint: this.endpoint,
      forcePathStyle: this.endpoint !== undefined,
      region: this.#region,
      maxAttempts: 1,
      // The mode `auto`, which a profile can set, asks the instance metadata address too.
      defaultsMode: "standard",
      // A stored checksum is that of the whole object, and this reads parts.
      responseChecksumValidation: "WHEN_REQUIRED",
      // Uploads carry an MD5, which servers other than AWS understand too.
      requestChecksumCalculation: "WHEN_REQUIRED",
    });
  }

  #objectOf(key: string, size: number | undefined, etag: string | undefined): BucketObject {
    if (size === undefined || !Number.isSafeInteger(size) || size < 0 || !etag) {
      throw this.#oddAnswer(key, "gives no size or no ETag");
    }
    return { name: this.urlOf(key), key, size, etag };
  }

  #oddAnswer(key: string, fault: string): InputError {
    return new InputError("unavailable", `${this.urlOf(key)}: the server ${fault}.`);
  }
}

/** Messages quote an endpoint, so one that may hold a secret is refused, and not quoted. */
function checkEndpoint(text: string): void {
  if (/[@?]/.test(text)) {
    const remedy = "Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY instead.";
    throw new InputError("badShape", `The S3 endpoint cannot have a user or a query. ${remedy}`);
  }
  if (/^https?:\/\//.test(text) && URL.canParse(text)) return;
  const example = "such as http://127.0.0.1:9000";
  throw new InputError("badShape", `The S3 endpoint ${text} is no URL ${example}.`);
}

export function unquoted(etag: string): string {
  return etag.replaceAll('"', "");
}
