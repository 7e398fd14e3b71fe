import {
  type Address,
  commitmentsOf,
  EVM_CHAIN_IDS,
  EVM_GENESIS,
  type EvmLog,
  type EvmRecord,
  type EvmTx,
  evmBlockHash,
  gasUsedBy,
  type Hex,
  messageOf,
  type StateEdit,
  type StateView,
  ZERO_HASH,
} from "@hl-replica/protocol";
import { recordedPrecompiles } from "../core/precompile-calls.ts";
import { CORE_WRITER } from "../core/system-contracts.ts";
import { BlockRun } from "../execution/block-run.ts";
import type { FlatState } from "../state/flat-state.ts";
import { Overlay } from "../state/overlay.ts";
import {
  CORE_WRITER_FROM,
  placeholderHash,
  precompileAddresses,
  unchangedAccount,
} from "./quirks.ts";

const NO_CORE_WRITER = `the code of CoreWriter, which the starting state must have at ${CORE_WRITER}`;
const NO_HASH = "BLOCKHASH of a block before the first file";

interface Result {
  readonly isSuccess: boolean;
  readonly gasUsed: number;
  readonly logs: readonly EvmLog[];
  /** Why it could not run at all. */
  readonly invalid?: string;
}

export type Outcome = Result | { readonly unsupported: string };

interface Senders {
  readonly ofSystemTxs: readonly Address[];
  /** Null if the signature recovers none. */
  readonly ofTxs: readonly (Address | null)[];
}

/** Executes recorded blocks, with the results of read precompiles that they hold. */
export class Replayer {
  readonly state: FlatState;
  /** CoreWriter's code, while the chain is not yet at the block that brings it. */
  #heldBack: StateEdit | null = null;

  constructor(state: FlatState) {
    this.state = state;
  }

  async edit(edits: readonly StateEdit[]): Promise<void> {
    const overlay = new Overlay(this.state);
    for (const edit of edits) await overlay.edit(edit);
    this.state.commit(overlay);
  }

  /** Later blocks see the recorded hash, so that one difference does not spread through them all. */
  learnHashes({ hash, header }: EvmRecord): void {
    this.state.addBlockHash(header.number - 1, header.parentHash);
    this.state.addBlockHash(header.number, hash);
  }

  /** `hash` is that of the recorded header with the roots, bloom and gas that execution gives. */
  async run(
    record: EvmRecord,
    { ofSystemTxs, ofTxs }: Senders,
    chainId: number,
  ): Promise<{ systemTxs: Outcome[]; txs: Outcome[]; hash: Hex }> {
    const { header, highestPrecompile } = record;
    const isMainnet = chainId === EVM_CHAIN_IDS.Mainnet;
    // A devnet can have mainnet's id and these numbers, but its blocks all name a highest precompile.
    const hasQuirks = isMainnet && highestPrecompile === null;
    await this.#placeCoreWriter(hasQuirks && header.number < CORE_WRITER_FROM);
    await this.edit(record.edits);
    this.state.addBlockHash(header.number - 1, header.parentHash);

    const precompileCalls = [...(record.precompileCalls?.values() ?? [])].flat();
    const run = new BlockRun(
      this.#view(hasQuirks, isMainnet && header.number >= CORE_WRITER_FROM),
      { ...header, chainId },
      recordedPrecompiles({ ...EVM_GENESIS, precompileCalls }, precompileAddresses(record)),
    );
    const systemTxs: Outcome[] = [];
    for (const [index, { tx }] of record.systemTxs.entries()) {
      systemTxs.push(await runSystemTx(run, tx, ofSystemTxs[index]).catch(unsupported));
    }
    const txs: Outcome[] = [];
    for (const [index, { tx }] of record.txs.entries()) {
      const unchanged = hasQuirks ? unchangedAccount(header.number, index) : null;
      const restore = unchanged && saveAccount(run.overlay, unchanged);
      txs.push(await runTx(run, tx, ofTxs[index]).catch(unsupported));
      restore?.();
    }

    this.state.commit(run.overlay);
    this.learnHashes(record);
    return { systemTxs, txs, hash: evmBlockHash({ ...header, ...commitmentsOf(run.txs) }) };
  }

  /** No file has the official code, so it comes with the starting state. */
  async #placeCoreWriter(isTooEarly: boolean): Promise<void> {
    const code = this.state.code(CORE_WRITER);
    if (isTooEarly && code !== "0x") {
      this.#heldBack = { address: CORE_WRITER, code };
      await this.edit([{ address: CORE_WRITER, code: "0x" }]);
    } else if (!isTooEarly && this.#heldBack) {
      await this.edit([this.#heldBack]);
      this.#heldBack = null;
    }
  }

  /** It throws where an answer would be a guess. */
  #view(hasQuirks: boolean, hasCoreWriter: boolean): StateView {
    const { state } = this;
    const lacksCoreWriter = hasCoreWriter && state.code(CORE_WRITER) === "0x";
    return {
      account(address) {
        if (lacksCoreWriter && address === CORE_WRITER) throw new Error(NO_CORE_WRITER);
        return state.account(address);
      },
      code: (address) => state.code(address),
      slot: (address, slot) => state.slot(address, slot),
      blockHash(number) {
        const hash = (hasQuirks && placeholderHash(number)) || state.hashes.get(number);
        if (!hash) throw new Error(NO_HASH);
        return hash;
      },
    };
  }
}

async function runSystemTx(run: BlockRun, tx: EvmTx, from?: Address): Promise<Result> {
  const result = from ? await run.execute(tx, from, true) : "it has no sender";
  if (typeof result === "string") return notRun(result);
  return { isSuccess: result.error === null, gasUsed: result.gasUsed, logs: result.logs };
}

async function runTx(run: BlockRun, tx: EvmTx, from?: Address | null): Promise<Result> {
  if (!from) return notRun("its signature recovers no sender");
  const fault = await run.addTx({ tx, from, hash: ZERO_HASH });
  const receipt = run.txs.at(-1)?.receipt;
  if (fault !== null || !receipt) return notRun(fault ?? "it has no receipt");
  const gasUsed = gasUsedBy(run.txs, run.txs.length - 1);
  return { isSuccess: receipt.isSuccess, gasUsed, logs: receipt.logs };
}

function notRun(invalid: string): Result {
  return { isSuccess: false, gasUsed: 0, logs: [], invalid };
}

function unsupported(error: unknown): Outcome {
  return { unsupported: messageOf(error) };
}

/** Gives what puts the account back as it is now. */
function saveAccount({ accounts, codes, storages }: Overlay, address: Address): () => void {
  function save<Value>(map: Map<Address, Value>): () => void {
    const saved = structuredClone(map.get(address));
    return () => (saved === undefined ? map.delete(address) : map.set(address, saved));
  }
  const steps = [save(accounts), save(codes), save(storages)];
  return () => {
    for (const step of steps) step();
  };
}
