import { keccak_256 } from "@noble/hashes/sha3.js";
import { type Kernel, startKernel } from "./kernel.ts";

type Hash = (bytes: Uint8Array) => Uint8Array;

const DIGEST_BYTES = 32;

function inKernel({ memory, absorb, SPONGE, PIECE, PIECE_BYTES }: Kernel): Hash {
  const pieceBytes = PIECE_BYTES.value;
  const piece = new Uint8Array(memory.buffer, PIECE.value, pieceBytes);
  const digest = new Uint8Array(memory.buffer, SPONGE.value, DIGEST_BYTES);
  return (bytes) => {
    let at = 0;
    for (; bytes.length - at > pieceBytes; at += pieceBytes) {
      piece.set(bytes.subarray(at, at + pieceBytes));
      absorb(pieceBytes, at === 0, false);
    }
    piece.set(at === 0 ? bytes : bytes.subarray(at));
    absorb(bytes.length - at, at === 0, true);
    return new Uint8Array(digest);
  };
}

const kernel = startKernel();

export const KECCAK_BACKEND: "wasm" | "noble" = kernel ? "wasm" : "noble";
export const keccak256: Hash = kernel ? inKernel(kernel) : keccak_256;
