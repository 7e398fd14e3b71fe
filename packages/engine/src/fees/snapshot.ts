import { type Address, DAY, floorDiv, type Millis, type Wei } from "@hl-replica/protocol";
import { knownToken } from "../snapshot/references.ts";
import type { Section } from "../snapshot/section.ts";
import type { Assessment, Cents, DayVolume, FeeAccount, Rewards } from "./fees.ts";

export const exchangeVolumes: Section<DayVolume> = {
  *save({ fees }) {
    for (const volume of fees.exchange.days) yield { ...volume };
  },
  load({ fees }, volume) {
    fees.exchange.days.push({ ...volume });
  },
};

/** What is as in a new account is left out. */
interface FeeAccountRecord {
  readonly user: Address;
  readonly totalVolume: Cents;
  dailyVolumes?: readonly DayVolume[];
  /** Only today's. It stands for the day, although the stake behind it may have changed since. */
  assessment?: Assessment;
  code?: string;
  builders?: readonly { readonly builder: Address; readonly maxFee: number }[];
  rewards?: readonly ({ readonly token: number } & Rewards)[];
  master?: Address;
}

export const accounts: Section<FeeAccountRecord> = {
  *save({ fees, time }) {
    for (const account of fees.accounts.values()) yield accountRecord(account, floorDiv(time, DAY));
  },
  load(state, { user, dailyVolumes, code, builders, master, ...record }) {
    const { fees } = state;
    const account = fees.account(user);
    account.totalVolume = record.totalVolume;
    account.assessment = record.assessment ?? null;
    account.code = code ?? null;
    if (code) fees.byCode.set(code, account);
    if (dailyVolumes) account.volumes.days = dailyVolumes.map((volume) => ({ ...volume }));
    if (builders)
      account.builders = new Map(builders.map(({ builder, maxFee }) => [builder, maxFee]));
    if (master) account.master = fees.account(master);
    for (const { token, ...earned } of record.rewards ?? []) {
      Object.assign(account.rewardsIn(knownToken(state, token)), earned);
    }
  },
};

function accountRecord(account: FeeAccount, today: number): FeeAccountRecord {
  const { user, totalVolume, volumes, assessment, code, builders, rewards, master } = account;
  const record: FeeAccountRecord = { user, totalVolume };
  if (volumes.days.length > 0) record.dailyVolumes = volumes.days.map((volume) => ({ ...volume }));
  if (assessment?.day === today) record.assessment = assessment;
  if (code) record.code = code;
  if (builders) record.builders = [...builders].map(([builder, maxFee]) => ({ builder, maxFee }));
  if (rewards)
    record.rewards = [...rewards].map(([{ index }, earned]) => ({ token: index, ...earned }));
  if (master) record.master = master.user;
  return record;
}

interface ReferralRecord {
  readonly user: Address;
  readonly referrer: Address;
  readonly joined: Millis;
  readonly totals: readonly {
    readonly token: number;
    readonly feesPaid: Wei;
    readonly rewarded: Wei;
  }[];
}

/** By referrer, in the order of joining. */
export const referrals: Section<ReferralRecord> = {
  *save({ fees }) {
    for (const { user: referrer, referred } of fees.accounts.values()) {
      for (const { user, referral } of referred) {
        if (!referral) continue;
        const totals = [...referral.byToken].map(([{ index }, sums]) => ({
          token: index,
          ...sums,
        }));
        yield { user, referrer, joined: referral.joined, totals };
      }
    }
  },
  load(state, { user, joined, totals, ...record }) {
    const account = state.fees.account(user);
    const referrer = state.fees.account(record.referrer);
    const byToken = new Map(totals.map(({ token, ...sums }) => [knownToken(state, token), sums]));
    account.referral = { referrer, joined, byToken };
    referrer.referred.push(account);
  },
};
