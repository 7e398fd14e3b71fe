import type { Address, Millis, Wei } from "@hl-replica/protocol";
import type { Accounts } from "../accounts/accounts.ts";
import { Roster } from "../layout/roster.ts";
import { Shelf } from "../layout/shelf.ts";
import { Table } from "../layout/table.ts";
import type { Token } from "../spot/token.ts";
import type { FeeTier } from "./schedule.ts";
import { feeHabits } from "./stored-account.ts";

/** Volume is kept in cents, floored for each fill, as on mainnet. */
export type Cents = number;
export const CENTS_PER_USD: Cents = 100;
export const TIER_DAYS = 14;

export interface DayVolume {
  /** Days since the Unix epoch. */
  readonly day: number;
  taker: Cents;
  maker: Cents;
}

/** Volume by UTC day, for today and the days that decide today's tier. */
export class DailyVolumes {
  days: DayVolume[] = [];

  on(day: number): Readonly<DayVolume> {
    return this.days.find((volume) => volume.day === day) ?? { day, taker: 0, maker: 0 };
  }

  /** The sums over the 14 whole days before `day`. */
  before(day: number): Omit<DayVolume, "day"> {
    const sums = { taker: 0, maker: 0 };
    for (const volume of this.days) {
      if (volume.day >= day || volume.day < day - TIER_DAYS) continue;
      sums.taker += volume.taker;
      sums.maker += volume.maker;
    }
    return sums;
  }

  add(day: number, amount: Cents, isTaker: boolean): void {
    let today = this.days.at(-1);
    if (today?.day !== day) {
      today = { day, taker: 0, maker: 0 };
      this.days = [...this.days.filter((volume) => volume.day >= day - TIER_DAYS), today];
    }
    if (isTaker) today.taker += amount;
    else today.maker += amount;
  }
}

/** A user's standing for one day. */
export interface Assessment {
  readonly day: number;
  readonly tier: FeeTier;
  /** Takes the place of the tier's maker rates. */
  readonly rebate: number | null;
  readonly stakingPercent: number;
}

export interface Referral {
  readonly referrer: FeeAccount;
  readonly joined: Millis;
  /** Since joining. */
  readonly byToken: Map<Token, { feesPaid: Wei; rewarded: Wei }>;
}

/** All that has ever accrued in one quote token, and how much of it has been paid out. */
export interface Rewards {
  asReferrer: Wei;
  asBuilder: Wei;
  claimed: Wei;
}

export function unclaimed({ asReferrer, asBuilder, claimed }: Rewards): Wei {
  return asReferrer + asBuilder - claimed;
}

export class FeeAccount {
  readonly user: Address;
  /** In the table of addresses; -1 in the blank account that a query gets for a stranger. */
  readonly id: number;
  readonly volumes = new DailyVolumes();
  totalVolume: Cents = 0;
  /** Made when first needed each day, so that the turn of the day visits nobody. */
  assessment: Assessment | null = null;

  referral: Referral | null = null;
  code: string | null = null;
  readonly referred: FeeAccount[] = [];
  /** The highest fee of each approved builder, in tenths of a basis point. */
  builders: Map<Address, number> | null = null;
  rewards: Map<Token, Rewards> | null = null;
  /** A sub-account has its master's tier. */
  master: FeeAccount | null = null;
  isMaster = false;

  constructor(user: Address, id: number) {
    this.user = user;
    this.id = id;
  }

  follow(master: FeeAccount): void {
    this.master = master;
    master.isMaster = true;
  }

  rewardsIn(token: Token): Rewards {
    this.rewards ??= new Map();
    const rewards = this.rewards.get(token) ?? { asReferrer: 0n, asBuilder: 0n, claimed: 0n };
    this.rewards.set(token, rewards);
    return rewards;
  }
}

export class Fees {
  readonly accounts: Roster<FeeAccount>;
  /** The records of the accounts that are asleep. */
  readonly shelf = new Shelf();
  /** By id: the day after that of the assessment in such a record, or 0 if it has none. */
  readonly assessedDays = new Table(1);
  readonly byCode = new Map<string, FeeAccount>();
  /** Every trade has one maker, so the maker volume here is the exchange's volume. */
  readonly exchange = new DailyVolumes();

  constructor(users: Accounts) {
    this.accounts = new Roster(users.addresses, feeHabits(users, this));
  }

  account(user: Address): FeeAccount {
    return this.accounts.obtain(user);
  }

  /** For a query, which must not create the account that it asks about. */
  peek(user: Address): FeeAccount {
    return this.accounts.get(user) ?? new FeeAccount(user, -1);
  }

  volumeOf(user: Address): Cents {
    return this.accounts.get(user)?.totalVolume ?? 0;
  }
}
