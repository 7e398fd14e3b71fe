import { type Address, DAY, floorDiv, timeText, timeToMillis } from "@hl-replica/protocol";
import { type DailyVolumes, type DayVolume, TIER_DAYS } from "../fees/fees.ts";
import { restIdleUsers } from "../sleep.ts";
import type { ExchangeState } from "../state.ts";
import { eachUser, type Job } from "./layout.ts";
import type { Part } from "./part.ts";

/** One dex's days. The sum of all that the file keeps stands for the user's lifetime volume. */
export function addVolumes({ fees, time }: ExchangeState, user: Address, days: Part): void {
  for (const [date, part] of days.entries()) {
    const cents = part.fields();
    const volume = { day: dayOf(date), taker: cents("c").uint(), maker: cents("a").uint() };
    const account = fees.account(user);
    account.totalVolume += volume.taker + volume.maker;
    if (volume.day < floorDiv(time, DAY) - TIER_DAYS) continue;
    addDay(account.volumes, volume);
    addDay(fees.exchange, volume);
  }
}

function addDay(volumes: DailyVolumes, volume: DayVolume): void {
  const same = volumes.days.find(({ day }) => day === volume.day);
  if (same) {
    same.taker += volume.taker;
    same.maker += volume.maker;
    return;
  }
  volumes.days = [...volumes.days, { ...volume }].sort((a, b) => a.day - b.day);
}

function dayOf(date: Part): number {
  const { data } = timeText.safeParse(`${date.text()}T00:00:00`);
  if (!data) throw date.fault("expected a date");
  return floorDiv(timeToMillis(data), DAY);
}

export function importFeeLinks({ file, state, ledger }: Job): void {
  const { fees } = state;
  const tracker = ledger.attempt("referrers", () => file.locus("ftr").fields());
  if (!tracker) return;

  eachUser(ledger, "referrers", tracker("referrer_states"), (user, record) => {
    const code = record("c").present?.text();
    const referrer = fees.account(user);
    if (code && fees.byCode.has(code)) throw record("c").fault("the code is taken");
    if (code) fees.byCode.set(code, referrer);
    referrer.code = code || null;
    ledger.count("referrers");
    eachUser(ledger, "referrals", record("s"), (referred) => {
      const account = fees.account(referred);
      if (account.referral) throw record("s").fault(`${referred} has another referrer`);
      account.referral = { referrer, joined: 0, byToken: new Map() };
      referrer.referred.push(account);
      ledger.count("referrals");
    });
  });

  eachUser(ledger, "builderApprovals", tracker("user_states"), (user, record) => {
    restIdleUsers(state);
    for (const [builder, maxFee] of record("m").entries()) {
      ledger.take("builderApprovals", () => {
        const approval = [builder.address(), maxFee.uint()] as const;
        const account = fees.account(user);
        account.builders = (account.builders ?? new Map()).set(...approval);
      });
    }
  });
}
