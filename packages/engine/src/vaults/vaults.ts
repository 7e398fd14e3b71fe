import { type Address, DAY, type Micros, type Millis } from "@hl-replica/protocol";
import type { PerpAccount } from "../perps/account.ts";

/** So many that rounding a share never costs a micro. */
const SHARES_PER_MICRO = 1_000_000_000_000n;
/** With fewer than this, all shares are split before any is issued. */
const MIN_SHARES_PER_MICRO = 1_000_000n;
/** The least part of a vault that its leader must own is one in this many. */
const LEADER_ONE_IN = 20n;

export interface Follower {
  shares: bigint;
  /** What the shares were bought for. */
  basis: Micros;
  /** The profit that has been taken out. */
  realized: Micros;
  readonly joined: Millis;
  lockedUntil: Millis;
}

export interface VaultTerms {
  readonly leader: Address;
  readonly name: string;
  readonly description: string;
  readonly created: Millis;
  readonly isProtocol: boolean;
}

/** A main-dex account that its leader trades, and that its depositors own shares of. */
export class Vault {
  readonly address: Address;
  readonly account: PerpAccount;
  readonly terms: VaultTerms;
  readonly leader: Address;
  /** A child has no depositors. Its value is its parent's. */
  parent: Vault | null = null;
  readonly children: Vault[] = [];
  allowsDeposits = true;
  alwaysCloseOnWithdraw = false;
  isClosed = false;

  shares = 0n;
  readonly followers = new Map<Address, Follower>();

  constructor(account: PerpAccount, terms: VaultTerms) {
    this.address = account.user;
    this.account = account;
    this.terms = terms;
    this.leader = terms.leader;
  }

  get accounts(): PerpAccount[] {
    return [this.account, ...this.children.map(({ account }) => account)];
  }

  get equity(): Micros {
    return Math.max(
      0,
      this.accounts.reduce((sum, { wholeValue }) => sum + wholeValue, 0),
    );
  }

  get withdrawable(): Micros {
    return this.accounts.reduce((sum, { withdrawable }) => sum + withdrawable, 0);
  }

  get lockUp(): Millis {
    return this.terms.isProtocol ? 4 * DAY : DAY;
  }

  /** The leader's percentage of a depositor's profit. */
  get commissionPercent(): number {
    return this.terms.isProtocol ? 0 : 10;
  }

  sharesOf(user: Address): bigint {
    return this.followers.get(user)?.shares ?? 0n;
  }

  worthOf(shares: bigint): Micros {
    return this.shares === 0n ? 0 : Number((shares * BigInt(this.equity)) / this.shares);
  }

  /** Of a vault that has a value. Rounded down. */
  sharesFor(amount: Micros): bigint {
    if (this.shares === 0n) return BigInt(amount) * SHARES_PER_MICRO;
    return (BigInt(amount) * this.shares) / BigInt(this.equity);
  }

  /** Whether the leader would own enough after redeeming this many shares. */
  leaderMayRedeem(shares: bigint): boolean {
    const left = this.sharesOf(this.leader) - shares;
    return this.terms.isProtocol || left * LEADER_ONE_IN >= this.shares - shares;
  }

  /** Whether the leader would own enough after someone else's deposit. */
  hasRoomFor(amount: Micros): boolean {
    if (this.terms.isProtocol) return true;
    const own = this.sharesOf(this.leader);
    const equity = BigInt(this.equity);
    return own > 0n && own * equity * LEADER_ONE_IN >= this.shares * (equity + BigInt(amount));
  }

  /** Gifts to a nearly empty vault can make one share worth more than the next deposit. */
  splitDearShares(): void {
    while (this.shares > 0n && this.shares < BigInt(this.equity) * MIN_SHARES_PER_MICRO) {
      this.shares *= SHARES_PER_MICRO;
      for (const follower of this.followers.values()) follower.shares *= SHARES_PER_MICRO;
    }
  }
}

export class Vaults {
  readonly byAddress = new Map<Address, Vault>();
  readonly names = new Set<string>();
  /** The vaults that each user has shares of. */
  readonly followed = new Map<Address, Set<Vault>>();
  protocol: Vault | null = null;
  protocolFeePercent = 0;

  add(vault: Vault): Vault {
    this.byAddress.set(vault.address, vault);
    this.names.add(vault.terms.name);
    return vault;
  }

  /** Must precede the payment, which changes the price of a share. */
  issue(vault: Vault, user: Address, amount: Micros, now: Millis): void {
    vault.splitDearShares();
    const shares = vault.sharesFor(amount);
    const fresh = { shares: 0n, basis: 0, realized: 0, joined: now, lockedUntil: 0 };
    const follower = vault.followers.get(user) ?? fresh;
    follower.shares += shares;
    follower.basis += amount;
    follower.lockedUntil = now + vault.lockUp;
    vault.shares += shares;
    vault.followers.set(user, follower);
    this.followed.set(user, (this.followed.get(user) ?? new Set<Vault>()).add(vault));
  }

  /** Gives the part of the basis that leaves with the shares. */
  redeem(vault: Vault, user: Address, shares: bigint): Micros {
    const follower = vault.followers.get(user);
    if (!follower) return 0;
    const isAll = shares === follower.shares;
    const basis = isAll
      ? follower.basis
      : Number((BigInt(follower.basis) * shares) / follower.shares);
    follower.shares -= shares;
    follower.basis -= basis;
    vault.shares -= shares;
    if (isAll) {
      vault.followers.delete(user);
      this.followed.get(user)?.delete(vault);
    }
    return basis;
  }
}
