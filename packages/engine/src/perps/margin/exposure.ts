// Micros are exact up to 2^53, about $9 billion. An account's exposure bounds every sum that is
// taken over it, so refusing what would take it too far keeps all arithmetic exact.

import type { Micros, Px } from "@hl-replica/protocol";
import type { PerpAccount } from "../account.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";
import { ACCOUNT, CASH, DEX, ISOLATED_CASH, LOTS } from "../rows.ts";

/** $4 billion. New orders and credits stop here. */
export const ENTRY_LIMIT: Micros = 4e15;
/** $5.9 billion. Fills and price rises stop here. */
export const HARD_LIMIT: Micros = 5.9e15;
/** Holders are checked only after a rise by this factor, which `HARD_LIMIT` leaves room for. */
const UNCHECKED_RISE = 1.5;

export function exposure(account: PerpAccount): Micros {
  return Math.abs(account.cash) + account.totals.gross;
}

/** `totals.gross` by the account's row, for all of the dex at once. It wakes nobody. */
export function grossByAccount(perps: Perps): Float64Array {
  const { rows } = perps;
  const { accounts, positions } = rows;
  const isOnlyDex = perps.accounts.size === accounts.end - 1;
  const gross = new Float64Array(accounts.end);
  for (let row = 1; row < positions.end; row++) {
    const lots = positions.float(row, LOTS);
    const cash = positions.float(row, ISOLATED_CASH);
    if (lots === 0 && cash === 0) continue;
    const account = positions.int(row, ACCOUNT);
    if (!isOnlyDex && accounts.int(account, DEX) !== perps.index) continue;
    const size = Math.abs(lots) * rows.marketOf(perps, row).markPx + Math.abs(cash);
    gross[account] = (gross[account] ?? 0) + size;
  }
  // Resting orders count too, and whoever has one is awake.
  for (const account of perps.accounts.awake.values()) gross[account.row] = account.totals.gross;
  return gross;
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
  if (px <= market.auditedPx * UNCHECKED_RISE || market.holders.size === 0) return true;
  const { accounts, positions } = market.dex.rows;
  const gross = grossByAccount(market.dex);
  return market.holders.rows().every((row) => {
    const account = positions.int(row, ACCOUNT);
    const exposed = Math.abs(accounts.float(account, CASH)) + (gross[account] ?? 0);
    return exposed + Math.abs(positions.float(row, LOTS)) * (px - market.markPx) <= HARD_LIMIT;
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
