// One dex's funding, on the rows: it is the one step that visits every position. What an account
// gets depends on no other, so they are paid as they lie in memory. The event lists them by market.
import { type FundingPayments, type Micros, mulDivTrunc } from "@hl-replica/protocol";
import { invariant } from "../../invariant.ts";
import { exposureOfRow, HARD_LIMIT, ordersBound, receivableAt } from "../margin/exposure.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import {
  ACCOUNT,
  CASH,
  FIRST_POSITION,
  FUNDING_ALL_TIME,
  FUNDING_SINCE_CHANGE,
  HOLDER,
  IS_CROSS,
  ISOLATED_CASH,
  LOTS,
  MARKET,
  NEXT_POSITION,
  USER,
} from "../rows.ts";
import { type MarketRate, Payroll } from "./payroll.ts";
import { RATE_SCALE } from "./rate.ts";

/** Null if no position has a rate to pay. */
export function payHolders(perps: Perps, rates: readonly MarketRate[]): FundingPayments | null {
  const due = rates.filter(({ market, rate }) => rate !== 0 && market.holders.size > 0);
  if (due.length === 0) return null;
  const payday = new Payday(perps, due);
  for (const run of perps.rows.holdingAccounts(perps)) payday.payRun(run);
  return payday.finish();
}

class Payday {
  readonly #perps: Perps;
  readonly #payroll: Payroll;
  /** By a market's place. */
  readonly #rates: Float64Array;
  readonly #ordersBound: Micros;
  /** What was due in all is the sum of these two. */
  #paidOut = 0;
  #widePaidOut = 0n;
  #largest = { row: 0, user: 0, notional: -1 };

  constructor(perps: Perps, due: readonly MarketRate[]) {
    this.#perps = perps;
    this.#payroll = new Payroll(perps, due);
    this.#rates = new Float64Array(perps.markets.length);
    for (const { market, rate } of due) this.#rates[market.place] = rate;
    this.#ordersBound = ordersBound(perps);
  }

  payRun(accounts: Int32Array): void {
    for (const account of accounts) this.#pay(account);
  }

  finish(): FundingPayments {
    const perps = this.#perps;
    // Payments are cut toward zero, so they do not cancel. No event shows who makes up the difference.
    const missing = Number(-this.#widePaidOut - BigInt(this.#paidOut));
    const { positions } = perps.rows;
    const { row } = this.#largest;
    if (positions.int(row, IS_CROSS))
      perps.rows.addCash(perps, positions.int(row, ACCOUNT), missing);
    else positions.addFloat(row, ISOLATED_CASH, missing);
    // The handles' totals hold isolated cash.
    perps.markEpoch++;

    const payments = this.#payroll.close();
    // In the order of the event: whoever comes first has the first claim on a lending reserve.
    const { sharers, unbalanced } = perps.users;
    const { users } = payments.columns;
    for (let at = 0; at < users.length; at++) {
      const user = users[at] ?? 0;
      if (sharers.has(user)) unbalanced.add(user);
    }
    return payments;
  }

  #pay(account: number): void {
    const perps = this.#perps;
    const { accounts, positions } = perps.rows;
    const user = accounts.int(account, USER);
    let room = this.#leastRoom(account);
    for (let next = accounts.int(account, FIRST_POSITION); next !== 0; ) {
      const row = next;
      const { floats, ints } = positions.writablePage(row);
      const at = positions.startOf(row);
      next = ints[2 * at + NEXT_POSITION] ?? 0;
      const place = ints[2 * at + MARKET] ?? 0;
      const lots = floats[at + LOTS] ?? 0;
      const rate = this.#rates[place] ?? 0;
      if (lots === 0 || rate === 0) continue;

      const { oraclePx } = this.#marketAt(place);
      const due = mulDivTrunc(-lots * oraclePx, rate, RATE_SCALE);
      room -= Math.abs(due);
      const payment = room >= 0 ? due : receivableAt(perps, exposureOfRow(perps, account), due);
      if (ints[2 * at + IS_CROSS]) {
        perps.rows.addCash(perps, account, payment);
      } else {
        floats[at + ISOLATED_CASH] = (floats[at + ISOLATED_CASH] ?? 0) + payment;
        perps.changed.add(account);
      }
      for (let column = FUNDING_ALL_TIME; column <= FUNDING_SINCE_CHANGE; column++) {
        floats[at + column] = (floats[at + column] ?? 0) - payment;
      }

      if (Number.isSafeInteger(this.#paidOut + due)) this.#paidOut += due;
      else this.#widePaidOut += BigInt(due);
      const notional = Math.abs(lots) * oraclePx;
      if (notional >= this.#largest.notional) this.#noteLarge(row, user, notional);
      this.#payroll.enter(place, ints[2 * at + HOLDER] ?? 0, user, payment, lots);
    }
  }

  /** A lower bound on what the account can receive, so only one near its limit need be measured. */
  #leastRoom(account: number): Micros {
    const { accounts, positions } = this.#perps.rows;
    let room = HARD_LIMIT - this.#ordersBound - Math.abs(accounts.float(account, CASH));
    for (let row = accounts.int(account, FIRST_POSITION); row !== 0; ) {
      const { floats, ints } = positions.page(row);
      const at = positions.startOf(row);
      const { markPx } = this.#marketAt(ints[2 * at + MARKET] ?? 0);
      room -= Math.abs(floats[at + LOTS] ?? 0) * markPx + Math.abs(floats[at + ISOLATED_CASH] ?? 0);
      row = ints[2 * at + NEXT_POSITION] ?? 0;
    }
    return room;
  }

  #marketAt(place: number): Market {
    const market = this.#perps.markets[place];
    invariant(market, "a position is in a market");
    return market;
  }

  /** Of equals, the lowest address. Of one user's, the lowest asset, which came first. */
  #noteLarge(row: number, user: number, notional: Micros): void {
    const largest = this.#largest;
    const isLarger =
      notional > largest.notional || this.#perps.users.addresses.compare(user, largest.user) < 0;
    if (isLarger) this.#largest = { row, user, notional };
  }
}
