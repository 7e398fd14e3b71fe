import { formatUnits, formatUsd } from "../amounts/decimal.ts";
import type { AddressTable } from "../ids/address-table.ts";
import type { Address } from "../ids/hex.ts";

export interface FundingDelta {
  user: Address;
  coin: string;
  /** Negative if the user paid. */
  funding_amount: string;
  szi: string;
  funding_rate: string;
}

/** One market's payments, which are the rows from `start` up to but not including `end`. */
export interface FundedMarket {
  readonly coin: string;
  readonly szDecimals: number;
  /** As it is printed. */
  readonly rate: string;
  readonly start: number;
  readonly end: number;
}

export interface FundingColumns {
  /** In the order of their rows. None is empty, and none has a user twice. */
  readonly markets: readonly FundedMarket[];
  /** Later blocks add to it, but change no id. */
  readonly addresses: Pick<AddressTable, "size" | "idOf" | "addressOf" | "writeAscii" | "compare">;
  /** Ids in `addresses`. */
  readonly users: Int32Array;
  /** In micros, and negative if the user paid. */
  readonly amounts: Float64Array;
  /** Negative when short. */
  readonly lots: Float64Array;
}

/**
 * One dex's funding of one hour, a row for each position. As records, mainnet's would take a
 * gigabyte. Nothing changes the columns later, so a reader may go through them at its own pace.
 */
export class FundingPayments implements Iterable<FundingDelta> {
  readonly columns: FundingColumns;

  constructor(columns: FundingColumns) {
    this.columns = columns;
  }

  get length(): number {
    return this.columns.users.length;
  }

  /** The record of a row, which must be one of this market's. */
  deltaAt({ coin, szDecimals, rate }: FundedMarket, row: number): FundingDelta {
    const { addresses, users, amounts, lots } = this.columns;
    return {
      user: addresses.addressOf(users[row] ?? 0),
      coin,
      funding_amount: formatUsd(amounts[row] ?? 0),
      szi: formatUnits(lots[row] ?? 0, szDecimals),
      funding_rate: rate,
    };
  }

  *[Symbol.iterator](): Generator<FundingDelta> {
    for (const market of this.columns.markets) {
      for (let row = market.start; row < market.end; row++) yield this.deltaAt(market, row);
    }
  }

  toJSON(): FundingDelta[] {
    return [...this];
  }
}
