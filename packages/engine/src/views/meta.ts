import { formatUnits, formatUsd } from "@hl-replica/protocol";
import type { ExchangeState } from "../state.ts";

export function meta({ perps }: ExchangeState): object {
  const universe = perps.markets.map(({ szDecimals, coin, table, isDelisted }) => ({
    szDecimals,
    name: coin,
    maxLeverage: table.maxLeverage,
    marginTableId: table.id,
    isDelisted: isDelisted || undefined,
  }));
  const marginTables = perps.listedTables.map(({ id, description, tiers }) => {
    const marginTiers = tiers.map(({ lowerBound, maxLeverage }) => ({
      lowerBound: formatUsd(lowerBound),
      maxLeverage,
    }));
    return [id, { description, marginTiers }];
  });
  return { universe, marginTables, collateralToken: 0 };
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
