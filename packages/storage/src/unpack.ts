import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { ChunkReader, InputError, isLz4, streamLz4 } from "@hl-replica/protocol";

const GZIP_MAGIC = "1f8b";
const REFUSED: readonly [magic: string, format: string, program: string][] = [
  ["02214c18", "LZ4's legacy format", "lz4 -d"],
  ["28b52ffd", "Zstandard", "zstd -d"],
  ["fd377a58", "XZ", "xz -d"],
  ["425a68", "bzip2", "bzip2 -d"],
  ["504b0304", "ZIP", "unzip"],
];

/** The bytes as they stand or, if they are gzip or LZ4, as they unpack. The content decides. */
export async function* unpack(
  name: string,
  chunks: AsyncIterable<Uint8Array>,
  keepsLz4 = false,
): AsyncGenerator<Uint8Array> {
  const reader = new ChunkReader(chunks);
  try {
    const head = await reader.peek(4);
    const magic = head.toString("hex");
    const refused = REFUSED.find(([start]) => magic.startsWith(start));
    if (refused) {
      const [, format, program] = refused;
      throw new InputError("unsupported", `${format} is not supported. Unpack it with ${program}.`);
    }
    // A failure reaches the loop through the destroyed stream, so the callback has nothing to do.
    if (magic.startsWith(GZIP_MAGIC)) yield* pipeline(reader.rest(), createGunzip(), () => {});
    else yield* isLz4(head) && !keepsLz4 ? streamLz4(reader.rest()) : reader.rest();
  } catch (error) {
    if (!(error instanceof InputError) || error.message.startsWith(name)) throw error;
    throw new InputError(error.code, `${name}: ${error.message}`);
  } finally {
    await reader.close();
  }
}
