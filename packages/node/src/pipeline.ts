import { closeSync, mkdtempSync, openSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  createState,
  dumpState,
  type ExchangeState,
  executeBlock,
  type Genesis,
} from "@hl-replica/engine";
import {
  type Block,
  type BlockResult,
  type BlockSigners,
  type Hex,
  InputError,
  messageOf,
  stringifyJson,
  ZERO_HASH,
} from "@hl-replica/protocol";

/** Takes each block's result, in order of height. */
export type Reader = (result: BlockResult) => void;

/** A block could not be finished. Whatever is in memory can no longer be trusted. */
export class HaltError extends Error {
  override readonly name = "HaltError";
}

/** The path that every block takes, whatever its source: execute, then hand to each reader. */
export class Pipeline {
  readonly state: ExchangeState;
  /** All zeros before the first block. */
  appHash: Hex = ZERO_HASH;
  lastBlock: Block | null = null;

  readonly #readers: Reader[] = [];
  readonly #dumpFolder: string;

  constructor(genesis: Genesis, dumpFolder = tmpdir()) {
    this.state = createState(genesis);
    this.#dumpFolder = dumpFolder;
  }

  addReader(reader: Reader): void {
    this.#readers.push(reader);
  }

  /** Synchronous from start to end, so no query can run in the middle of a block. */
  apply(block: Block, signers: BlockSigners): BlockResult {
    try {
      const result = executeBlock(this.state, block, signers);
      this.appHash = result.appHash;
      this.lastBlock = block;
      for (const reader of this.#readers) reader(result);
      return result;
    } catch (error) {
      if (error instanceof InputError) throw error;
      const summary = `Stopped in block ${block.height}: ${messageOf(error)} ${this.#dump(block)}`;
      throw new HaltError(summary, { cause: error });
    }
  }

  #dump({ height }: Block): string {
    try {
      const folder = mkdtempSync(join(this.#dumpFolder, "hl-replica-dump-"));
      const path = join(folder, `state-${height}.jsonl`);
      const file = openSync(path, "w");
      for (const record of dumpState(this.state)) writeFileSync(file, `${stringifyJson(record)}\n`);
      closeSync(file);
      return `The state is in ${path}.`;
    } catch (error) {
      return `The state could not be dumped (${messageOf(error)}).`;
    }
  }
}
