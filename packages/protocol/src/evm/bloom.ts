import { keccak256 } from "@hl-replica/crypto";
import { fromHex, type Hex } from "../ids/hex.ts";
import type { EvmLog } from "./block.ts";

const BLOOM_BYTES = 256;

export function bloomOf(logs: readonly Pick<EvmLog, "address" | "topics">[]): Uint8Array {
  const bloom = new Uint8Array(BLOOM_BYTES);
  for (const { address, topics } of logs) {
    for (const [at, mask] of [address, ...topics].flatMap(bitsOf))
      bloom[at] = (bloom[at] ?? 0) | mask;
  }
  return bloom;
}

export function joinBlooms(blooms: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(BLOOM_BYTES);
  for (const bloom of blooms) {
    for (let at = 0; at < BLOOM_BYTES; at++) joined[at] = (joined[at] ?? 0) | (bloom[at] ?? 0);
  }
  return joined;
}

/** Gives a test of whether a bloom may hold this address or topic. */
export function bloomProbe(item: Hex): (bloom: Uint8Array) => boolean {
  const bits = bitsOf(item);
  return (bloom) => bits.every(([at, mask]) => ((bloom[at] ?? 0) & mask) !== 0);
}

function bitsOf(item: Hex): [at: number, mask: number][] {
  const hash = keccak256(fromHex(item));
  return [0, 2, 4].map((at) => {
    const bit = (((hash[at] ?? 0) << 8) | (hash[at + 1] ?? 0)) % (8 * BLOOM_BYTES);
    return [BLOOM_BYTES - 1 - (bit >> 3), 1 << (bit & 7)];
  });
}
