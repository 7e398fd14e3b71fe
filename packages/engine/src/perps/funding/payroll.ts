import {
  type FundedMarket,
  FundingPayments,
  formatUnits,
  type Lots,
  type Micros,
} from "@hl-replica/protocol";
import { bulkMemory } from "../../layout/bulk-memory.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import { RATE_DECIMALS } from "./rate.ts";

export interface MarketRate {
  readonly market: Market;
  readonly rate: number;
}

/** Takes an hour's payments in any order, and lists them by market, oldest position first. */
export class Payroll {
  readonly #perps: Perps;
  readonly #due: readonly MarketRate[];
  /** By a market's place. It has a line for each place among its holders, vacant ones too. */
  readonly #starts: Int32Array;
  readonly #users: Int32Array;
  readonly #amounts: Float64Array;
  readonly #lots: Float64Array;

  constructor(perps: Perps, due: readonly MarketRate[]) {
    this.#perps = perps;
    this.#due = due;
    this.#starts = new Int32Array(perps.markets.length);
    let lines = 0;
    for (const { market } of due) {
      this.#starts[market.place] = lines;
      lines += market.holders.end;
    }
    this.#users = new Int32Array(bulkMemory(Int32Array.BYTES_PER_ELEMENT * lines));
    this.#amounts = new Float64Array(bulkMemory(Float64Array.BYTES_PER_ELEMENT * lines));
    this.#lots = new Float64Array(bulkMemory(Float64Array.BYTES_PER_ELEMENT * lines));
  }

  enter(place: number, holder: number, user: number, amount: Micros, lots: Lots): void {
    const line = (this.#starts[place] ?? 0) + holder;
    this.#users[line] = user;
    this.#amounts[line] = amount;
    this.#lots[line] = lots;
  }

  close(): FundingPayments {
    const markets: FundedMarket[] = [];
    let end = 0;
    for (const { market, rate } of this.#due) {
      const { coin, szDecimals, place, holders } = market;
      const start = end;
      end = this.#closeUp(this.#starts[place] ?? 0, holders.end, start);
      markets.push({ coin, szDecimals, rate: formatUnits(rate, RATE_DECIMALS), start, end });
    }
    return new FundingPayments({
      markets,
      addresses: this.#perps.users.addresses,
      users: this.#users.subarray(0, end),
      amounts: this.#amounts.subarray(0, end),
      lots: this.#lots.subarray(0, end),
    });
  }

  /** Moves the lines that are not vacant to `target`, and gives their end. */
  #closeUp(start: number, count: number, target: number): number {
    const [users, amounts, lots] = [this.#users, this.#amounts, this.#lots];
    let to = target;
    for (let from = start; from < start + count; from++) {
      if (lots[from] === 0) continue;
      users[to] = users[from] ?? 0;
      amounts[to] = amounts[from] ?? 0;
      lots[to++] = lots[from] ?? 0;
    }
    return to;
  }
}
