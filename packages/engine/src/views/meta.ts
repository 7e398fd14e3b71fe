import { formatUnits, formatUsd, millisToTime } from "@hl-replica/protocol";
import type { AssetSettings } from "../hip3/dexes.ts";
import { allSpotMarkets } from "../markets.ts";
import type { MarginTable } from "../perps/margin/margin-table.ts";
import { MARKET_ORDER_CAPS } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import type { ExchangeState } from "../state.ts";
import { shortTime } from "./dexes.ts";

export function meta({ markets, listedTables, collateral, deployment }: Perps): object {
  const universe = markets.map((market) => {
    const { szDecimals, coin, table, isDelisted, marginMode } = market;
    const settings = deployment?.assets.get(market);
    return {
      szDecimals,
      name: coin,
      maxLeverage: table.maxLeverage,
      marginTableId: table.id,
      onlyIsolated: marginMode !== "normal" || undefined,
      isDelisted: isDelisted || undefined,
      marginMode: marginMode === "normal" ? undefined : marginMode,
      growthMode: settings?.isGrowthMode ? "enabled" : undefined,
      lastGrowthModeChangeTime: settings && growthModeTime(settings),
    };
  });
  const marginTables = listedTables.map((table) => [table.id, tableView(table)]);
  return { universe, marginTables, collateralToken: collateral.index };
}

function growthModeTime(settings: AssetSettings): string | undefined {
  const { growthModeChanged: time, growthModeNanos: nanos } = settings;
  if (!time) return undefined;
  return nanos ? millisToTime(time).slice(0, -6) + String(nanos).padStart(6, "0") : shortTime(time);
}

/** Null if there is no such table. */
export function marginTable(dex: Perps, id: number): object | null {
  const table = dex.table(id);
  return table ? tableView(table) : null;
}

function tableView({ description, tiers }: MarginTable): object {
  const marginTiers = tiers.map(({ lowerBound, maxLeverage }) => ({
    lowerBound: formatUsd(lowerBound),
    maxLeverage,
  }));
  return { description, marginTiers };
}

export function maxMarketOrderNtls(): [number, string][] {
  return MARKET_ORDER_CAPS.map(({ leverage, usd }) => [leverage, formatUnits(usd, 0)]);
}

/**
 * Spot pairs and outcomes come with the main dex. A book with an empty side shows its last trade,
 * or before any trade its mark.
 */
export function allMids(state: ExchangeState, dex = state.perps): Record<string, string> {
  const others = dex.index === 0 ? allSpotMarkets(state) : [];
  const markets = [...others, ...dex.markets].filter(({ markPx }) => markPx > 0);
  const mids = markets
    .sort((a, b) => Number(a.coin > b.coin) - Number(a.coin < b.coin))
    .map(({ coin, book, markPx, pxDecimals }) => [
      coin,
      formatUnits(book.midPx ?? book.lastTradePx ?? markPx, pxDecimals),
    ]);
  return Object.fromEntries(mids);
}
