import type { Px } from "@hl-replica/protocol";
import type { Hour } from "./day-stats.ts";
import type { TradedMarket } from "./traded-market.ts";

/** The part of a record that markets of every kind share. */
export interface TradingRecord {
  readonly markPx: Px;
  readonly lastTradePx: Px | null;
  readonly isHalted: boolean;
  readonly dayStats: { readonly markPx: Px; readonly hours: readonly Hour[] };
}

export function tradingRecord({ markPx, book, isHalted, stats }: TradedMarket): TradingRecord {
  const dayStats = { markPx: stats.markPx, hours: stats.hours.map((hour) => ({ ...hour })) };
  return { markPx, lastTradePx: book.lastTradePx, isHalted, dayStats };
}

export function restoreTrading(market: TradedMarket, record: TradingRecord): void {
  market.markPx = record.markPx;
  market.book.lastTradePx = record.lastTradePx;
  market.isHalted = record.isHalted;
  market.stats.markPx = record.dayStats.markPx;
  market.stats.hours = record.dayStats.hours.map((hour) => ({ ...hour }));
}
