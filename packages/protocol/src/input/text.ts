import { ChunkReader } from "./chunks.ts";

/** Windows PowerShell saves UTF-16 by default, with a byte order mark. */
export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  // JSON starts with an ASCII character, so a zero beside it shows UTF-16 that has no mark.
  const isAscii = (byte = 0): boolean => byte >= 9 && byte < 0x80;
  if ((first === 0xff && second === 0xfe) || (isAscii(first) && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && isAscii(second))) return "utf-16be";
  return "utf-8";
}

export async function* asUtf8(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = new ChunkReader(chunks);
  try {
    const encoding = encodingOf(await reader.peek(2));
    if (encoding === "utf-8") return yield* reader.rest();
    const decoder = new TextDecoder(encoding);
    for await (const chunk of reader.rest()) {
      yield Buffer.from(decoder.decode(chunk, { stream: true }));
    }
    yield Buffer.from(decoder.decode());
  } finally {
    await reader.close();
  }
}
