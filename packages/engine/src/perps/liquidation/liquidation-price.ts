import { type Micros, pow10, USD_DECIMALS } from "@hl-replica/protocol";
import type { MarginTier } from "../margin/margin-table.ts";
import { MarginPool } from "../margin/pool.ts";
import type { Position } from "../position.ts";

/**
 * The mark, as a decimal, at which the position would be liquidated if no other mark moved; null if
 * there is none. The steps and their order are mainnet's, because they decide the last digits.
 */
export function liquidationPx(position: Position): number | null {
  const { table, size, market } = position;
  const pool = MarginPool.of(position);
  const equity = pool.backedEquity - (pool.maintenance - position.maintenance);

  // The tier that counts is the one that the position would be in at that price.
  let px = 0;
  for (const tier of table.tiers) {
    const candidate = pxInTier(position, equity, tier);
    const notional = candidate * pow10(market.pxDecimals) * size;
    if (tier.lowerBound === 0 || notional >= tier.lowerBound) px = candidate;
  }
  return px > 0 ? px : null;
}

function pxInTier({ lots, size, market }: Position, equity: Micros, tier: MarginTier): number {
  const side = Math.sign(lots);
  const rate = 1 / (2 * tier.maxLeverage);
  const usd = pow10(USD_DECIMALS);
  const maintenance = ((size * market.markPx) / usd) * rate - tier.deduction / usd;
  const available = equity / usd - maintenance;
  const markPx = market.markPx / pow10(market.pxDecimals);
  return markPx - (side * available) / (size / pow10(market.szDecimals)) / (1 - side * rate);
}
