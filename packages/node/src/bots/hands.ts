import type { Key } from "@hl-replica/consensus";
import {
  type Action,
  type ActionResponse,
  type Chain,
  type Hex,
  InputError,
  readSubmittedAction,
} from "@hl-replica/protocol";
import type { Controls, RunControl } from "../devnet/controls.ts";
import type { Pipeline } from "../pipeline.ts";
import type { Sequencer } from "../sequencer.ts";
import { signAction } from "../signers/key.ts";

const SIGNATURE_CHAIN_ID = "0x66eee";

/** The node that the bots run in. */
export interface Host {
  readonly pipeline: Pipeline;
  readonly sequencer: Sequencer;
  /** A revert replaces them. */
  controls(): Controls;
}

interface UserSigned {
  readonly signatureChainId: Hex;
  readonly hyperliquidChain: Chain;
  readonly nonce: number;
}

/** A bot's action, a `/dev` control, or the validator's price action. */
export type Step =
  | { readonly by: Key; readonly action: Action | ((fields: UserSigned) => Action) }
  | { readonly control: RunControl }
  | { readonly prices: Action };

/** Steps that follow one another, under the name of what they are for. */
export interface Job {
  readonly name: string;
  readonly steps: readonly Step[];
}

/** Gets the bots' steps into blocks. They pass by the server, and so by its limits and faults. */
export class Hands {
  readonly #host: Host;
  readonly #lastNonces = new Map<Key, number>();

  constructor(host: Host) {
    this.#host = host;
  }

  /** Throws an `InputError` if the chain refuses it. */
  async take(step: Step): Promise<void> {
    if ("prices" in step) return this.#host.controls().submitPrices(step.prices);
    if ("control" in step) {
      const { passed } = await this.#host.controls().run(step.control);
      if (passed === false) throw new InputError("badShape", "The vote found no quorum.");
      return;
    }
    const { pipeline, sequencer } = this.#host;
    const { chain } = pipeline.state;
    const nonce = this.#nextNonce(step.by);
    const action = readSubmittedAction(
      typeof step.action === "function"
        ? step.action({ signatureChainId: SIGNATURE_CHAIN_ID, hyperliquidChain: chain, nonce })
        : step.action,
    );
    if (action.type === "unsupported") throw new InputError("badShape", action.detail);
    const { res } = await sequencer.submit(signAction(step.by, action, nonce, chain));
    const refusal = refusalIn(res);
    if (refusal !== null) throw new InputError("badShape", refusal);
  }

  #nextNonce(key: Key): number {
    const { pipeline, sequencer } = this.#host;
    const { accounts, clockLead } = pipeline.state;
    const last = Math.max(this.#lastNonces.get(key) ?? 0, accounts.nonces.highest(key.address));
    const nonce = Math.max(last + 1, sequencer.now - clockLead);
    this.#lastNonces.set(key, nonce);
    return nonce;
  }
}

/** A cancel that comes after the fill is none, and neither is an IOC that meets nothing. */
function refusalIn(res: ActionResponse): string | null {
  if (res.status === "err") return res.response;
  if (res.response.type !== "order") return null;
  for (const status of res.response.data.statuses) {
    if (typeof status !== "object" || !("error" in status)) continue;
    if (!status.error.startsWith("Order could not immediately match")) return status.error;
  }
  return null;
}
