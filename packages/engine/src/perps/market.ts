import { type Lots, MICROS_PER_USD, type Micros, type Px, perpScale } from "@hl-replica/protocol";
import { Book } from "../book/book.ts";
import type { Listing, Order, Tif } from "../book/order.ts";
import { PriceWatch } from "../ordered-index.ts";
import { DayStats } from "./day-stats.ts";
import type { FundingTerms } from "./funding/rate.ts";
import type { MarginTable } from "./margin/margin-table.ts";
import type { Position } from "./position.ts";
import { PriceFeed, type Pricing } from "./prices/price-feed.ts";

export type MarginMode = "normal" | "noCross" | "strictIsolated";

/** Each is infinite where the market has no such limit. */
export interface MarketLimits {
  /** Longs plus shorts, at the mark. */
  readonly openInterest: Micros;
  readonly openInterestPerMinute: Micros;
  /** How far through the oracle an order may be priced, as a fraction of it. */
  readonly oracleDistance: number;
}

export interface MarketTerms {
  readonly name: string;
  readonly szDecimals: number;
  readonly px: Px;
  readonly table: MarginTable;
  readonly marginMode: MarginMode;
  readonly pricing: Pricing;
  readonly funding: FundingTerms;
  readonly limits: MarketLimits;
  readonly isDelisted: boolean;
}

export class Market implements Listing {
  readonly asset: number;
  readonly coin: string;
  readonly szDecimals: number;
  readonly pxDecimals: number;
  readonly marginMode: MarginMode;
  readonly funding: FundingTerms;
  readonly limits: MarketLimits;
  table: MarginTable;
  isDelisted: boolean;

  readonly book = new Book<Position>();
  /** The orders that wait for a trigger or for their parent, by oid. */
  readonly waiting = new Map<number, Order<Position>>();
  readonly triggers = new PriceWatch<Order<Position>>();
  readonly trailingStops = new Set<Order<Position>>();

  /** The positions that are not flat. */
  readonly holders = new Set<Position>();
  /** The marks at which holders must be looked at again for liquidation. */
  readonly risks = new PriceWatch<Position>();
  /** Longs plus shorts. */
  openInterest: Lots = 0;
  /** The open interest before the first trade of the latest minute that had one. */
  minuteStart = { minute: 0, openInterest: 0 };

  oraclePx: Px;
  /** Changed only through `Perps.setMark`, which tells the accounts. */
  markPx: Px;
  /** The mark before the latest price update. */
  previousMarkPx: Px;
  /** The lowest mark since the holders' exposure was last checked. */
  auditedPx: Px;
  readonly feed: PriceFeed;
  readonly stats: DayStats;
  /** Of the running hour. */
  premiums = { sum: 0, count: 0 };

  constructor(asset: number, terms: MarketTerms) {
    this.asset = asset;
    this.coin = terms.name;
    this.szDecimals = terms.szDecimals;
    this.pxDecimals = perpScale(terms.szDecimals).pxDecimals;
    this.marginMode = terms.marginMode;
    this.funding = terms.funding;
    this.limits = terms.limits;
    this.table = terms.table;
    this.isDelisted = terms.isDelisted;
    this.oraclePx = terms.px;
    this.markPx = terms.px;
    this.previousMarkPx = terms.px;
    this.auditedPx = terms.px;
    this.feed = new PriceFeed(terms.pricing, terms.px);
    this.stats = new DayStats(terms.px);
  }

  get isAtOpenInterestCap(): boolean {
    return this.openInterest * this.markPx >= this.limits.openInterest;
  }

  orderWithOid(oid: number): Order<Position> | undefined {
    return this.book.withOid(oid) ?? this.waiting.get(oid);
  }

  maxOrderValue(tif: Tif): Micros {
    const marketOrderCap = marketOrderCapUsd(this.table.maxLeverage) * MICROS_PER_USD;
    return tif === "FrontendMarket" ? marketOrderCap : 10 * marketOrderCap;
  }
}

/** The value of the largest market order, by the lowest maximum leverage that it applies to. */
export const MARKET_ORDER_CAPS = [
  { leverage: 25, usd: 30_000_000 },
  { leverage: 20, usd: 5_000_000 },
  { leverage: 10, usd: 2_000_000 },
  { leverage: 1, usd: 500_000 },
] as const;

function marketOrderCapUsd(maxLeverage: number): number {
  for (const { leverage, usd } of MARKET_ORDER_CAPS) if (maxLeverage >= leverage) return usd;
  return 0;
}
