import type { Key } from "@hl-replica/consensus";
import type { ExchangeState } from "@hl-replica/engine";
import { type Action, InputError, readSubmittedAction } from "@hl-replica/protocol";
import type { Receipt, Sequencer } from "../sequencer.ts";
import { signAction } from "../signers/key.ts";

/** Where several processes sign with one key, each takes its own share of the nonces. */
export interface Lane {
  readonly index: number;
  readonly count: number;
}

/** Sends actions in a validator's name. */
export class Voice {
  readonly key: Key;
  readonly #state: ExchangeState;
  readonly #sequencer: Sequencer;
  readonly #lane: Lane;
  #lastNonce = 0;

  constructor(
    key: Key,
    state: ExchangeState,
    sequencer: Sequencer,
    lane: Lane = { index: 0, count: 1 },
  ) {
    this.key = key;
    this.#state = state;
    this.#sequencer = sequencer;
    this.#lane = lane;
  }

  /** It signs the canonical form, which is what a replay and other nodes will hash. */
  async send(given: Action): Promise<Receipt> {
    const action = readSubmittedAction(given);
    if (action.type === "unsupported") throw new InputError("badShape", action.detail);
    return this.#sequencer.submit(
      signAction(this.key, action, this.nextNonce(), this.#state.chain),
    );
  }

  nextNonce(): number {
    const { index, count } = this.#lane;
    const used = this.#state.accounts.validatorNonces.highest(this.key.address);
    const least = Math.max(this.#lastNonce + 1, used + 1, this.#sequencer.now);
    this.#lastNonce = Math.ceil((least - index) / count) * count + index;
    return this.#lastNonce;
  }
}
