import {
  type Address,
  floorDiv,
  type Lots,
  type Micros,
  mulDiv,
  type Px,
} from "@hl-replica/protocol";
import type { Trader } from "../book/order.ts";
import type { OwnOrders } from "../book/own-orders.ts";
import type { PerpAccount } from "./account.ts";
import type { MarginTable } from "./margin-table.ts";
import { MarginTotals } from "./margin-totals.ts";
import type { Market } from "./market.ts";

const MAX_DEFAULT_LEVERAGE = 20;

/** One user's standing in one market. It outlives a close, because it holds the leverage. */
export class Position implements Trader<Position> {
  readonly account: PerpAccount;
  readonly market: Market;
  /** Negative when short. */
  lots: Lots = 0;
  /** What the open lots were bought or sold for. */
  entryNtl: Micros = 0;
  leverage: number;
  table: MarginTable;
  orders: OwnOrders<Position> | null = null;
  /** This position's share of its account's totals. */
  readonly share = new MarginTotals();

  constructor(account: PerpAccount, market: Market) {
    this.account = account;
    this.market = market;
    this.table = market.table;
    this.leverage = Math.min(market.table.maxLeverage, MAX_DEFAULT_LEVERAGE);
  }

  get user(): Address {
    return this.account.user;
  }

  get size(): Lots {
    return Math.abs(this.lots);
  }

  /** Mainnet floors the entry price for shorts too, so closed PnL is not symmetric. */
  get entryPx(): Px {
    return floorDiv(this.entryNtl, this.size);
  }

  /** How many lots a trade on this side closes before it opens any. */
  closableLots(isBuy: boolean): Lots {
    return Math.max(0, isBuy ? -this.lots : this.lots);
  }

  /** Changes size and entry, but moves no cash. Returns the closed PnL. */
  trade(isBuy: boolean, lots: Lots, px: Px): Micros {
    const closed = Math.min(lots, this.closableLots(isBuy));
    let closedPnl = 0;
    if (closed > 0) {
      closedPnl = closed * (isBuy ? this.entryPx - px : px - this.entryPx);
      this.entryNtl = mulDiv(this.entryNtl, this.size - closed, this.size);
    }
    this.entryNtl += (lots - closed) * px;
    this.lots += isBuy ? lots : -lots;

    if (this.lots === 0) this.market.holders.delete(this);
    else this.market.holders.add(this);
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
