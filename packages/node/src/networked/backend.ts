import type { Key } from "@hl-replica/consensus";
import type { ExchangeState } from "@hl-replica/engine";
import { InputError } from "@hl-replica/protocol";
import type { Backend, ControlResult, Meter, Mode, Vitals } from "@hl-replica/rpc";
import type { Logger } from "pino";
import type { Bots } from "../bots/bots.ts";
import { ChainBackend } from "../chain/chain-backend.ts";
import type { StoredChain } from "../chain/stored-chain.ts";
import { Controls } from "../devnet/controls.ts";
import { devnetSecret } from "../devnet/validator.ts";
import { Voice } from "../devnet/voice.ts";
import type { Sequencer } from "../sequencer.ts";
import { keyFrom } from "../signers/key.ts";
import type { Standing } from "./standing.ts";

/** A node of a network, as the API sees it. */
export class NetworkBackend extends ChainBackend {
  readonly control: Backend["control"];
  readonly mode: Mode;
  /** They have a part in some controls. */
  bots: Bots | null = null;
  readonly #standing: Standing;

  constructor(
    chain: StoredChain,
    sequencer: Sequencer,
    controls: Controls | null,
    standing: Standing,
    log: Logger,
  ) {
    super(chain, sequencer, log);
    this.mode = standing.mode;
    this.#standing = standing;
    this.control =
      controls &&
      (async (request) => {
        if (request.type !== "snapshot" && request.type !== "revert") {
          const run = (): Promise<ControlResult> => controls.run(request);
          return this.bots ? this.bots.control(request, run) : run();
        }
        const cause = "what several validators have committed cannot be taken back";
        throw new InputError("unsupported", `${request.type} needs a single validator: ${cause}`);
      });
  }

  override vitals(): Vitals {
    const vitals = super.vitals();
    return { ...vitals, details: { ...this.#standing.describe(), ...vitals.details } };
  }

  override measure(meter: Meter): void {
    super.measure(meter);
    this.#standing.measure(meter);
  }
}

/** A devnet's validators can all derive each other's keys, so each of them can serve `/dev`. */
export function voicesOf(
  key: Key,
  state: ExchangeState,
  sequencer: Sequencer,
): { own: Voice; controls: Controls | null } {
  const keys: Key[] = [];
  for (const founder of state.staking.founders) {
    const derived = keyFrom(devnetSecret(keys.length));
    if (derived.address !== founder) break;
    keys.push(derived);
  }
  const lane = {
    index: keys.findIndex(({ address }) => address === key.address),
    count: keys.length,
  };
  const voices = keys.map((other) => new Voice(other, state, sequencer, lane));
  const [first, ...rest] = voices;
  const own = voices[lane.index];
  if (!own || !first) return { own: new Voice(key, state, sequencer), controls: null };
  return { own, controls: new Controls(state, sequencer, [first, ...rest]) };
}
