import { floorDiv, type Micros } from "@hl-replica/protocol";
import type { Position } from "../position.ts";
import { heldMargin } from "./held-margin.ts";

/** A transfer must leave a tenth of the notional behind, whatever the leverage. */
export const MAX_TRANSFER_LEVERAGE = 10;

/** The margin figures of one position at the mark, or their sums over an account. */
export class MarginTotals {
  // Of cross positions. `signedNtl` is negative for shorts.
  signedNtl: Micros = 0;
  notional: Micros = 0;
  initial: Micros = 0;
  maintenance: Micros = 0;
  transferFloor: Micros = 0;

  isolatedEquity: Micros = 0;
  /** Resting orders hold cross margin, whatever their position's mode. */
  held: Micros = 0;
  /** The size of every amount in the position, added up. */
  gross: Micros = 0;
  openOrders = 0;

  /** Becomes the figures of `position`. Each is floored here, before any sum, as on mainnet. */
  measure(position: Position): void {
    const { lots, market, leverage, isCross } = position;
    this.signedNtl = isCross ? lots * market.markPx : 0;
    this.notional = Math.abs(this.signedNtl);
    this.initial = floorDiv(this.notional, leverage);
    this.maintenance = position.table.maintenance(this.notional);
    this.transferFloor = floorDiv(this.notional, MAX_TRANSFER_LEVERAGE);

    this.isolatedEquity = isCross ? 0 : position.isolatedEquity;
    this.measureOrders(position);
  }

  /** The figures that depend on the position's orders. */
  measureOrders(position: Position): void {
    const { lots, market, leverage, orders } = position;
    this.held = orders ? heldMargin(orders, lots, market.markPx, leverage) : 0;
    const restingNtl = orders ? orders.bidNtl + orders.askNtl : 0;
    const ownCash = position.isCross ? 0 : Math.abs(position.isolatedCash);
    this.gross = position.notional + ownCash + restingNtl;
    this.openOrders = (orders?.count ?? 0) + (position.waiting?.size ?? 0);
  }

  add(other: MarginTotals, sign: 1 | -1): void {
    this.signedNtl += sign * other.signedNtl;
    this.notional += sign * other.notional;
    this.initial += sign * other.initial;
    this.maintenance += sign * other.maintenance;
    this.transferFloor += sign * other.transferFloor;
    this.isolatedEquity += sign * other.isolatedEquity;
    this.held += sign * other.held;
    this.gross += sign * other.gross;
    this.openOrders += sign * other.openOrders;
  }
}
