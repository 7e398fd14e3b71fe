// The library checks a frame's checksums. It has no limit on its output, reads one frame only, and
// takes a frame that is cut between two blocks as whole. So the frames are measured here first.
import { createRequire } from "node:module";
import { InputError, messageOf } from "./input-error.ts";

export const MAGIC = 0x184d2204;
export const SKIPPABLE_MAGIC = 0x184d2a5;
export const FLAGS = {
  dictionary: 1,
  contentChecksum: 4,
  contentSize: 8,
  blockChecksums: 16,
  independentBlocks: 32,
};
export const IS_STORED = 0x8000_0000;
/** One byte of a block stands for at most this many. */
const MAX_RATIO = 255;

export const library = native<typeof import("lz4-napi")>("lz4-napi");
export const xxhash = native<typeof import("@node-rs/xxhash")>("@node-rs/xxhash");

/** Only a command that meets LZ4 loads these. */
function native<Library>(name: string): () => Library {
  let loaded: Library | undefined;
  return () => {
    try {
      const exports: Library = loaded ?? createRequire(import.meta.url)(name);
      loaded = exports;
      return exports;
    } catch (error) {
      throw new InputError(
        "unavailable",
        `LZ4 cannot be used on this system (${messageOf(error)})`,
      );
    }
  };
}

export function cutOff(): InputError {
  return new InputError("cutOff", "the file is cut off in an LZ4 frame. Fetch it again.");
}

export function isLz4(bytes: Uint8Array): boolean {
  const magic = bytes.length < 4 ? 0 : bufferOf(bytes).readUInt32LE(0);
  return magic === MAGIC || magic >>> 4 === SKIPPABLE_MAGIC;
}

export function packLz4(bytes: Uint8Array): Uint8Array {
  return library().compressFrameSync(bufferOf(bytes), { contentChecksum: true });
}

/** The limit is on what the frames' blocks have room for, which is known without unpacking them. */
export function unpackLz4(packed: Uint8Array, maxBytes: number): Uint8Array {
  const { decompressFrameSync } = library();
  const parts: Uint8Array[] = [];
  let room = 0;
  for (let rest = bufferOf(packed); rest.length > 0; ) {
    const frame = measureFrame(rest);
    room += frame.room;
    if (room > maxBytes) {
      throw new InputError("tooLarge", `it may unpack to over ${maxBytes} bytes`);
    }
    try {
      if (frame.room > 0) parts.push(decompressFrameSync(rest.subarray(0, frame.length)));
    } catch (error) {
      throw new InputError("badShape", `its LZ4 frame is damaged (${messageOf(error)})`);
    }
    rest = rest.subarray(frame.length);
  }
  return Buffer.concat(parts);
}

function measureFrame(bytes: Buffer): { length: number; room: number } {
  const upTo = (length: number): number => {
    if (length <= bytes.length) return length;
    throw cutOff();
  };
  const wordAt = (at: number): number => bytes.readUInt32LE(upTo(at + 4) - 4);
  if (wordAt(0) >>> 4 === SKIPPABLE_MAGIC) return { length: upTo(8 + wordAt(4)), room: 0 };
  if (wordAt(0) !== MAGIC) throw new InputError("badShape", "it has bytes that are no LZ4 frame");

  const descriptor = wordAt(4);
  const sizeOf = (flag: number, size: number): number => (descriptor & flag ? size : 0);
  const maxBlockBytes = 1 << (8 + 2 * ((descriptor >> 12) & 7));
  let at = 7 + sizeOf(FLAGS.contentSize, 8) + sizeOf(FLAGS.dictionary, 4);
  let room = 0;
  for (let word = wordAt(at); word !== 0; word = wordAt(at)) {
    const length = word % IS_STORED;
    room += word >= IS_STORED ? length : Math.min(maxBlockBytes, MAX_RATIO * length);
    at += 4 + length + sizeOf(FLAGS.blockChecksums, 4);
  }
  return { length: upTo(at + 4 + sizeOf(FLAGS.contentChecksum, 4)), room };
}

function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
