import { MICROS_PER_USD, type Micros, type Px, perpScale } from "@hl-replica/protocol";
import { Book } from "../book/book.ts";
import type { Listing, Tif } from "../book/order.ts";
import type { MarginTable } from "./margin-table.ts";
import type { Position } from "./position.ts";

export interface MarketTerms {
  readonly name: string;
  readonly szDecimals: number;
  readonly px: Px;
  readonly isDelisted: boolean;
}

export class Market implements Listing {
  readonly asset: number;
  readonly coin: string;
  readonly szDecimals: number;
  readonly pxDecimals: number;
  readonly table: MarginTable;
  readonly isDelisted: boolean;

  readonly book = new Book<Position>();
  /** The positions that are not flat. */
  readonly holders = new Set<Position>();
  oraclePx: Px;
  /** Changed only through `Perps.setMark`, which tells the accounts. */
  markPx: Px;
  /** The lowest mark since the holders' exposure was last checked. */
  auditedPx: Px;

  constructor(asset: number, terms: MarketTerms, table: MarginTable) {
    this.asset = asset;
    this.coin = terms.name;
    this.szDecimals = terms.szDecimals;
    this.pxDecimals = perpScale(terms.szDecimals).pxDecimals;
    this.table = table;
    this.isDelisted = terms.isDelisted;
    this.oraclePx = terms.px;
    this.markPx = terms.px;
    this.auditedPx = terms.px;
  }

  maxOrderValue(tif: Tif): Micros {
    const marketOrderCap = marketOrderCapUsd(this.table.maxLeverage) * MICROS_PER_USD;
    return tif === "FrontendMarket" ? marketOrderCap : 10 * marketOrderCap;
  }
}

function marketOrderCapUsd(maxLeverage: number): number {
  if (maxLeverage >= 25) return 30_000_000;
  if (maxLeverage >= 20) return 5_000_000;
  return maxLeverage >= 10 ? 2_000_000 : 500_000;
}
