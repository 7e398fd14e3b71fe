import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { EVM_STREAM } from "@hl-replica/protocol";
import { type EvmFile, evmFiles, streamFiles } from "@hl-replica/storage";
import { rootsIn } from "./sources.ts";

export const EVM_HOURS = `${EVM_STREAM}/hourly`;

export interface EvmSources {
  /** Where `EVM_HOURS` is, or may yet appear. */
  readonly root: string;
  /** Those that are not followed, but read once. */
  readonly files: readonly EvmFile[];
  readonly hasFiles: boolean;
}

/** In a node's folder, only `evm_block_and_receipts` is searched. Any other is searched whole. */
export async function findEvmSources(dir: string, isNodeFolder: boolean): Promise<EvmSources> {
  const full = resolve(dir);
  const roots = basename(full) === EVM_STREAM ? [dirname(full)] : rootsIn(dir);
  const root = roots.find((candidate) => existsSync(join(candidate, EVM_STREAM)));
  if (root !== undefined) {
    const followed = new Set(streamFiles(root, EVM_HOURS).map((name) => join(root, name)));
    return { root, files: await evmFiles(join(root, EVM_STREAM), followed), hasFiles: true };
  }
  const files = isNodeFolder ? [] : await evmFiles(dir);
  return { root: roots.findLast(existsSync) ?? dir, files, hasFiles: files.length > 0 };
}
