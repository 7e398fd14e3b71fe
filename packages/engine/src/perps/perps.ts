import type { Address, Millis, Px } from "@hl-replica/protocol";
import type { Accounts } from "../accounts/accounts.ts";
import type { DexDeployment } from "../hip3/dexes.ts";
import { firstAssetOf } from "../markets.ts";
import type { Token } from "../spot/token.ts";
import { PerpAccount } from "./account.ts";
import { FIRST_LISTED_TABLE_ID, MarginTable } from "./margin/margin-table.ts";
import { Market, type MarketTerms } from "./market.ts";
import type { Position } from "./position.ts";

export interface PerpsTerms {
  readonly index: number;
  /** Empty for the main dex. */
  readonly name: string;
  readonly collateral: Token;
  readonly listedTables: readonly MarginTable[];
  /** Takes over what the book could not liquidate. */
  readonly backstop: Address | null;
  /** May send `liquidate`. */
  readonly liquidators: readonly Address[];
  /** Null for the main dex. */
  readonly deployment: DexDeployment | null;
}

/** The clearinghouse of one perp dex. Its cash is millionths of its collateral token. */
export class Perps {
  readonly index: number;
  readonly name: string;
  readonly collateral: Token;
  readonly listedTables: MarginTable[];
  readonly backstop: Address | null;
  readonly liquidators: ReadonlySet<Address>;
  readonly deployment: DexDeployment | null;

  readonly markets: Market[] = [];
  readonly accounts = new Map<Address, PerpAccount>();
  /** The accounts whose cash has moved since liquidations were last looked for. */
  readonly changed = new Set<PerpAccount>();
  /** The positions that were last seen with no size and no order. */
  readonly idle = new Set<Position>();
  /** Counts changes of any mark, so that an account can tell whether its totals are stale. */
  markEpoch = 0;
  lastPriceAction: Millis = 0;
  lastPriceUpdate: Millis = 0;
  /** In micros: longs plus shorts of all markets at their marks, and the cap on that. */
  openNotional = 0n;
  openNotionalCap: bigint | null = null;
  /** In micros: the losses that neither deleveraging nor the assistance fund could cover. */
  uncoveredLoss = 0n;
  /** In micros: the funding and fees that their receivers had no room for. */
  withheld = 0n;

  readonly #users: Accounts;
  readonly #byCoin = new Map<string, Market>();

  constructor(users: Accounts, terms: PerpsTerms) {
    this.#users = users;
    this.index = terms.index;
    this.name = terms.name;
    this.collateral = terms.collateral;
    this.listedTables = [...terms.listedTables];
    this.backstop = terms.backstop;
    this.liquidators = new Set(terms.liquidators);
    this.deployment = terms.deployment;
  }

  get activeMarkets(): Market[] {
    return this.markets.filter((market) => !market.isDelisted);
  }

  list(terms: MarketTerms): Market {
    const market = new Market(this, firstAssetOf(this.index) + this.markets.length, terms);
    this.markets.push(market);
    this.#byCoin.set(market.coin, market);
    return market;
  }

  marketOf(coin: string): Market | undefined {
    return this.#byCoin.get(coin);
  }

  table(id: number): MarginTable | undefined {
    if (id > 0 && id < FIRST_LISTED_TABLE_ID) return MarginTable.singleTier(id);
    return this.listedTables.find((table) => table.id === id);
  }

  account(user: Address): PerpAccount {
    let account = this.accounts.get(user);
    if (!account) {
      account = new PerpAccount(this.#users.profile(user), this);
      account.profile.perpAccounts.push(account);
      this.accounts.set(user, account);
    }
    return account;
  }

  /** For a query, which must not create the account that it asks about. */
  peek(user: Address): PerpAccount {
    return this.accounts.get(user) ?? new PerpAccount(this.#users.peek(user), this);
  }

  /** For a liquidation that no price update caused: deleveraging then has no earlier mark to use. */
  forgetPreviousMarks(): void {
    for (const market of this.markets) market.previousMarkPx = market.markPx;
  }

  setMark(market: Market, px: Px): void {
    if (px === market.markPx) return;
    if (this.openNotionalCap !== null) {
      this.openNotional += BigInt(market.openInterest) * BigInt(px - market.markPx);
    }
    market.markPx = px;
    this.markEpoch++;
  }

  /** The sum is kept only from here on, which spares a dex without a cap the work. */
  capOpenNotional(cap: bigint): void {
    this.openNotionalCap = cap;
    this.openNotional = 0n;
    for (const { openInterest, markPx } of this.markets) {
      this.openNotional += BigInt(openInterest) * BigInt(markPx);
    }
  }
}
