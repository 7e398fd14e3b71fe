import type { Address, Micros, Wei } from "@hl-replica/protocol";
import type { Staking } from "../staking/staking.ts";

export interface Withdrawal {
  readonly user: Address;
  readonly destination: Address;
  /** Without the fee. */
  readonly usd: Micros;
  readonly fee: Micros;
  /** The action's nonce, in microseconds. */
  readonly nonce: number;
  isSigned: boolean;
}

export interface ValidatorSet {
  readonly epoch: number;
  readonly signers: readonly (readonly [Address, Wei])[];
}

/** HyperCore's record of the USDC bridge. The contract itself is on another chain. */
export class Bridge {
  /** The deposits that have been credited, by their place on the other chain. */
  readonly credited = new Set<string>();
  /** Debited, and not yet seen paid. By user and nonce. */
  readonly withdrawals = new Map<string, Withdrawal>();
  /** The set that the contract knows, and the newest that it does not. */
  validatorSet: ValidatorSet;
  update: (ValidatorSet & { isSigned: boolean }) | null = null;

  constructor(epoch: Staking["epoch"]) {
    this.validatorSet = setOf(epoch);
  }

  /** A signed update is on its way to the contract, and must arrive before another starts. */
  noteEpoch(epoch: Staking["epoch"]): void {
    if (this.update?.isSigned) return;
    const next = setOf(epoch);
    const isKnown = next.signers.join() === this.validatorSet.signers.join();
    this.update = isKnown ? null : { ...next, isSigned: false };
  }
}

function setOf({ number, powers }: Staking["epoch"]): ValidatorSet {
  const signers = [...powers].map(([{ profile }, power]) => [profile.signer, power] as const);
  return { epoch: number, signers: signers.sort(([a], [b]) => (a < b ? -1 : 1)) };
}

export function withdrawalKey({ user, nonce }: Pick<Withdrawal, "user" | "nonce">): string {
  return `${user} ${nonce}`;
}
