import type { Address, Lots, Px, Wei } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import { Book } from "../book/book.ts";
import type { Tif } from "../book/order.ts";
import type { OwnOrders } from "../book/own-orders.ts";
import { type Tariff, tariffOf } from "../fees/tariff.ts";
import type { OpenOrder, Participant } from "../orders/participant.ts";
import { TradedMarket } from "../orders/traded-market.ts";
import type { Outcome } from "../outcomes/outcomes.ts";
import type { Spot } from "./spot.ts";
import { QUOTE_DECIMALS, type Token } from "./token.ts";

const MAX_MARKET_ORDER_USD = 1_000_000;

export interface SpotTerms {
  readonly asset: number;
  readonly coin: string;
  readonly base: Token;
  readonly quote: Token;
  readonly px: Px;
  readonly isCanonical?: boolean;
  readonly book?: Book<Holding>;
}

/** A spot pair, or one side of an outcome. Lots times price is wei of the quote token. */
export class SpotMarket extends TradedMarket {
  readonly kind = "spot";
  readonly spot: Spot;
  readonly book: Book<Holding>;
  readonly base: Token;
  readonly quote: Token;
  readonly isCanonical: boolean;
  tariff: Tariff = tariffOf({ isSpot: true });
  outcome: Outcome | null = null;

  constructor(spot: Spot, terms: SpotTerms) {
    const { szDecimals } = terms.base.terms;
    const pxDecimals = Math.max(0, QUOTE_DECIMALS - szDecimals);
    super(terms.asset, terms.coin, { szDecimals, pxDecimals }, terms.px);
    this.spot = spot;
    this.book = terms.book ?? new Book();
    this.base = terms.base;
    this.quote = terms.quote;
    this.isCanonical = terms.isCanonical ?? false;
  }

  override get isSettled(): boolean {
    return Boolean(this.outcome?.settlement);
  }

  participant(user: Address): Holding {
    const profile = this.spot.accounts.profile(user);
    profile.holdings ??= new Map();
    const holding = profile.holdings.get(this) ?? new Holding(profile, this);
    profile.holdings.set(this, holding);
    return holding;
  }

  findParticipant(user: Address): Holding | undefined {
    return this.spot.accounts.profiles.get(user)?.holdings?.get(this);
  }

  maxOrderUsd(tif: Tif): number {
    return tif === "FrontendMarket" ? MAX_MARKET_ORDER_USD : 10 * MAX_MARKET_ORDER_USD;
  }

  weiOf(lots: Lots): Wei {
    return BigInt(lots) * this.base.lotWei;
  }
}

/** One user's orders in one spot market, and what they hold of the user's balances. */
export class Holding implements Participant {
  readonly user: Address;
  readonly profile: Profile;
  readonly market: SpotMarket;
  orders: OwnOrders<Holding> | null = null;
  waiting: Set<OpenOrder> | null = null;
  #held = { bidNtl: 0, askLots: 0, count: 0 };

  constructor(profile: Profile, market: SpotMarket) {
    this.user = profile.user;
    this.profile = profile;
    this.market = market;
  }

  closableLots(): Lots {
    return 0;
  }

  refreshOrders(): void {
    this.refresh();
  }

  refresh(): void {
    const { profile, market, orders } = this;
    const before = this.#held;
    const count = (orders?.count ?? 0) + (this.waiting?.size ?? 0);
    this.#held = { bidNtl: orders?.bidNtl ?? 0, askLots: orders?.askLots ?? 0, count };

    const moreQuote = this.#held.bidNtl - before.bidNtl;
    const moreLots = this.#held.askLots - before.askLots;
    if (moreQuote !== 0) profile.balance(market.quote).hold += BigInt(moreQuote);
    if (moreLots !== 0) profile.balance(market.base).hold += market.weiOf(moreLots);
    profile.openOrders += count - before.count;
    profile.backer?.touch();
    market.spot.stirred.add(market);
  }
}
