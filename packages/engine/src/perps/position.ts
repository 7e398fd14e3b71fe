import {
  type Address,
  floorDiv,
  type Lots,
  type Micros,
  mulDiv,
  type Px,
} from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import type { OwnOrders } from "../book/own-orders.ts";
import type { Table } from "../layout/table.ts";
import type { OpenOrder, Participant } from "../orders/participant.ts";
import type { PerpAccount } from "./account.ts";
import type { MarginTable } from "./margin/margin-table.ts";
import { MarginTotals } from "./margin/margin-totals.ts";
import type { Market } from "./market.ts";
import {
  ENTRY_NTL,
  FUNDING_ALL_TIME,
  FUNDING_SINCE_CHANGE,
  FUNDING_SINCE_OPEN,
  IS_CROSS,
  ISOLATED_CASH,
  LEVERAGE,
  LOTS,
} from "./rows.ts";

/** The handle of one user's standing in one market. That outlives a close, because it holds the leverage. */
export class Position implements Participant {
  readonly account: PerpAccount;
  readonly market: Market;
  /** 0 in the blank position that a query makes up. */
  readonly row: number;
  orders: OwnOrders<Position> | null = null;
  /** The orders that wait for a trigger or for their parent, oldest first. */
  waiting: Set<OpenOrder> | null = null;
  /** This position's share of its account's totals. */
  readonly share = new MarginTotals();

  readonly #rows: Table;
  // Copies of the columns that every order reads, and that only this handle changes.
  #lots: Lots;
  #leverage: number;
  #isCross: boolean;
  #table: MarginTable;

  constructor(account: PerpAccount, market: Market, row = 0) {
    const { rows } = market.dex;
    this.account = account;
    this.market = market;
    this.row = row;
    this.#rows = rows.positions;
    this.#lots = rows.positions.float(row, LOTS);
    this.#leverage = row === 0 ? market.defaultLeverage : rows.positions.int(row, LEVERAGE);
    this.#isCross = row === 0 ? market.isCrossByDefault : rows.positions.int(row, IS_CROSS) === 1;
    this.#table = row === 0 ? market.table : rows.tableOf(row);
  }

  /** Negative when short. */
  get lots(): Lots {
    return this.#lots;
  }

