// A snapshot file as a list of chunks, whatever it holds.
import { createHash } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { open } from "node:fs/promises";
import { MAX_CHUNK_BYTES, type Manifest } from "@hl-replica/consensus";
import type { Hex } from "@hl-replica/protocol";

/** A small file is cut finer, so that a cut transfer loses little of it too. */
const CHUNKS_WANTED = 64;

export type Chunking = Pick<Manifest, "bytes" | "chunkBytes" | "chunkHashes">;

export function chunkHash(chunk: Uint8Array): Hex {
  return `0x${createHash("sha256").update(chunk).digest("hex")}`;
}

export async function chunkingOf(path: string): Promise<Chunking> {
  const file = await open(path);
  try {
    const { size: bytes } = await file.stat();
    const chunkBytes = Math.min(Math.ceil(bytes / CHUNKS_WANTED), MAX_CHUNK_BYTES);
    const buffer = Buffer.alloc(chunkBytes);
    const chunkHashes: Hex[] = [];
    for (let position = 0; position < bytes; position += chunkBytes) {
      const { bytesRead } = await file.read({ buffer, position });
      chunkHashes.push(chunkHash(buffer.subarray(0, bytesRead)));
    }
    return { bytes, chunkBytes, chunkHashes };
  } finally {
    await file.close();
  }
}

/** Shorter, or empty, where the file ends. */
export function readChunk(path: string, { chunkBytes }: Chunking, index: number): Buffer {
  const descriptor = openSync(path, "r");
  try {
    const buffer = Buffer.alloc(chunkBytes);
    return buffer.subarray(0, readSync(descriptor, buffer, 0, chunkBytes, index * chunkBytes));
  } finally {
    closeSync(descriptor);
  }
}
