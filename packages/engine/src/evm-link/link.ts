import { type Address, type Hex, MIN_BASE_FEE, type SystemAction } from "@hl-replica/protocol";
import { OrderedIndex } from "../ordered-index.ts";

/** An action that comes from HyperEVM. */
export interface Sent<Action = SystemAction> {
  readonly user: Address;
  readonly nonce: number;
  readonly evmTxHash: Hex;
  readonly action: Action;
}

/** What Core keeps of HyperEVM. */
export class EvmLink {
  /** Of the next small block. Transfers to the EVM pay for their gas at this price. */
  nextBaseFee = MIN_BASE_FEE;
  /** Counts the deposits and actions that have come from the EVM. */
  nextNonce = 0;
  /** By the time at which each runs. */
  readonly delayed = new OrderedIndex<Sent>();
}
