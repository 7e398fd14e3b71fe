import type { Address, EvmTx, IncludedTx, SentTx, StateView } from "@hl-replica/protocol";
import type { Precompiles } from "../core/precompile-calls.ts";
import { NO_ACCOUNT } from "../state/accounts.ts";
import { Overlay } from "../state/overlay.ts";
import type { BlockEnv, Machine, TxResult } from "./machine.ts";
import { whyInvalid, whyOutOfTurn } from "./validity.ts";

/** One block's transactions, run one after another over the state before it. */
export class BlockRun {
  readonly overlay: Overlay;
  readonly systemTxs: IncludedTx[] = [];
  readonly txs: IncludedTx[] = [];
  readonly #env: BlockEnv;
  readonly #precompiles: Precompiles;
  #machine: Machine | null = null;

  constructor(state: StateView, env: BlockEnv, precompiles: Precompiles) {
    this.overlay = new Overlay(state);
    this.#env = env;
    this.#precompiles = precompiles;
  }

  get gasUsed(): number {
    return totalGas(this.txs);
  }

  async machine(): Promise<Machine> {
    const { Machine } = await import("./machine.ts");
    this.#machine ??= await Machine.create(this.overlay, this.#env, this.#precompiles);
    return this.#machine;
  }

  /** One that cannot run is listed all the same, as failed. */
  async addSystemTx(sent: SentTx): Promise<void> {
    const result = await this.execute(sent.tx, sent.from, true);
    include(this.systemTxs, sent, typeof result === "string" ? NOT_RUN : result);
  }

  /** Gives the reason if it cannot be in the block, and then changes nothing. */
  async addTx(sent: SentTx): Promise<string | null> {
    if (BigInt(this.gasUsed) + sent.tx.gas > this.#env.gasLimit) return "exceeds block gas limit";
    const result = await this.execute(sent.tx, sent.from, false);
    if (typeof result === "string") return result;
    include(this.txs, sent, result);
    return null;
  }

  /** Without listing it. If it is invalid, or if this throws, nothing has changed. */
  async execute(tx: EvmTx, from: Address, isFree: boolean): Promise<TxResult | string> {
    const sender = (await this.overlay.account(from)) ?? NO_ACCOUNT;
    const fault =
      whyOutOfTurn(tx, sender) ?? whyInvalid(tx, sender, isFree ? 0n : this.#env.baseFee);
    if (fault) return fault;

    const machine = this.#machine ?? (await this.machine());
    const mark = this.overlay.mark();
    try {
      return await machine.run(tx, from, isFree);
    } catch (error) {
      this.overlay.revertTo(mark);
      this.#machine = null;
      throw error;
    }
  }
}

const NOT_RUN: TxResult = { gasUsed: 0, peakGas: 0, logs: [], output: "0x", error: "invalid" };

function include(list: IncludedTx[], { tx, hash, from }: SentTx, result: TxResult): void {
  const cumulativeGasUsed = totalGas(list) + result.gasUsed;
  const receipt = { isSuccess: result.error === null, cumulativeGasUsed, logs: result.logs };
  list.push({ tx, hash, from, receipt });
}

function totalGas(list: readonly IncludedTx[]): number {
  return list.at(-1)?.receipt.cumulativeGasUsed ?? 0;
}
