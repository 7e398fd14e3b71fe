import { formatUnits, formatUsd } from "@hl-replica/protocol";
import { FIRST_LISTED_TABLE_ID, MarginTable } from "../perps/margin/margin-table.ts";
import { MARKET_ORDER_CAPS } from "../perps/market.ts";
import type { ExchangeState } from "../state.ts";

export function meta({ perps }: ExchangeState): object {
  const universe = perps.markets.map(({ szDecimals, coin, table, isDelisted, marginMode }) => ({
    szDecimals,
    name: coin,
    maxLeverage: table.maxLeverage,
    marginTableId: table.id,
    onlyIsolated: marginMode !== "normal" || undefined,
    isDelisted: isDelisted || undefined,
    marginMode: marginMode === "normal" ? undefined : marginMode,
  }));
  const marginTables = perps.listedTables.map((table) => [table.id, tableView(table)]);
  return { universe, marginTables, collateralToken: 0 };
}

/** Null if there is no such table. */
export function marginTable({ perps }: ExchangeState, id: number): object | null {
  const isImplicit = id > 0 && id < FIRST_LISTED_TABLE_ID;
  const table = isImplicit
    ? MarginTable.singleTier(id)
    : perps.listedTables.find((t) => t.id === id);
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

export function spotMeta({ spot }: ExchangeState): object {
  const tokens = spot.tokens.map(({ fullName, ...token }) => ({
    ...token,
    evmContract: null,
    fullName,
    deployerTradingFeeShare: "0.0",
  }));
  return { universe: spot.spotPairs, tokens };
}

/** A book with an empty side shows its last trade, or before any trade its mark. */
export function allMids({ perps }: ExchangeState): Record<string, string> {
  const markets = perps.markets.toSorted((a, b) => (a.coin < b.coin ? -1 : 1));
  const mids = markets.map(({ coin, book, markPx, pxDecimals }) => [
    coin,
    formatUnits(book.midPx ?? book.lastTradePx ?? markPx, pxDecimals),
  ]);
  return Object.fromEntries(mids);
}
