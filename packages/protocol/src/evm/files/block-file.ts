// The files of the official bucket: a list of one record, as MessagePack in an LZ4 frame.
import { encode } from "@msgpack/msgpack";
import { fromHex, padded } from "../../ids/hex.ts";
import { atPlace, InputError } from "../../input/input-error.ts";
import { isLz4, packLz4, unpackLz4 } from "../../input/lz4.ts";
import { parseMsgpack } from "../../input/msgpack.ts";
import { readRecord } from "./read-record.ts";
import type { EvmRecord } from "./record.ts";
import { type WrittenForm, writeRecord } from "./write-record.ts";

/** Packed or not. The 30 million gas of a big block pay for 7.5 MB of input. */
export const MAX_EVM_FILE_BYTES = 64 * 1024 * 1024;

const FORM: WrittenForm = {
  bytes: fromHex,
  integer,
  signature: ({ r, s, yParity }) => [integer(r, 32), integer(s, 32), integer(yParity, 8)],
  log: ({ address, topics, data }) => ({
    address: fromHex(address),
    data: { topics: topics.map(fromHex), data: fromHex(data) },
  }),
};

/** A devnet's account can be rich enough to offer a fee that the official width does not hold. */
function integer(value: number | bigint, width: number): Uint8Array {
  return fromHex(padded(value, BigInt(value) >> BigInt(8 * width) === 0n ? width : 32));
}

/** Block 1,000 is the last of the folder `0/0`. */
export function evmBlockKey(number: number): string {
  const folder = (size: number): number => Math.floor(Math.max(0, number - 1) / size) * size;
  return `${folder(1_000_000)}/${folder(1000)}/${number}.rmp.lz4`;
}

export function encodeEvmFile(record: EvmRecord): Uint8Array {
  return packLz4(encode([writeRecord(record, FORM)]));
}

/** It also takes a file that has been unpacked. `named` is the number in the file's name. */
export function decodeEvmFile(bytes: Uint8Array, named: number | null = null): EvmRecord[] {
  function unpack(): unknown[] {
    if (bytes.length === 0) throw new InputError("cutOff", "the file is empty. Fetch it again.");
    const list = parseMsgpack(isLz4(bytes) ? unpackLz4(bytes, MAX_EVM_FILE_BYTES) : bytes);
    if (Array.isArray(list) && list.length > 0) return list;
    throw new InputError("badShape", "expected a list of blocks");
  }
  const list = named === null ? unpack() : atPlace(`block ${named}`, unpack);
  return list.map((value) => readRecord(value, named));
}
