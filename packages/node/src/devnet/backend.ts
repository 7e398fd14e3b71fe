import { signerNamedIn } from "@hl-replica/engine";
import type { Action, ActionResponse, SignedAction, WrittenAction } from "@hl-replica/protocol";
import {
  type Backend,
  booksOf,
  type Control,
  type ControlResult,
  type EventReaders,
  type Listener,
} from "@hl-replica/rpc";
import type { Logger } from "pino";
import type { StoredChain } from "../chain/stored-chain.ts";
import { Controls } from "./controls.ts";
import { TEST_ACCOUNTS } from "./default-genesis.ts";
import { Duties } from "./duties.ts";
import type { Producer } from "./producer.ts";
import { explainUnknownSigner } from "./signing-hints.ts";

/** The devnet, as the API sees it. */
export class DevnetBackend implements Backend {
  readonly testAccounts = TEST_ACCOUNTS;
  readonly #chain: StoredChain;
  readonly #producer: Producer;
  readonly #log: Logger;
  readonly #listeners: Listener[] = [];
  /** Both belong to one state, and a revert replaces them with it. */
  #validator: { readonly controls: Controls; readonly duties: Duties };

  constructor(chain: StoredChain, producer: Producer, log: Logger) {
    this.#chain = chain;
    this.#producer = producer;
    this.#log = log;
    this.#validator = this.#newValidator();
    chain.pipeline.addReader((result) => this.#validator.duties.watch(result));
    chain.onNews = (news) => {
      for (const listener of this.#listeners) listener.onNews(this.#readers(), news);
    };
  }

  read<Answer>(query: (readers: EventReaders) => Answer | Promise<Answer>): Promise<Answer> {
    return this.#chain.pipeline.gate.read(() => query(this.#readers()));
  }

  listen(listener: Listener): void {
    this.#listeners.push(listener);
  }

  health(): Promise<object> {
    const { pipeline } = this.#chain;
    return pipeline.gate.read(() => ({ height: pipeline.head.height, appHash: pipeline.appHash }));
  }

  tick(): Promise<void> {
    return this.#validator.controls.tick(this.#validator.duties);
  }

  readonly submit = async (
    signed: SignedAction<Action>,
    written: WrittenAction,
  ): Promise<ActionResponse> => {
    const { res, signer } = await this.#producer.submit(signed);
    if (res.status === "err" && signerNamedIn(res.response)) {
      const hint = explainUnknownSigner(this.#chain.pipeline.state, signed, written);
      this.#log.warn({ signer, hint }, "unknown signer");
    }
    return res;
  };

  readonly control = async (request: Control): Promise<ControlResult> => {
    if (request.type !== "snapshot" && request.type !== "revert") {
      return this.#validator.controls.run(request);
    }
    const chain = this.#chain;
    return this.#producer.pauseFor(async () => {
      if (request.type === "revert") await chain.revert(request.id, () => this.#afterRevert());
      const saved = request.type === "snapshot" ? { id: await chain.save() } : {};
      return { height: chain.pipeline.head.height, ...saved };
    });
  };

  #afterRevert(): void {
    this.#validator = this.#newValidator();
    for (const listener of this.#listeners) listener.onRewind();
  }

  #newValidator(): { controls: Controls; duties: Duties } {
    const { state } = this.#chain.pipeline;
    return { controls: new Controls(state, this.#producer), duties: new Duties(state) };
  }

  #readers(): EventReaders {
    const {
      pipeline: { state, evm },
      history,
    } = this.#chain;
    return { state, evm, books: booksOf(state), history: history.reader };
  }
}
