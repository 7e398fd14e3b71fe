// A frame is its payload's length as a big-endian u32, a flag, and the payload. With flag 1 the
// payload is the raw length as a little-endian u32, and one LZ4 block.
import { messageOf } from "@hl-replica/protocol";
import { compressSync, uncompressSync } from "lz4-napi";
import { LinkError } from "./faults.ts";

/** Both on the wire and unpacked. It is twice a full block. */
export const MAX_FRAME_BYTES = 8 * 1024 * 1024;
const HEAD_BYTES = 5;
const RAW = 0;
const LZ4 = 1;
/** Shorter payloads are mostly hashes and signatures. */
const MIN_COMPRESSED_BYTES = 1024;

export function encodeFrame(payload: Buffer): Buffer {
  const packed = payload.length >= MIN_COMPRESSED_BYTES ? compressSync(payload) : payload;
  const body = packed.length < payload.length ? packed : payload;
  const frame = Buffer.allocUnsafe(HEAD_BYTES + body.length);
  frame.writeUInt32BE(body.length);
  frame[4] = body === payload ? RAW : LZ4;
  frame.set(body, HEAD_BYTES);
  return frame;
}

/** Holds one frame at most, and refuses one that is too long before it reads its payload. */
export class FrameReader {
  limit: number;
  /** How much of a frame has come. */
  filled = 0;
  readonly #head = Buffer.alloc(HEAD_BYTES);
  #body: Buffer | null = null;

  constructor(limit: number) {
    this.limit = limit;
  }

  /** The payloads that these bytes complete. `limit` may change between two of them. */
  *read(bytes: Buffer): Generator<Buffer> {
    let at = 0;
    while (at < bytes.length) {
      const copied = this.#body
        ? bytes.copy(this.#body, this.filled - HEAD_BYTES, at)
        : bytes.copy(this.#head, this.filled, at);
      at += copied;
      this.filled += copied;
      if (this.filled < HEAD_BYTES) return;
      this.#body ??= this.#allocate();
      if (this.filled < HEAD_BYTES + this.#body.length) continue;
      const body = this.#body;
      this.#body = null;
      this.filled = 0;
      yield this.#head[4] === LZ4 ? this.#unpack(body) : body;
    }
  }

  #allocate(): Buffer {
    const length = this.#head.readUInt32BE();
    if (length > this.limit)
      throw new LinkError("FrameTooLarge", `${length} > ${this.limit} bytes`);
    const flag = this.#head.readUInt8(4);
    if (flag !== RAW && flag !== LZ4) throw new LinkError("BadFrame", `its flag is ${flag}`);
    return Buffer.allocUnsafe(length);
  }

  #unpack(body: Buffer): Buffer {
    if (body.length < 4) throw new LinkError("BadFrame", "it has no raw length");
    const length = body.readUInt32LE();
    if (length > this.limit)
      throw new LinkError("FrameExpandsTooFar", `${length} > ${this.limit} bytes`);
    try {
      // The library writes no further than the stated length.
      const payload = uncompressSync(body);
      if (payload.length !== length) throw new Error("it is shorter than it says");
      return payload;
    } catch (error) {
      throw new LinkError("BadFrame", messageOf(error));
    }
  }
}
