// The root of the Merkle Patricia trie that maps each index of a list to its item. With all keys
// known, each node is hashed once; a general trie hashes a whole path for every item.
import { type Input, RLP } from "@ethereumjs/rlp";
import { keccak256 } from "@hl-replica/crypto";
import { fromHex, type Hex, toHex } from "../ids/hex.ts";

const NIBBLES = [..."0123456789abcdef"];
const HASH_BYTES = 32;

/** The key is in hex digits. No key begins with another, so only leaves hold values. */
type Entry = readonly [key: string, value: Uint8Array];

export function listRoot(items: readonly Uint8Array[]): Hex {
  const entries = items.map((item, index): Entry => [toHex(RLP.encode(index)).slice(2), item]);
  return toHex(keccak256(RLP.encode(nodeOf(entries, 0))));
}

function nodeOf(entries: readonly Entry[], depth: number): Input {
  const [first] = entries;
  if (!first) return null;
  const [key, value] = first;
  if (entries.length === 1) return [pathOf(key.slice(depth), true), value];

  let fork = depth;
  while (entries.every(([other]) => other[fork] === key[fork])) fork++;
  if (fork > depth) return [pathOf(key.slice(depth, fork), false), referenceTo(entries, fork)];

  const under = (nibble: string): Entry[] => entries.filter(([other]) => other[depth] === nibble);
  return [...NIBBLES.map((nibble) => referenceTo(under(nibble), depth + 1)), null];
}

function referenceTo(entries: readonly Entry[], depth: number): Input {
  const node = nodeOf(entries, depth);
  const bytes = RLP.encode(node);
  return bytes.length < HASH_BYTES ? node : keccak256(bytes);
}

function pathOf(nibbles: string, isLeaf: boolean): Uint8Array {
  const isOdd = nibbles.length % 2 === 1;
  const flags = (isLeaf ? 2 : 0) + (isOdd ? 1 : 0);
  return fromHex(`0x${flags}${isOdd ? "" : "0"}${nibbles}`);
}
