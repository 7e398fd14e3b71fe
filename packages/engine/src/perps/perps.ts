import type { Address, Millis, Px } from "@hl-replica/protocol";
import { type AccountHost, PerpAccount } from "./account.ts";
import type { MarginTable } from "./margin/margin-table.ts";
import type { Market } from "./market.ts";
import { ScheduledCancels } from "./orders/schedule-cancel.ts";
import { Twaps } from "./orders/twaps.ts";

export interface PerpsTerms {
  /** By asset id. */
  readonly markets: readonly Market[];
  readonly listedTables: readonly MarginTable[];
  /** Takes over what the book could not liquidate. */
  readonly backstop: Address | null;
  /** May send `liquidate`. */
  readonly liquidators: readonly Address[];
  /** Of one HYPE, in micros. */
  readonly nativePx: number;
}

/** The clearinghouse of the main perp dex. */
export class Perps implements AccountHost {
  readonly markets: readonly Market[];
  readonly listedTables: readonly MarginTable[];
  readonly backstop: Address | null;
  readonly liquidators: ReadonlySet<Address>;
  nativePx: number;

  readonly accounts = new Map<Address, PerpAccount>();
  readonly changed = new Set<PerpAccount>();
  readonly twaps = new Twaps();
  readonly scheduledCancels = new ScheduledCancels();
  markEpoch = 0;
  lastPriceAction: Millis = 0;
  lastPriceUpdate: Millis = 0;
  /** In micros: the losses that neither deleveraging nor the assistance fund could cover. */
  uncoveredLoss = 0n;
  /** In micros: the funding and fees that their receivers had no room for. */
  withheld = 0n;

  readonly #byCoin: ReadonlyMap<string, Market>;

  constructor(terms: PerpsTerms) {
    this.markets = terms.markets;
    this.listedTables = terms.listedTables;
    this.backstop = terms.backstop;
    this.liquidators = new Set(terms.liquidators);
    this.nativePx = terms.nativePx;
    this.#byCoin = new Map(terms.markets.map((market) => [market.coin, market]));
  }

  get activeMarkets(): Market[] {
    return this.markets.filter((market) => !market.isDelisted);
  }

  marketOf(coin: string): Market | undefined {
    return this.#byCoin.get(coin);
  }

  account(user: Address): PerpAccount {
    let account = this.accounts.get(user);
    if (!account) {
      account = new PerpAccount(user, this);
      this.accounts.set(user, account);
    }
    return account;
  }

  /** For a query, which must not create the account that it asks about. */
  peek(user: Address): PerpAccount {
    return this.accounts.get(user) ?? new PerpAccount(user, this);
  }

  /** For a liquidation that no price update caused: deleveraging then has no earlier mark to use. */
  forgetPreviousMarks(): void {
    for (const market of this.markets) market.previousMarkPx = market.markPx;
  }

  setMark(market: Market, px: Px): void {
    if (px === market.markPx) return;
    market.markPx = px;
    this.markEpoch++;
  }
}
