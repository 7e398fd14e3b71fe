// A fee account as a record: in a snapshot, and on the shelf while its user is asleep.
import { type Address, DAY, decodeRecord, encodeRecord, floorDiv } from "@hl-replica/protocol";
import type { Accounts } from "../accounts/accounts.ts";
import type { Habits } from "../layout/roster.ts";
import { knownToken } from "../snapshot/references.ts";
import type { ExchangeState } from "../state.ts";
import {
  type Assessment,
  type Cents,
  type DayVolume,
  FeeAccount,
  type Fees,
  type Rewards,
} from "./fees.ts";

/** What is as in a new account is left out. */
export interface FeeAccountRecord {
  readonly user: Address;
  readonly totalVolume: Cents;
  dailyVolumes?: DayVolume[];
  /** Only today's. It stands for the day, although the stake behind it may have changed since. */
  assessment?: Assessment;
  code?: string;
  builders?: readonly { readonly builder: Address; readonly maxFee: number }[];
  rewards?: readonly ({ readonly token: number } & Rewards)[];
  master?: Address;
}

export function accountRecord(account: FeeAccount, today: number): FeeAccountRecord {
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

/** All but its ties to other accounts, which only loading makes: an account with ties never sleeps. */
export function restoreAccount(
  state: ExchangeState,
  account: FeeAccount,
  record: FeeAccountRecord,
): void {
  const { dailyVolumes, builders } = record;
  account.totalVolume = record.totalVolume;
  account.assessment = record.assessment ?? null;
  account.code = record.code ?? null;
  if (dailyVolumes) account.volumes.days = dailyVolumes;
  if (builders)
    account.builders = new Map(builders.map(({ builder, maxFee }) => [builder, maxFee]));
  for (const { token, ...earned } of record.rewards ?? []) {
    Object.assign(account.rewardsIn(knownToken(state, token)), earned);
  }
}

export function feeHabits(accounts: Accounts, { shelf, assessedDays }: Fees): Habits<FeeAccount> {
  return {
    wake(user, id) {
      const account = new FeeAccount(user, id);
      const stored = shelf.read(id);
      if (stored) restoreAccount(accounts.exchange, account, decodeRecord(stored));
      return account;
    },
    sleep(account) {
      const record = accountRecord(account, floorDiv(accounts.exchange.time, DAY));
      shelf.put(account.id, [encodeRecord(record)]);
      assessedDays.setInt(account.id, 0, record.assessment ? record.assessment.day + 1 : 0);
    },
    isHeld: ({ code, referral, referred, master, isMaster }) =>
      code !== null || referral !== null || referred.length > 0 || master !== null || isMaster,
  };
}
