import { readFileSync } from "node:fs";
import { decode } from "@msgpack/msgpack";
import lz4js from "lz4js";
import { decodeEvmFile } from "../src/index.ts";
import { realFiles, realPath } from "./real-data.ts";

// A second LZ4 library, which shares no code with the program's.
export const unpacked = (bytes) => Buffer.from(lz4js.decompress(bytes));
export const packed = (bytes) => Buffer.from(lz4js.compress(bytes));
export const rawBlock = (bytes) => decode(unpacked(bytes))[0];

export const realBlockPath = (number) => realPath(`evm/blocks/mainnet/${number}.rmp.lz4`);
export const realBlock = (number) => decodeEvmFile(readFileSync(realBlockPath(number)))[0];

export function realBlockFiles(chains = ["mainnet", "testnet"]) {
  return chains
    .flatMap((chain) => realFiles(`evm/blocks/${chain}`))
    .map((name) => readFileSync(realPath(name)))
    .map((bytes) => ({ bytes, record: decodeEvmFile(bytes)[0] }))
    .sort((a, b) => a.record.header.number - b.record.header.number);
}
