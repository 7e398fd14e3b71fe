import { closeSync, mkdtempSync, openSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type BlockHooks,
  createState,
  dumpState,
  type ExchangeState,
  evmBalances,
  type Genesis,
} from "@hl-replica/engine";
import { HyperEvm } from "@hl-replica/evm";
import {
  type Block,
  type BlockResult,
  type BlockSigners,
  type Hex,
  InputError,
  messageOf,
  millisToTime,
  stringifyJson,
  ZERO_HASH,
} from "@hl-replica/protocol";
import { type SnapshotHead, WriteError } from "@hl-replica/storage";
import { keepEventsYoung } from "./collector.ts";
import { execute } from "./execute.ts";
import { Gate } from "./gate.ts";

/** Takes each block's result, in order of height. The next block waits for it. */
export type Reader = (result: BlockResult, signers: BlockSigners) => void | Promise<void>;

/** The state of Core and of the EVM, and the block that they follow. */
export interface Tip {
  readonly state: ExchangeState;
  readonly evm: HyperEvm;
  readonly head: SnapshotHead;
}

export function genesisTip(genesis: Genesis): Tip {
  const head = { height: 0, time: millisToTime(0), hardfork: null, appHash: ZERO_HASH };
  const state = createState(genesis);
  const evm = unstartedEvm(state);
  for (const [user, wei] of evmBalances(genesis)) evm.credit(user, wei);
  return { state, evm, head };
}

/** It makes its first block under the first hardfork that has an EVM. */
export function unstartedEvm({ chain, spot }: ExchangeState): HyperEvm {
  return HyperEvm.atGenesis(chain, spot.usdc.index);
}

/** A block could not be finished. Whatever is in memory can no longer be trusted. */
class HaltError extends Error {
  override readonly name = "HaltError";
}

/** The path that every block takes, whatever its source: execute, then hand to each reader. */
export class Pipeline implements Tip {
  state: ExchangeState;
  evm: HyperEvm;
  head: SnapshotHead;
  /** A query that passes it sees no block that a reader has yet to finish. */
  readonly gate = new Gate();
  /** Of the latest block, by `performance.now`. */
  blockBegunAt = 0;

  readonly #readers = new Set<Reader>();
  readonly #dumpFolder: string;

  constructor({ state, evm, head }: Tip, dumpFolder = tmpdir()) {
    this.state = state;
    this.evm = evm;
    this.head = head;
    this.#dumpFolder = dumpFolder;
    keepEventsYoung();
  }

  get appHash(): Hex {
    return this.head.appHash;
  }

  /** Returns the function that removes it. */
  addReader(reader: Reader): () => void {
    this.#readers.add(reader);
    return () => this.#readers.delete(reader);
  }

  apply(block: Block, signers: BlockSigners, hooks?: BlockHooks): Promise<BlockResult> {
    return this.gate.change(async () => {
      this.blockBegunAt = performance.now();
      try {
        const result = await execute(this.state, this.evm, block, signers, hooks);
        const { height, time, hardfork } = block;
        this.head = { height, time, hardfork, appHash: result.appHash };
        for (const reader of this.#readers) await reader(result, signers);
        return result;
      } catch (error) {
        if (error instanceof InputError || error instanceof WriteError) throw error;
        const { height } = block;
        const summary = `Stopped in block ${height}: ${messageOf(error)} ${this.#dump(height)}`;
        throw new HaltError(summary, { cause: error });
      }
    });
  }

  /** For a state that is found to be wrong between two blocks. */
  halt(cause: string): Promise<never> {
    return this.gate.change(() => {
      const { height } = this.head;
      throw new HaltError(`Stopped after block ${height}: ${cause} ${this.#dump(height)}`);
    });
  }

  #dump(height: number): string {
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
