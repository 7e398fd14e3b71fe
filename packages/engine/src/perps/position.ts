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
import type { Slot } from "../ordered-index.ts";
import type { OpenOrder, Participant } from "../orders/participant.ts";
import type { PerpAccount } from "./account.ts";
import type { MarginTable } from "./margin/margin-table.ts";
import { MarginTotals } from "./margin/margin-totals.ts";
import type { Market } from "./market.ts";

const MAX_DEFAULT_LEVERAGE = 20;

/** One user's standing in one market. It outlives a close, because it holds the leverage. */
export class Position implements Participant {
  readonly account: PerpAccount;
  readonly market: Market;
  /** Negative when short. */
  lots: Lots = 0;
  /** What the open lots were bought or sold for. */
  entryNtl: Micros = 0;
  leverage: number;
  isCross: boolean;
  /** An isolated position's own cash, mainnet's `rawUsd`. */
  isolatedCash: Micros = 0;
  /** The market's table when the position was opened, or when its leverage was last set. */
  table: MarginTable;

  /** Positive if the user paid. */
  fundingAllTime: Micros = 0;
  fundingSinceOpen: Micros = 0;
  fundingSinceChange: Micros = 0;

  orders: OwnOrders<Position> | null = null;
  /** The orders that wait for a trigger or for their parent, oldest first. */
  waiting: Set<OpenOrder> | null = null;
  /** This position's share of its account's totals. */
  readonly share = new MarginTotals();
  riskSlot: Slot<Position> | null = null;

  constructor(account: PerpAccount, market: Market) {
    this.account = account;
    this.market = market;
    this.table = market.table;
    this.leverage = defaultLeverage(market.table);
    this.isCross = market.marginMode === "normal";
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
    const { table, marginMode } = this.market;
    const isUnused = this.lots === 0 && this.share.openOrders === 0 && this.fundingAllTime === 0;
    const isDefault =
      this.leverage === defaultLeverage(table) && this.isCross === (marginMode === "normal");
    return isUnused && isDefault;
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
    this.leverage = defaultLeverage(this.market.table);
    this.isCross = this.market.marginMode === "normal";
  }

  /** Pays into whichever cash backs the position. */
  addCash(amount: Micros): void {
    if (this.isCross) this.account.addCash(amount);
    else this.moveIsolatedCash(amount, 0);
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
    if (this.lots === 0) market.holders.delete(this);
    else market.holders.add(this);
    if (this.lots === 0) this.adoptTerms();
    return closedPnl;
  }
}

function defaultLeverage({ maxLeverage }: MarginTable): number {
  return Math.min(maxLeverage, MAX_DEFAULT_LEVERAGE);
}

/** A fill's `dir`, from the signed position before it and the signed change. */
export function direction(start: Lots, change: Lots): string {
  const end = start + change;
  if (start > 0 && end < 0) return "Long > Short";
  if (start < 0 && end > 0) return "Short > Long";
  if (change > 0) return start < 0 ? "Close Short" : "Open Long";
  return start > 0 ? "Close Long" : "Open Short";
}
