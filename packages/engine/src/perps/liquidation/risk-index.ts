// Finds the accounts that may be liquidatable without visiting the others. Each healthy pool gives
// every one of its positions a mark to wake it at, such that it stays healthy as long as no
// position's mark gets there, whatever the others do. A change of cash wakes an account too.
import { release } from "../../ordered-index.ts";
import type { PerpAccount } from "../account.ts";
import { MarginPool } from "../margin/pool.ts";
import type { Perps } from "../perps.ts";

/** Takes every account that has changed, or whose mark to wake at has been reached, by address. */
export function takeCandidates(perps: Perps): PerpAccount[] {
  for (const { risks, markPx } of perps.markets) {
    for (const { account } of risks.takeReached(markPx)) perps.changed.add(account);
  }
  const candidates = [...perps.changed].sort((a, b) => (a.user < b.user ? -1 : 1));
  perps.changed.clear();
  return candidates;
}

/** Puts a candidate back to sleep. Returns false, and leaves it out, if it is liquidatable. */
export function watch(account: PerpAccount): boolean {
  for (const position of account.positions.values()) {
    release(position.riskSlot);
    position.riskSlot = null;
  }
  const pools = MarginPool.allOf(account);
  if (pools.some((pool) => pool.isLiquidatable)) return false;
  for (const pool of pools) watchPool(pool);
  return true;
}

function watchPool(pool: MarginPool): void {
  const { positions } = pool;
  // If every mark moves against the pool by some fraction, it loses that fraction of this: the
  // notional, and for a short the growth of its maintenance margin at the highest tier's rate.
  let atStake = 0;
  for (const { notional, lots, table } of positions) {
    atStake += lots > 0 ? notional : notional * (1 + table.highestMaintenanceRate);
  }
  // Two micros a position cover the flooring of its maintenance and the doubles used here.
  const slack = Math.max(0, pool.equity - pool.maintenance - 2 * positions.length);
  const safeMove = slack / atStake;

  for (const position of positions) {
    const { markPx, risks } = position.market;
    const distance = Math.floor(markPx * safeMove) + 1;
    const wakePx = position.lots > 0 ? markPx - distance : markPx + distance;
    if (wakePx > 0) position.riskSlot = risks.add(wakePx, position.lots < 0, position);
  }
}
