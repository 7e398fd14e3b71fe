// Micros are exact up to 2^53, about $9 billion. An account's exposure bounds every sum that is
// taken over it, so refusing what would take it too far keeps all arithmetic exact.

import type { Micros, Px } from "@hl-replica/protocol";
import type { PerpAccount } from "../account.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import {
  ACCOUNT,
  CASH,
  FIRST_POSITION,
  ISOLATED_CASH,
  LOTS,
  NEXT_POSITION,
  USER,
} from "../rows.ts";

/** $4 billion. New orders and credits stop here. */
export const ENTRY_LIMIT: Micros = 4e15;
/** $5.9 billion. Fills and price rises stop here. */
export const HARD_LIMIT: Micros = 5.9e15;
/** Holders are checked only after a rise by this factor, which `HARD_LIMIT` leaves room for. */
const UNCHECKED_RISE = 1.5;

export function exposure(account: PerpAccount): Micros {
  return Math.abs(account.cash) + account.totals.gross;
}

/** The same by the account's row. It wakes nobody. */
export function exposureOfRow(perps: Perps, account: number): Micros {
  const { rows } = perps;
  const { accounts, positions } = rows;
  let sum = Math.abs(accounts.float(account, CASH));
  for (
    let row = accounts.int(account, FIRST_POSITION);
    row !== 0;
    row = positions.int(row, NEXT_POSITION)
  ) {
    const notional = Math.abs(positions.float(row, LOTS)) * rows.marketOf(perps, row).markPx;
    sum += notional + Math.abs(positions.float(row, ISOLATED_CASH));
  }
  // Whoever has an order is awake.
  if (!perps.users.profiles.ifAwake(accounts.int(account, USER))?.openOrders) return sum;
  for (const { orders } of perps.accounts.at(account).positions.values()) {
    sum += orders ? orders.bidNtl + orders.askNtl : 0;
  }
  return sum;
}

/** No account's resting orders are worth more. Only those who are awake can have any. */
export function ordersBound({ accounts }: Perps): Micros {
  let bound = 0;
  for (const { lastGross } of accounts.awake.values()) bound = Math.max(bound, lastGross);
  return bound;
}

/** Funding and fees cannot be refused. This gives what the account has room for, and withholds the rest. */
export function receivable(perps: Perps, account: PerpAccount, amount: Micros): Micros {
  return receivableAt(perps, exposure(account), amount);
}

export function receivableAt(perps: Perps, exposed: Micros, amount: Micros): Micros {
  const taken = Math.min(amount, Math.max(0, HARD_LIMIT - exposed));
  if (taken < amount) perps.withheld += BigInt(amount - taken);
  return taken;
}

/** Whether the market's holders stay within the limit if its mark becomes `px`. */
export function canBearMark(market: Market, px: Px): boolean {
  if (px <= market.auditedPx * UNCHECKED_RISE) return true;
  const { positions } = market.dex.rows;
  return market.holders.rows().every((row) => {
    const growth = Math.abs(positions.float(row, LOTS)) * (px - market.markPx);
    return exposureOfRow(market.dex, positions.int(row, ACCOUNT)) + growth <= HARD_LIMIT;
  });
}

/** The first market whose holders cannot bear its new mark on top of those before it. */
export function firstUnbearable(
  perps: Perps,
  updates: readonly { readonly market: Market; readonly markPx: Px }[],
): Market | null {
  const restore = updates.map(({ market }) => ({ market, markPx: market.markPx }));
  let found: Market | null = null;
  for (const { market, markPx } of updates) {
    if (!canBearMark(market, markPx)) found = market;
    if (found) break;
    perps.setMark(market, markPx);
  }
  for (const { market, markPx } of restore) perps.setMark(market, markPx);
  return found;
}

/** Must follow each accepted change of a mark. */
export function recordMark(market: Market): void {
  const wasAudited = market.markPx > market.auditedPx * UNCHECKED_RISE;
  if (wasAudited || market.markPx < market.auditedPx) market.auditedPx = market.markPx;
}
