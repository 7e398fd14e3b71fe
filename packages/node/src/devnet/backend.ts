import type { Control, ControlResult } from "@hl-replica/rpc";
import type { Logger } from "pino";
import type { Bots } from "../bots/bots.ts";
import { ChainBackend } from "../chain/chain-backend.ts";
import type { StoredChain } from "../chain/stored-chain.ts";
import { Controls } from "./controls.ts";
import { Duties } from "./duties.ts";
import type { Producer } from "./producer.ts";
import { VALIDATOR_KEY } from "./validator.ts";
import { Voice } from "./voice.ts";

/** The devnet, as the API sees it. */
export class DevnetBackend extends ChainBackend {
  readonly mode = "devnet";
  /** They have a part in some controls. */
  bots: Bots | null = null;
  readonly #producer: Producer;
  /** Both belong to one state, and a revert replaces them with it. */
  #validator: { readonly controls: Controls; readonly duties: Duties };

  constructor(chain: StoredChain, producer: Producer, log: Logger) {
    super(chain, producer, log);
    this.#producer = producer;
    this.#validator = this.#newValidator();
    chain.pipeline.addReader((result) => this.#validator.duties.watch(result));
  }

  tick(): Promise<void> {
    return this.#validator.controls.tick(this.#validator.duties);
  }

  get controls(): Controls {
    return this.#validator.controls;
  }

  readonly control = (request: Control): Promise<ControlResult> => {
    const run = (): Promise<ControlResult> => this.#carryOut(request);
    return this.bots ? this.bots.control(request, run) : run();
  };

  async #carryOut(request: Control): Promise<ControlResult> {
    if (request.type !== "snapshot" && request.type !== "revert") {
      return this.#validator.controls.run(request);
    }
    const { chain } = this;
    return this.#producer.pauseFor(async () => {
      if (request.type === "revert") await chain.revert(request.id, () => this.#afterRevert());
      const saved = request.type === "snapshot" ? { id: await chain.save() } : {};
      return { height: chain.pipeline.head.height, ...saved };
    });
  }

  #afterRevert(): void {
    this.#validator = this.#newValidator();
    for (const listener of this.listeners) listener.onRewind();
  }

  #newValidator(): { controls: Controls; duties: Duties } {
    const { state } = this.chain.pipeline;
    const voice = new Voice(VALIDATOR_KEY, state, this.#producer);
    const controls = new Controls(state, this.#producer, [voice]);
    return { controls, duties: new Duties(state, VALIDATOR_KEY) };
  }
}
