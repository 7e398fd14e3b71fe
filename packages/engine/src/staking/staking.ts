import { type Address, least, type Millis, sumWei, type Wei } from "@hl-replica/protocol";
import { OrderedIndex } from "../ordered-index.ts";

export const HYPE_DECIMALS = 8;
export const WEI_PER_HYPE: Wei = 100_000_000n;
export const MIN_SELF_DELEGATION: Wei = 10_000n * WEI_PER_HYPE;

export interface Delegation {
  readonly stake: Stake;
  readonly validator: Validator;
  wei: Wei;
  lockedUntil: Millis;
  /** The least that it has been in this epoch, which is what earns. */
  earning: Wei;
  /** Earned since the last daily payment, before commission. */
  owed: Wei;
}

export interface Unstaking {
  readonly stake: Stake;
  readonly wei: Wei;
}

/** One user's staking account. */
export class Stake {
  readonly user: Address;
  delegated: Wei = 0n;
  /** With no validator. Priority fees are paid from it. */
  undelegated: Wei = 0n;
  readonly delegations = new Map<Validator, Delegation>();
  readonly unstaking = new Set<Unstaking>();
  /** What must stay delegated for each role: while it is held, and in any case until a time. */
  readonly commitments = new Map<string, { wei: Wei; until: Millis; isHeld: boolean }>();

  constructor(user: Address) {
    this.user = user;
  }
}

export interface ValidatorProfile {
  signer: Address;
  name: string;
  description: string;
  nodeIp: string | null;
  commissionBps: number;
  takesDelegations: boolean;
}

export class Validator {
  readonly address: Address;
  readonly profile: ValidatorProfile;
  /** When its self-delegation reached the minimum. Until then, when it registered. */
  bondedSince: Millis;
  stake: Wei = 0n;
  readonly delegations = new Map<Stake, Delegation>();
  /** For good, once its self-delegation has fallen below the minimum. */
  isUndelegateOnly = false;
  isJailed = false;
  unjailableAfter: Millis = 0;
  /** What one wei has earned since that was last booked to the delegations. */
  yieldPerWei = 0;
  /** As a factor. */
  riskFreeRate: number | null = null;
  blocksThisEpoch = 0;
  /** The minutes of each of the last 30 days that it was in the active set, and not jailed. */
  readonly uptime = new Map<number, { minutes: number; upMinutes: number }>();

  constructor(address: Address, profile: ValidatorProfile, registered: Millis) {
    this.address = address;
    this.profile = profile;
    this.bondedSince = registered;
  }
}

export interface StakingTerms {
  /** An epoch ends at each multiple of either. */
  readonly epochRounds: number;
  readonly epochDuration: Millis;
  readonly maxActive: number;
}

export type Link =
  | { readonly type: "requested" | "tradingUser"; readonly stakingUser: Address }
  | { readonly type: "stakingUser"; readonly tradingUser: Address };

export class Staking {
  readonly terms: StakingTerms;
  readonly stakes = new Map<Address, Stake>();
  readonly validators = new Map<Address, Validator>();
  readonly bySigner = new Map<Address, Validator>();
  /** The validators of the genesis. They need no self-delegation, and may sign devnet controls. */
  readonly founders: ReadonlySet<Address>;
  /** The active set, and each one's stake as the epoch began. */
  epoch = { number: 0, powers: new Map<Validator, Wei>() };
  /** What rewards are paid from. */
  reserve: Wei = 0n;
  readonly unstakingQueue = new OrderedIndex<Unstaking>();
  readonly links = new Map<Address, Link>();
  /** The disabled trading users, by the time at which their funds pass to their staking user. */
  readonly forfeits = new OrderedIndex<Address>();

  constructor(terms: StakingTerms, founders: readonly Address[]) {
    this.terms = terms;
    this.founders = new Set(founders);
  }

  /** The active validators that are not jailed, with their power. */
  get voters(): [Validator, Wei][] {
    return [...this.epoch.powers].filter(([{ isJailed }]) => !isJailed);
  }

  get totalDelegated(): Wei {
    return sumWei(this.validators.values(), ({ stake }) => stake);
  }

  stake(user: Address): Stake {
    const stake = this.stakes.get(user) ?? new Stake(user);
    this.stakes.set(user, stake);
    return stake;
  }

  /** For a query, which must not create the account that it asks about. */
  peek(user: Address): Stake {
    return this.stakes.get(user) ?? new Stake(user);
  }

  /** The stake behind the user's fee discount. A link moves it to the trading user. */
  countedFor(user: Address): Wei {
    const link = this.links.get(user);
    if (link?.type === "stakingUser") return 0n;
    return this.stakes.get(link?.type === "tradingUser" ? link.stakingUser : user)?.delegated ?? 0n;
  }

  addValidator(validator: Validator): void {
    this.validators.set(validator.address, validator);
    this.bySigner.set(validator.profile.signer, validator);
  }

  /** The validator that this key may vote for now. */
  votingWith(signer: Address): Validator | undefined {
    const validator = this.bySigner.get(signer);
    return validator && !validator.isJailed && this.epoch.powers.has(validator)
      ? validator
      : undefined;
  }

  /** Whether it is the address or the signer of a validator in the active set, jailed or not. */
  isActiveKey(key: Address): boolean {
    const owners = [this.validators.get(key), this.bySigner.get(key)];
    return owners.some((validator) => validator && this.epoch.powers.has(validator));
  }

  /** More than two thirds of the active set's power. Jailed stake counts in the total only. */
  isQuorum(validators: ReadonlySet<Validator>): boolean {
    const given = sumWei(this.voters, ([validator, power]) =>
      validators.has(validator) ? power : 0n,
    );
    return 3n * given > 2n * sumWei(this.epoch.powers, ([, power]) => power);
  }

  hasSelfDelegation(validator: Validator): boolean {
    const own = this.stakes.get(validator.address)?.delegations.get(validator)?.wei ?? 0n;
    return own >= MIN_SELF_DELEGATION || this.founders.has(validator.address);
  }

  /** Changes a delegation, but not the balance that the change comes from or goes to. */
  changeDelegation(stake: Stake, validator: Validator, wei: Wei): Delegation {
    const fresh = { stake, validator, wei: 0n, lockedUntil: 0, earning: 0n, owed: 0n };
    const delegation = stake.delegations.get(validator) ?? fresh;
    stake.delegations.set(validator, delegation);
    validator.delegations.set(stake, delegation);
    delegation.wei += wei;
    delegation.earning = least(delegation.earning, delegation.wei);
    stake.delegated += wei;
    validator.stake += wei;
    return delegation;
  }
}
