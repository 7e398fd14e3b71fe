// Micros are exact up to 2^53, about $9 billion. An account's exposure bounds every sum that is
// taken over it, so refusing what would take it too far keeps all arithmetic exact.
import type { Micros, Px } from "@hl-replica/protocol";
import type { PerpAccount } from "../account.ts";
import type { Market } from "../market.ts";
import type { Perps } from "../perps.ts";

/** $4 billion. New orders and credits stop here. */
export const ENTRY_LIMIT: Micros = 4e15;
/** $5.9 billion. Fills and price rises stop here. */
export const HARD_LIMIT: Micros = 5.9e15;
/** Holders are checked only after a rise by this factor, which `HARD_LIMIT` leaves room for. */
const UNCHECKED_RISE = 1.5;

export function exposure(account: PerpAccount): Micros {
  return Math.abs(account.cash) + account.totals.gross;
}

/** Funding and fees cannot be refused. This gives what the account has room for, and withholds the rest. */
export function receivable(perps: Perps, account: PerpAccount, amount: Micros): Micros {
  const taken = Math.min(amount, Math.max(0, HARD_LIMIT - exposure(account)));
  if (taken < amount) perps.withheld += BigInt(amount - taken);
  return taken;
}

/** Whether the market's holders stay within the limit if its mark becomes `px`. */
export function canBearMark(market: Market, px: Px): boolean {
  if (px <= market.auditedPx * UNCHECKED_RISE) return true;
  for (const { account, size } of market.holders) {
    if (exposure(account) + size * (px - market.markPx) > HARD_LIMIT) return false;
  }
  return true;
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
