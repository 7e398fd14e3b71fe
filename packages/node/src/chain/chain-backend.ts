import type { Action, ActionResponse, SignedAction, WrittenAction } from "@hl-replica/protocol";
import {
  type Backend,
  booksOf,
  type EventReaders,
  type Explanations,
  type Listener,
  type Meter,
  type Mode,
  type Vitals,
} from "@hl-replica/rpc";
import type { Logger } from "pino";
import { TEST_ACCOUNTS } from "../devnet/default-genesis.ts";
import { Explainer } from "../devnet/explainer.ts";
import { ChainMonitor } from "../monitoring/chain-monitor.ts";
import type { Sequencer } from "../sequencer.ts";
import type { StoredChain } from "./stored-chain.ts";

/** A node that executes blocks, as the API sees it. */
export abstract class ChainBackend implements Backend {
  abstract readonly mode: Mode;
  abstract readonly control: Backend["control"];
  readonly submit: Backend["submit"];
  /** They count only where there is `control`. */
  readonly testAccounts = TEST_ACCOUNTS;
  protected readonly chain: StoredChain;
  protected readonly listeners: Listener[] = [];
  readonly #explainer: Explainer;
  readonly #monitor: ChainMonitor;

  /** Without a sequencer it takes no actions. */
  constructor(chain: StoredChain, sequencer: Sequencer | null, log: Logger) {
    this.chain = chain;
    this.submit = sequencer && ((signed, written) => this.#submit(sequencer, signed, written));
    this.#explainer = new Explainer(log);
    this.#monitor = new ChainMonitor(chain);
    this.listen({ onNews() {}, onRewind: () => this.#monitor.noteHead() });
    chain.onNews = (news) => {
      for (const listener of this.listeners) listener.onNews(this.#readers(), news);
    };
  }

  get explanations(): Explanations {
    return this.#explainer.explanations;
  }

  read<Answer>(query: (readers: EventReaders) => Answer | Promise<Answer>): Promise<Answer> {
    return this.chain.pipeline.gate.read(() => query(this.#readers()));
  }

  listen(listener: Listener): void {
    this.listeners.push(listener);
  }

  vitals(): Vitals {
    return this.#monitor.vitals(this.mode);
  }

  measure(meter: Meter): void {
    this.#monitor.measure(meter);
  }

  async #submit(
    sequencer: Sequencer,
    signed: SignedAction<Action>,
    written: WrittenAction,
  ): Promise<ActionResponse> {
    const receipt = await this.#monitor.whileWaiting(sequencer.submit(signed));
    const isDevnet = this.control !== null;
    this.#explainer.consider(this.chain.pipeline, { signed, written, receipt }, isDevnet);
    return receipt.res;
  }

  #readers(): EventReaders {
    const {
      pipeline: { state, evm },
      history,
    } = this.chain;
    return { state, evm, books: booksOf(state), history: history.reader };
  }
}
