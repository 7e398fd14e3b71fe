import {
  type Address,
  type Lots,
  type Micros,
  type Px,
  perpScale,
  pow10,
} from "@hl-replica/protocol";
import { Book } from "../book/book.ts";
import type { Tif } from "../book/order.ts";
import { type Tariff, tariffOf } from "../fees/tariff.ts";
import { firstAssetOf } from "../markets.ts";
import { TradedMarket } from "../orders/traded-market.ts";
import type { FundingTerms } from "./funding/rate.ts";
import { Holders } from "./holders.ts";
import { Watches } from "./liquidation/watches.ts";
import type { MarginTable } from "./margin/margin-table.ts";
import type { Perps } from "./perps.ts";
import type { Position } from "./position.ts";
import { PriceFeed, type Pricing } from "./prices/price-feed.ts";
import { ACCOUNT, LOTS, MARKET } from "./rows.ts";

const MAX_DEFAULT_LEVERAGE = 20;

export type MarginMode = "normal" | "noCross" | "strictIsolated";

/** Each is infinite where the market has no such limit. */
export interface MarketLimits {
  /** Longs plus shorts, at the mark. */
  openInterest: Micros;
  readonly openInterestPerMinute: Micros;
  /** How far through the oracle an order may be priced, as a fraction of it. */
  readonly oracleDistance: number;
}

export const NO_LIMIT = Number.POSITIVE_INFINITY;
/** To be copied, since a deployer can change a market's cap. */
export const NO_LIMITS: Readonly<MarketLimits> = {
  openInterest: NO_LIMIT,
  openInterestPerMinute: NO_LIMIT,
  oracleDistance: NO_LIMIT,
};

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

/** A perp. Its mark changes only through `Perps.setMark`, which tells the accounts. */
export class Market extends TradedMarket {
  readonly kind = "perp";
  readonly dex: Perps;
  /** Among the markets of its dex. */
  readonly place: number;
  readonly book = new Book<Position>();
  readonly funding: FundingTerms;
  readonly limits: MarketLimits;
  marginMode: MarginMode;
  table: MarginTable;
  /** Its positions have been settled. A HIP-3 deployer can list it again. */
  isDelisted: boolean;
  /** A deployer cannot lift such a halt. */
  isHaltedByVote = false;
  tariff: Tariff = tariffOf({});

  readonly holders: Holders = new Holders(this);
  /** The marks at which holders must be looked at again for liquidation. */
  readonly risks: Watches;
  /** Longs plus shorts. */
  openInterest: Lots = 0;
  /** The open interest before the first trade of the latest minute that had one. */
  minuteStart = { minute: 0, openInterest: 0 };

  oraclePx: Px;
  /** The mark before the latest price update. */
  previousMarkPx: Px;
  /** The lowest mark since the holders' exposure was last checked. */
  auditedPx: Px;
  readonly feed: PriceFeed;
  /** Of the running hour. */
  premiums = { sum: 0, count: 0 };

  constructor(dex: Perps, place: number, terms: MarketTerms) {
    super(firstAssetOf(dex.index) + place, terms.name, perpScale(terms.szDecimals), terms.px);
    this.dex = dex;
    this.place = place;
    this.risks = new Watches(dex.rows);
    this.marginMode = terms.marginMode;
    this.funding = terms.funding;
    this.limits = terms.limits;
    this.table = terms.table;
    this.isDelisted = terms.isDelisted;
    this.isHalted = terms.isDelisted;
    this.oraclePx = terms.px;
    this.previousMarkPx = terms.px;
    this.auditedPx = terms.px;
    this.feed = new PriceFeed(terms.pricing, terms.px);
  }

  /** Its own cap, its dex's, or a HIP-3 market's cap on size. */
  get isAtOpenInterestCap(): boolean {
    const { openNotional, openNotionalCap, deployment } = this.dex;
    if (openNotionalCap !== null && openNotional >= openNotionalCap) return true;
    if (deployment && this.openInterest >= deployment.sizeCap * pow10(this.szDecimals)) return true;
    return this.openInterest * this.markPx >= this.limits.openInterest;
  }

  get defaultLeverage(): number {
    return Math.min(this.table.maxLeverage, MAX_DEFAULT_LEVERAGE);
  }

  get isCrossByDefault(): boolean {
    return this.marginMode === "normal";
  }

  /** Open positions keep their terms until they close. Flat ones, with their orders, follow now. */
  changeTerms(terms: Partial<Pick<MarketTerms, "table" | "marginMode">>): void {
    const { rows, accounts } = this.dex;
    const flat = this.#flatPositions().map((row) => ({
      account: rows.positions.int(row, ACCOUNT),
      wasUnused: rows.isUnused(row, this),
    }));
    this.table = terms.table ?? this.table;
    this.marginMode = terms.marginMode ?? this.marginMode;
    for (const { account, wasUnused } of flat.sort((a, b) => a.account - b.account)) {
      accounts.visit(account, (owner) => {
        const position = owner.position(this);
        const hasOrders = position.share.openOrders > 0;
        // A refused action can leave a blank position behind, which must not pin the old defaults.
        if (wasUnused && !hasOrders) position.adoptDefaults();
        position.adoptTerms();
        if (hasOrders) position.refresh();
      });
    }
  }

  /** It wakes the owner. */
  positionAt(row: number): Position {
    return this.dex.accounts.at(this.dex.rows.positions.int(row, ACCOUNT)).position(this);
  }

  participant(user: Address): Position {
    return this.dex.account(user).position(this);
  }

  findParticipant(user: Address): Position | undefined {
    return this.dex.accounts.get(user)?.positions.get(this.asset);
  }

  maxOrderUsd(tif: Tif): number {
    const marketOrderCap = marketOrderCapUsd(this.table.maxLeverage);
    return tif === "FrontendMarket" ? marketOrderCap : 10 * marketOrderCap;
  }

  #flatPositions(): number[] {
    const { rows } = this.dex;
    const { positions } = rows;
    const flat: number[] = [];
    for (let row = 1; row < positions.end; row++) {
      if (positions.int(row, MARKET) !== this.place || positions.float(row, LOTS) !== 0) continue;
      const account = positions.int(row, ACCOUNT);
      if (account !== 0 && rows.dexOf(account) === this.dex) flat.push(row);
    }
    return flat;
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
