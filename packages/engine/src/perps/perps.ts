import type { Address, Millis, Px } from "@hl-replica/protocol";
import type { Accounts } from "../accounts/accounts.ts";
import type { DexDeployment } from "../hip3/dexes.ts";
import { RowSet } from "../layout/row-set.ts";
import type { Token } from "../spot/token.ts";
import { PerpAccount } from "./account.ts";
import { DexAccounts } from "./dex-accounts.ts";
import { FIRST_LISTED_TABLE_ID, MarginTable } from "./margin/margin-table.ts";
import { Market, type MarketTerms } from "./market.ts";
import type { PerpRows } from "./rows.ts";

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
  readonly users: Accounts;
  /** Those of every dex. */
  readonly rows: PerpRows;
  readonly accounts: DexAccounts;
  /** The accounts whose cash has moved since liquidations were last looked for. */
  readonly changed = new RowSet();
  /** The positions that were last seen with no size and no order. */
  readonly idle = new RowSet();
  /** Counts the rounds of setting marks to wake at, which orders equal ones. */
  watchTurn = 0;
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

  readonly #formerTables = new Map<number, MarginTable>();
  readonly #byCoin = new Map<string, Market>();

  constructor(users: Accounts, terms: PerpsTerms) {
    this.users = users;
    this.rows = users.perpRows;
    this.accounts = new DexAccounts(this, users);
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
    const market = new Market(this, this.markets.length, terms);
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

  /** For a position that holds another table than its market's. Such positions share one. */
  formerTable(id: number): MarginTable | undefined {
    if (id >= FIRST_LISTED_TABLE_ID) return this.table(id);
    const table = this.#formerTables.get(id) ?? this.table(id);
    if (table) this.#formerTables.set(id, table);
    return table;
  }

  account(user: Address): PerpAccount {
    const known = this.accounts.get(user);
    if (known) return known;
    const profile = this.users.profile(user);
    const { perpAccounts } = profile;
    const account = new PerpAccount(profile, this, this.accountRow(profile.id));
    perpAccounts.push(account);
    return account;
  }

  /** Opens the account if there is none, but makes no handle: a user who is awake needs `account`. */
  accountRow(user: number): number {
    return this.rows.findAccount(user, this) || this.#openAccount(user);
  }

  /** For a query, which must not create the account that it asks about. */
  peek(user: Address): PerpAccount {
    return this.accounts.get(user) ?? new PerpAccount(this.users.peek(user), this, 0);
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

  #openAccount(user: number): number {
    this.users.profiles.roll.addId(user);
    this.accounts.size++;
    return this.rows.addAccount(user, this);
  }
}
