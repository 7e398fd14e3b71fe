// One dex's funding, on the rows: it is the one step that visits every position.
import {
  type FundedMarket,
  FundingPayments,
  formatUnits,
  type Micros,
  mulDivTrunc,
} from "@hl-replica/protocol";
import { grossByAccount, receivableAt } from "../margin/exposure.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import {
  ACCOUNT,
  CASH,
  FUNDING_ALL_TIME,
  FUNDING_SINCE_CHANGE,
  FUNDING_SINCE_OPEN,
  IS_CROSS,
  ISOLATED_CASH,
  LOTS,
  USER,
} from "../rows.ts";
import { RATE_DECIMALS, RATE_SCALE } from "./rate.ts";

export interface MarketRate {
  readonly market: Market;
  readonly rate: number;
}

/** Null if no position has a rate to pay. */
export function payHolders(perps: Perps, rates: readonly MarketRate[]): FundingPayments | null {
  const due = rates.filter(({ market, rate }) => rate !== 0 && market.holders.size > 0);
  if (due.length === 0) return null;
  const payday = new Payday(
    perps,
    due.reduce((count, { market }) => count + market.holders.size, 0),
  );
  for (const { market, rate } of due) payday.payMarket(market, rate);
  return payday.finish();
}

class Payday {
  readonly #perps: Perps;
  readonly #gross: Float64Array;
  readonly #markets: FundedMarket[] = [];
  readonly #users: Int32Array;
  readonly #amounts: Float64Array;
  readonly #lots: Float64Array;
  #paidOut = 0n;
  #largest = { row: 0, user: 0, notional: -1 };

  constructor(perps: Perps, count: number) {
    this.#perps = perps;
    this.#gross = grossByAccount(perps);
    this.#users = new Int32Array(count);
    this.#amounts = new Float64Array(count);
    this.#lots = new Float64Array(count);
  }

  payMarket({ coin, szDecimals, oraclePx, holders }: Market, rate: number): void {
    const perps = this.#perps;
    const { accounts, positions } = perps.rows;
    const rows = holders.rows();
    const start = this.#markets.at(-1)?.end ?? 0;
    let paidOut = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at] ?? 0;
      const lots = positions.float(row, LOTS);
      const account = positions.int(row, ACCOUNT);
      const user = accounts.int(account, USER);
      const due = mulDivTrunc(-lots * oraclePx, rate, RATE_SCALE);
      const exposure = Math.abs(accounts.float(account, CASH)) + (this.#gross[account] ?? 0);
      const payment = receivableAt(perps, exposure, due);
      this.#addCash(row, user, payment);
      positions.addFloat(row, FUNDING_ALL_TIME, -payment);
      positions.addFloat(row, FUNDING_SINCE_OPEN, -payment);
      positions.addFloat(row, FUNDING_SINCE_CHANGE, -payment);

      if (Number.isSafeInteger(paidOut + due)) paidOut += due;
      else this.#paidOut += BigInt(due);
      const notional = Math.abs(lots) * oraclePx;
      if (notional >= this.#largest.notional) this.#noteLarge(row, user, notional);
      this.#users[start + at] = user;
      this.#amounts[start + at] = payment;
      this.#lots[start + at] = lots;
    }
    this.#paidOut += BigInt(paidOut);
    const end = start + rows.length;
    this.#markets.push({ coin, szDecimals, rate: formatUnits(rate, RATE_DECIMALS), start, end });
  }

  finish(): FundingPayments {
    // Payments are cut toward zero, so they do not cancel. No event shows who makes up the difference.
    this.#addCash(this.#largest.row, this.#largest.user, Number(-this.#paidOut));
    // The handles' totals hold isolated cash.
    this.#perps.markEpoch++;
    return new FundingPayments({
      markets: this.#markets,
      addresses: this.#perps.users.addresses,
      users: this.#users,
      amounts: this.#amounts,
      lots: this.#lots,
    });
  }

  /** Pays into whichever cash backs the position. */
  #addCash(row: number, user: number, amount: Micros): void {
    const perps = this.#perps;
    const { rows, users } = perps;
    const account = rows.positions.int(row, ACCOUNT);
    if (rows.positions.int(row, IS_CROSS)) {
      rows.addCash(perps, account, amount);
    } else {
      const before = rows.positions.float(row, ISOLATED_CASH);
      const growth =
        Math.abs(rows.positions.addFloat(row, ISOLATED_CASH, amount)) - Math.abs(before);
      this.#gross[account] = (this.#gross[account] ?? 0) + growth;
      perps.changed.add(account);
    }
    if (users.sharers.has(user)) users.unbalanced.add(user);
  }

  /** Of equals, the lowest address. Of one user's, the lowest asset, which came first. */
  #noteLarge(row: number, user: number, notional: Micros): void {
    const largest = this.#largest;
    const isLarger =
      notional > largest.notional || this.#perps.users.addresses.compare(user, largest.user) < 0;
    if (isLarger) this.#largest = { row, user, notional };
  }
}
