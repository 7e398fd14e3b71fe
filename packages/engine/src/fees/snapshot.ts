import {
  type Address,
  DAY,
  decodeRecord,
  encodeRecord,
  floorDiv,
  type Millis,
  type Wei,
} from "@hl-replica/protocol";
import { keysOf } from "../layout/record-writer.ts";
import { shelvedRecords } from "../layout/shelved-records.ts";
import { knownToken } from "../snapshot/references.ts";
import type { PackedSection, Section } from "../snapshot/section.ts";
import type { Assessment, DayVolume, FeeAccount } from "./fees.ts";
import { accountRecord, type FeeAccountRecord, restoreAccount } from "./stored-account.ts";

const KEYS = keysOf("user", "totalVolume", "dailyVolumes", "assessment", "builders");

export const exchangeVolumes: Section<DayVolume> = {
  *save({ fees }) {
    for (const volume of fees.exchange.days) yield { ...volume };
  },
  load({ fees }, volume) {
    fees.exchange.days.push({ ...volume });
  },
};

export const accounts: PackedSection = {
  freeze({ fees, time }, freeze) {
    const today = floorDiv(time, DAY);
    const assessedDays = freeze(fees.assessedDays);
    return shelvedRecords<FeeAccount>(freeze, {
      roster: fees.accounts,
      shelf: fees.shelf,
      recordsOf: (account) => [accountRecord(account, today)],
      write(out, shelf, id) {
        const day = assessedDays.int(id, 0) - 1;
        const outdated = day >= 0 && day !== today && shelf.read(id);
        if (!outdated) return out.shelved(shelf, id);
        const { assessment: _, ...record } = decodeRecord<FeeAccountRecord>(outdated);
        out.raw(encodeRecord(record));
      },
    });
  },
  owner: KEYS.user,
  read(state, id, record) {
    const { fees } = state;
    fees.accounts.roll.addId(id);
    record.number(KEYS.totalVolume);
    record.skip(KEYS.dailyVolumes);
    if (record.has(KEYS.assessment)) {
      fees.assessedDays.setInt(id, 0, record.value<Assessment>(KEYS.assessment).day + 1);
    }
    record.skip(KEYS.builders);
    if (!record.hasMoreFields && !fees.accounts.ifAwake(id)) return record.shelve(fees.shelf, id);

    // What is left refers to tokens or to other accounts.
    const whole = record.whole<FeeAccountRecord>();
    const account = fees.accounts.withId(id);
    restoreAccount(state, account, whole);
    if (whole.code) fees.byCode.set(whole.code, account);
    if (whole.master) account.follow(fees.account(whole.master));
  },
};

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
    const referrers = fees.accounts.awakeWhere(({ referred }) => referred.length > 0);
    for (const { user: referrer, referred } of referrers) {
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
