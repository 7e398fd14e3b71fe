import { floorDiv, type Micros } from "@hl-replica/protocol";
import { heldMargin } from "./held-margin.ts";
import type { Position } from "./position.ts";

const MAX_TRANSFER_LEVERAGE = 10;

/** The margin figures of one position at the mark, or their sums over an account. */
export class MarginTotals {
  /** Negative for shorts. */
  signedNtl: Micros = 0;
  notional: Micros = 0;
  initial: Micros = 0;
  maintenance: Micros = 0;
  /** What must stay behind after a transfer, whatever the leverage. */
  transferFloor: Micros = 0;
  held: Micros = 0;
  restingNtl: Micros = 0;
  openOrders = 0;

  /** Becomes the figures of `position`. Each is floored here, before any sum, as on mainnet. */
  measure({ lots, market, leverage, table, orders }: Position): void {
    this.signedNtl = lots * market.markPx;
    this.notional = Math.abs(this.signedNtl);
    this.initial = floorDiv(this.notional, leverage);
    this.maintenance = table.maintenance(this.notional);
    this.transferFloor = floorDiv(this.notional, MAX_TRANSFER_LEVERAGE);
    this.held = orders ? heldMargin(orders, lots, market.markPx, leverage) : 0;
    this.restingNtl = orders ? orders.bidNtl + orders.askNtl : 0;
    this.openOrders = orders?.count ?? 0;
  }

  add(other: MarginTotals, sign: 1 | -1): void {
    this.signedNtl += sign * other.signedNtl;
    this.notional += sign * other.notional;
    this.initial += sign * other.initial;
    this.maintenance += sign * other.maintenance;
    this.transferFloor += sign * other.transferFloor;
    this.held += sign * other.held;
    this.restingNtl += sign * other.restingNtl;
    this.openOrders += sign * other.openOrders;
  }
}
