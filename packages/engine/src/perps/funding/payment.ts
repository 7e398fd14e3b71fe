// One dex's funding, on the rows: it is the one step that visits every position.
import {
  type FundedMarket,
  FundingPayments,
  formatUnits,
  type Micros,
  mulDivTrunc,
  type Px,
} from "@hl-replica/protocol";
import { exposureOfRow, grossBound, HARD_LIMIT, receivableAt } from "../margin/exposure.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import {
  ACCOUNT,
  CASH,
  FUNDING_ALL_TIME,
  FUNDING_SINCE_CHANGE,
  IS_CROSS,
  ISOLATED_CASH,
  LOTS,
  RUN,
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
  /** Only an account that may be near its limit is measured. */
  #grossBound: Micros;
  #count = 0;
  readonly #markets: FundedMarket[] = [];
  readonly #users: Int32Array;
  readonly #amounts: Float64Array;
  readonly #lots: Float64Array;
  /** What was due in all is the sum of these two. */
  #paidOut = 0;
  #widePaidOut = 0n;
  #largest = { row: 0, user: 0, notional: -1 };

  constructor(perps: Perps, count: number) {
    this.#perps = perps;
    this.#grossBound = grossBound(perps);
    this.#users = new Int32Array(count);
    this.#amounts = new Float64Array(count);
    this.#lots = new Float64Array(count);
  }

  payMarket({ coin, szDecimals, oraclePx, holders }: Market, rate: number): void {
    const { accounts, positions } = this.#perps.rows;
    const rows = holders.rows();
    const start = this.#count;
    for (let at = 0; at < rows.length; at += RUN) {
      accounts.gather(positions.gather(rows.slice(at, at + RUN), ACCOUNT), USER);
      this.#payRun(rows.subarray(at, at + RUN), oraclePx, rate);
    }
    const end = this.#count;
    this.#markets.push({ coin, szDecimals, rate: formatUnits(rate, RATE_DECIMALS), start, end });
  }

  #payRun(rows: Int32Array, oraclePx: Px, rate: number): void {
    const perps = this.#perps;
    const { accounts, positions } = perps.rows;
    for (const row of rows) {
      const { floats, ints } = positions.writablePage(row);
      const at = positions.startOf(row);
      const lots = floats[at + LOTS] ?? 0;
      const account = ints[2 * at + ACCOUNT] ?? 0;
      const user = accounts.int(account, USER);
      const due = mulDivTrunc(-lots * oraclePx, rate, RATE_SCALE);
      const hasRoom =
        Math.abs(accounts.float(account, CASH)) + this.#grossBound + due <= HARD_LIMIT;
      const payment = hasRoom ? due : receivableAt(perps, exposureOfRow(perps, account), due);
      if (ints[2 * at + IS_CROSS]) perps.rows.addCash(perps, account, payment);
      else this.#addIsolatedCash(row, payment);
      if (perps.users.sharers.has(user)) perps.users.unbalanced.add(user);
      for (let column = FUNDING_ALL_TIME; column <= FUNDING_SINCE_CHANGE; column++) {
        floats[at + column] = (floats[at + column] ?? 0) - payment;
      }

      if (Number.isSafeInteger(this.#paidOut + due)) this.#paidOut += due;
      else this.#widePaidOut += BigInt(due);
      const notional = Math.abs(lots) * oraclePx;
      if (notional >= this.#largest.notional) this.#noteLarge(row, user, notional);
      this.#users[this.#count] = user;
      this.#amounts[this.#count] = payment;
      this.#lots[this.#count++] = lots;
    }
  }

  finish(): FundingPayments {
    // Payments are cut toward zero, so they do not cancel. No event shows who makes up the difference.
    const { rows } = this.#perps;
    const { row } = this.#largest;
    const missing = Number(-this.#widePaidOut - BigInt(this.#paidOut));
    if (rows.positions.int(row, IS_CROSS))
      rows.addCash(this.#perps, rows.positions.int(row, ACCOUNT), missing);
    else this.#addIsolatedCash(row, missing);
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

  #addIsolatedCash(row: number, amount: Micros): void {
    const { rows, changed } = this.#perps;
    rows.positions.addFloat(row, ISOLATED_CASH, amount);
    changed.add(rows.positions.int(row, ACCOUNT));
    this.#grossBound += Math.abs(amount);
  }

  /** Of equals, the lowest address. Of one user's, the lowest asset, which came first. */
  #noteLarge(row: number, user: number, notional: Micros): void {
    const largest = this.#largest;
    const isLarger =
      notional > largest.notional || this.#perps.users.addresses.compare(user, largest.user) < 0;
    if (isLarger) this.#largest = { row, user, notional };
  }
}
