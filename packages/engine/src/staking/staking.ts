import type { Address } from "@hl-replica/protocol";

export const HYPE_DECIMALS = 8;

/** HYPE in wei. */
export interface Stake {
  delegated: bigint;
  /** In the staking account but with no validator. Priority fees are paid from it. */
  undelegated: bigint;
}

/** Staking balances, as far as trading needs them. They come from the genesis. */
export class Staking {
  readonly stakes = new Map<Address, Stake>();
  burned = 0n;
}
