// Objects are fetched in pieces, several at once and in order. Each piece is taken at the network's
// speed, so no connection idles while blocks execute, and a run that stops pays for little more.
import { createHash } from "node:crypto";
import { type Bucket, type BucketObject, unquoted } from "./bucket.ts";
import { PIECE_BYTES, type PieceCache } from "./piece-cache.ts";

const MAX_PIECES_AHEAD = 16;
export const MAX_BYTES_AHEAD = 4 * PIECE_BYTES;

export interface Cost {
  /** The objects of which something must be downloaded, and how much that is. */
  readonly objects: number;
  readonly bytes: number;
  readonly cachedBytes: number;
}

interface Piece {
  readonly object: BucketObject;
  readonly start: number;
  readonly length: number;
  readonly cacheName: string;
}

export class Download {
  readonly cost: Cost;
  readonly #bucket: Bucket;
  readonly #cache: PieceCache | null;
  readonly #waiting: Iterator<Piece>;
  readonly #ahead: { readonly piece: Piece; readonly bytes: Promise<Buffer> }[] = [];
  readonly #left = new Set<BucketObject>();

  /** Nothing is fetched before the first read. */
  constructor(bucket: Bucket, objects: readonly BucketObject[], cache: PieceCache | null) {
    this.#bucket = bucket;
    this.#cache = cache;
    const paid = new Set<BucketObject>();
    let [bytes, cachedBytes] = [0, 0];
    for (const { object, length, cacheName } of this.#piecesOf(objects)) {
      if (cache?.reserve(cacheName, length)) {
        cachedBytes += length;
      } else {
        bytes += length;
        paid.add(object);
      }
    }
    this.cost = { objects: paid.size, bytes, cachedBytes };
    this.#waiting = this.#piecesOf(objects);
  }

  /** Each object can be read once, in the order that they were given. */
  async *read(object: BucketObject): AsyncGenerator<Uint8Array> {
    try {
      for (let read = 0; read < object.size; ) {
        this.#fetchAhead();
        const next = this.#ahead.shift();
        if (next && this.#left.has(next.piece.object)) continue;
        if (next?.piece.object !== object) throw new Error(`${object.name} is read out of turn`);
        read += next.piece.length;
        yield await next.bytes;
      }
    } finally {
      this.#left.add(object);
    }
  }

  /** Ends what is being fetched, and waits for what is being cached. */
  async close(): Promise<void> {
    this.#bucket.close();
    await Promise.allSettled(this.#ahead.splice(0).map(({ bytes }) => bytes));
  }

  #fetchAhead(): void {
    let bytesAhead = this.#ahead.reduce((sum, { piece }) => sum + piece.length, 0);
    while (this.#ahead.length < MAX_PIECES_AHEAD && bytesAhead + PIECE_BYTES <= MAX_BYTES_AHEAD) {
      const { done, value: piece } = this.#waiting.next();
      if (done) return;
      const bytes = this.#fetch(piece);
      // A failure waits for its turn, which may never come.
      bytes.catch(() => {});
      this.#ahead.push({ piece, bytes });
      bytesAhead += piece.length;
    }
  }

  async #fetch({ object, start, length, cacheName }: Piece): Promise<Buffer> {
    const cached = await this.#cache?.read(cacheName);
    if (cached) return cached;
    const bytes = await this.#bucket.read(object, start, length);
    await this.#cache?.write(cacheName, bytes);
    return bytes;
  }

  *#piecesOf(objects: readonly BucketObject[]): Generator<Piece> {
    for (const object of objects) {
      const { name, size, etag } = object;
      const origin = JSON.stringify([this.#bucket.endpoint ?? null, name, size, unquoted(etag)]);
      const id = createHash("sha256").update(origin).digest("hex");
      for (let start = 0; start < size && !this.#left.has(object); start += PIECE_BYTES) {
        const length = Math.min(PIECE_BYTES, size - start);
        yield { object, start, length, cacheName: `${id}-${start / PIECE_BYTES}` };
      }
    }
  }
}