  set lots(lots: Lots) {
    if (this.#lots === 0 && lots !== 0) this.market.holders.add(this.row);
    if (this.#lots !== 0 && lots === 0) this.market.holders.remove(this.row);
    this.#lots = lots;
    this.#rows.setFloat(this.row, LOTS, lots);
  }

  get leverage(): number {
    return this.#leverage;
  }

  set leverage(leverage: number) {
    this.#leverage = leverage;
    this.#rows.setInt(this.row, LEVERAGE, leverage);
  }

  get isCross(): boolean {
    return this.#isCross;
  }

  set isCross(isCross: boolean) {
    this.#isCross = isCross;
    this.#rows.setInt(this.row, IS_CROSS, Number(isCross));
  }

  /** The market's table when the position was opened, or when its leverage was last set. */
  get table(): MarginTable {
    return this.#table;
  }

  set table(table: MarginTable) {
    this.#table = table;
    this.market.dex.rows.setTable(this.row, table);
  }

  /** What the open lots were bought or sold for. */
  get entryNtl(): Micros {
    return this.#rows.float(this.row, ENTRY_NTL);
  }

  set entryNtl(amount: Micros) {
    this.#rows.setFloat(this.row, ENTRY_NTL, amount);
  }

  /** An isolated position's own cash, mainnet's `rawUsd`. */
  get isolatedCash(): Micros {
    return this.#rows.float(this.row, ISOLATED_CASH);
  }

  set isolatedCash(amount: Micros) {
    this.#rows.setFloat(this.row, ISOLATED_CASH, amount);
  }

  /** Positive if the user paid, as are the next two. */
  get fundingAllTime(): Micros {
    return this.#rows.float(this.row, FUNDING_ALL_TIME);
  }

  set fundingAllTime(amount: Micros) {
    this.#rows.setFloat(this.row, FUNDING_ALL_TIME, amount);
  }

  get fundingSinceOpen(): Micros {
    return this.#rows.float(this.row, FUNDING_SINCE_OPEN);
  }

  set fundingSinceOpen(amount: Micros) {
    this.#rows.setFloat(this.row, FUNDING_SINCE_OPEN, amount);
  }

  get fundingSinceChange(): Micros {
    return this.#rows.float(this.row, FUNDING_SINCE_CHANGE);
  }

  set fundingSinceChange(amount: Micros) {
    this.#rows.setFloat(this.row, FUNDING_SINCE_CHANGE, amount);
  }

  get user(): Address {
    return this.account.user;
  }

  get profile(): Profile {
    return this.account.profile;
  }

  get size(): Lots {
    return Math.abs(this.lots);
  }

  get notional(): Micros {
    return this.size * this.market.markPx;
  }

  get maintenance(): Micros {
    return this.table.maintenance(this.notional);
  }

  get isolatedEquity(): Micros {
    return this.isolatedCash + this.lots * this.market.markPx;
  }

  /** Mainnet floors the entry price for shorts too, so closed PnL is not symmetric. */
  get entryPx(): Px {
    return floorDiv(this.entryNtl, this.size);
  }

  /** How many lots a trade on this side closes before it opens any. */
  closableLots(isBuy: boolean): Lots {
    return Math.max(0, isBuy ? -this.lots : this.lots);
  }

  /** Whether it is all that a new position would be. */
  get isBlank(): boolean {
    return this.share.openOrders === 0 && this.market.dex.rows.isUnused(this.row, this.market);
  }

  refreshOrders(): void {
    this.account.refreshOrders(this);
  }

  refresh(): void {
    this.account.refresh(this);
  }

  /** A flat position follows its market's margin table and mode. It must then be refreshed. */
  adoptTerms(): void {
    const { table, marginMode } = this.market;
    this.table = table;
    this.leverage = Math.min(this.leverage, table.maxLeverage);
    this.isCross &&= marginMode === "normal";
  }

  /** Takes the leverage and mode that a new position would have. */
  adoptDefaults(): void {
    this.leverage = this.market.defaultLeverage;
    this.isCross = this.market.isCrossByDefault;
  }

  /** Changes the position's own cash and the account's by separate amounts. */
  moveIsolatedCash(own: Micros, cross: Micros): void {
    this.isolatedCash += own;
    this.account.addCash(cross);
    this.account.refresh(this);
  }

  /** Changes size and entry, but moves no cash. Returns the closed PnL. */
  trade(isBuy: boolean, lots: Lots, px: Px): Micros {
    const { size, market } = this;
    const closed = Math.min(lots, this.closableLots(isBuy));
    let closedPnl = 0;
    if (closed > 0) {
      closedPnl = closed * (isBuy ? this.entryPx - px : px - this.entryPx);
      this.entryNtl = mulDiv(this.entryNtl, size - closed, size);
    }
    if (closed === size) this.fundingSinceOpen = 0;
    this.fundingSinceChange = 0;
    this.entryNtl += (lots - closed) * px;
    this.lots += isBuy ? lots : -lots;

    market.openInterest += this.size - size;
    if (market.dex.openNotionalCap !== null) {
      market.dex.openNotional += BigInt(this.size - size) * BigInt(market.markPx);
    }
    if (this.lots === 0) this.adoptTerms();
    return closedPnl;
  }
}

/** A fill's `dir`, from the signed position before it and the signed change. */
export function direction(start: Lots, change: Lots): string {
  const end = start + change;
  if (start > 0 && end < 0) return "Long > Short";
  if (start < 0 && end > 0) return "Short > Long";
  if (change > 0) return start < 0 ? "Close Short" : "Open Long";
  return start > 0 ? "Close Long" : "Open Short";
}
