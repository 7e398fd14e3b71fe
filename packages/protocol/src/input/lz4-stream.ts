// The library unpacks whole frames only, and a frame of the bucket has gigabytes. So the frames are
// read here, and the library gets one block at a time.
import { ChunkReader, oneAhead } from "./chunks.ts";
import { InputError, messageOf } from "./input-error.ts";
import { cutOff, FLAGS, IS_STORED, library, MAGIC, SKIPPABLE_MAGIC, xxhash } from "./lz4.ts";

/** How far back into earlier blocks a linked block can refer. */
const WINDOW_BYTES = 64 * 1024;
/** The library wants a block to start with the room that it needs. */
const ROOM_BYTES = 4;

interface FrameHead {
  readonly flags: number;
  readonly maxBlockBytes: number;
  readonly contentSize: bigint | null;
}

/** Holds two blocks, of at most 4 MiB each. A frame's own checksum is checked at its end. */
export async function* streamLz4(packed: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = new ChunkReader(packed);
  try {
    yield* oneAhead(frames(reader));
  } finally {
    await reader.close();
  }
}

async function* frames(reader: ChunkReader): AsyncGenerator<Uint8Array> {
  while ((await reader.peek(1)).length > 0) {
    const magic = await readWord(reader);
    if (magic === MAGIC) yield* blocks(reader, await readHead(reader));
    else if (magic >>> 4 !== SKIPPABLE_MAGIC) throw damaged(reader, "no LZ4 frame starts here");
    else if (!(await reader.skip(await readWord(reader)))) throw cutOff();
  }
}

async function readHead(reader: ChunkReader): Promise<FrameHead> {
  const [flags = 0, sizes = 0] = await reader.peek(2);
  const length = 2 + (flags & FLAGS.contentSize ? 8 : 0) + (flags & FLAGS.dictionary ? 4 : 0);
  const head = await readBytes(reader, length + 1);
  if (((xxhash().xxh32(head.subarray(0, length)) >>> 8) & 0xff) !== head[length]) {
    throw damaged(reader, "a frame's header fails its checksum");
  }
  const isVersion1 = (flags & 0xc2) === 0x40 && (sizes & 0xcf) === 0x40;
  if (!isVersion1 || flags & FLAGS.dictionary) {
    const kind = isVersion1 ? "needs a dictionary" : "is of an unknown version";
    throw new InputError("unsupported", `its LZ4 frame ${kind}. Unpack it with lz4 -d.`);
  }
  const contentSize = flags & FLAGS.contentSize ? head.readBigUInt64LE(2) : null;
  return { flags, maxBlockBytes: 1 << (8 + 2 * (sizes >> 4)), contentSize };
}

async function* blocks(reader: ChunkReader, head: FrameHead): AsyncGenerator<Uint8Array> {
  const { flags, maxBlockBytes, contentSize } = head;
  const checksum = flags & FLAGS.contentChecksum ? new (xxhash().Xxh32)() : null;
  const input = Buffer.allocUnsafe(ROOM_BYTES + maxBlockBytes);
  input.writeUInt32LE(maxBlockBytes);
  let window: Buffer | null = null;
  let size = 0;

  for (let word = await readWord(reader); word !== 0; word = await readWord(reader)) {
    const length = word % IS_STORED;
    if (length > maxBlockBytes) throw damaged(reader, "a block is longer than its frame allows");
    const body = input.subarray(ROOM_BYTES, ROOM_BYTES + length);
    if (!(await reader.fill(body))) throw cutOff();
    if (flags & FLAGS.blockChecksums && (await readWord(reader)) !== xxhash().xxh32(body)) {
      throw damaged(reader, "a block fails its checksum");
    }
    const packed = input.subarray(0, ROOM_BYTES + length);
    const block: Buffer = word >= IS_STORED ? Buffer.from(body) : unpack(reader, packed, window);
    if (!(flags & FLAGS.independentBlocks)) window = slide(window, block);
    checksum?.update(block);
    size += block.length;
    yield block;
  }
  if (checksum && (await readWord(reader)) !== checksum.digest()) {
    throw damaged(reader, "the frame's content fails its checksum");
  }
  if (contentSize !== null && contentSize !== BigInt(size)) {
    throw damaged(reader, `the frame holds ${size} bytes, and states ${contentSize}`);
  }
}

function unpack(reader: ChunkReader, packed: Buffer, window: Buffer | null): Buffer {
  const { uncompressSync } = library();
  try {
    // The asynchronous call would spare this thread, but the memory of its results is never freed.
    return uncompressSync(packed, window);
  } catch (error) {
    throw damaged(reader, messageOf(error));
  }
}

function slide(window: Buffer | null, block: Buffer): Buffer {
  const latest = window && block.length < WINDOW_BYTES ? Buffer.concat([window, block]) : block;
  return latest.subarray(-WINDOW_BYTES);
}

async function readBytes(reader: ChunkReader, length: number): Promise<Buffer> {
  const bytes = Buffer.allocUnsafe(length);
  if (!(await reader.fill(bytes))) throw cutOff();
  return bytes;
}

async function readWord(reader: ChunkReader): Promise<number> {
  return (await readBytes(reader, 4)).readUInt32LE();
}

function damaged({ position }: ChunkReader, cause: string): InputError {
  const fault = `its LZ4 is damaged before byte ${position} (${cause})`;
  return new InputError("badShape", `${fault}. Fetch it again.`);
}
