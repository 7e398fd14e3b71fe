import type { ActionResult, Address, Millis, SignedAction } from "@hl-replica/protocol";

export interface Receipt extends ActionResult {
  readonly height: number;
  readonly signer: Address | null;
}

/** What gets an action into a block: a devnet's producer, or a network's validators. */
export interface Sequencer {
  /** The time of a block made now. */
  readonly now: Millis;
  /** Resolves once every reader, the block log included, has taken the action's block. */
  submit(signed: SignedAction): Promise<Receipt>;
  /** Resolves with the height once the chain has reached this moment. */
  mine(): Promise<number>;
}
