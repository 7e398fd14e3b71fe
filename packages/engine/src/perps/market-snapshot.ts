import type { Lots, Micros, Px } from "@hl-replica/protocol";
import { type AssetSettings, retariffDex } from "../hip3/dexes.ts";
import { restoreTrading, type TradingRecord, tradingRecord } from "../orders/market-snapshot.ts";
import { knownDex } from "../snapshot/references.ts";
import { known, type Section } from "../snapshot/section.ts";
import type { FundingTerms } from "./funding/rate.ts";
import type { MarginMode, Market } from "./market.ts";
import { NO_LIMIT } from "./market.ts";
import type { Pricing } from "./prices/price-feed.ts";

interface MarketRecord extends TradingRecord {
  readonly asset: number;
  readonly coin: string;
  readonly dex: string;
  readonly szDecimals: number;
  readonly marginTableId: number;
  readonly marginMode: MarginMode;
  readonly pricing: Pricing;
  readonly initialPx: Px;
  readonly funding: FundingTerms;
  /** Each is null where the market has no such limit. */
  readonly maxOpenInterest: Micros | null;
  readonly maxOpenInterestPerMinute: Micros | null;
  readonly maxOracleDistance: number | null;
  readonly isDelisted: boolean;
  readonly isHaltedByVote: boolean;
  readonly oraclePx: Px;
  readonly previousMarkPx: Px;
  readonly auditedPx: Px;
  readonly openInterest: Lots;
  readonly minuteStart: Market["minuteStart"];
  readonly premiums: Market["premiums"];
  /** Null on the main dex. */
  readonly deployerSettings: AssetSettings | null;
}

/** By asset, which is how each gets its id again. */
export const perpMarkets: Section<MarketRecord> = {
  *save({ dexes }) {
    for (const { markets } of dexes.all) yield* markets.map(marketRecord);
  },
  load(state, record) {
    const dex = knownDex(state, record.dex);
    const market = dex.list({
      name: record.coin,
      szDecimals: record.szDecimals,
      px: record.initialPx,
      table: known(dex.table(record.marginTableId), "margin table", record.marginTableId),
      marginMode: record.marginMode,
      pricing: record.pricing,
      funding: { ...record.funding },
      limits: {
        openInterest: record.maxOpenInterest ?? NO_LIMIT,
        openInterestPerMinute: record.maxOpenInterestPerMinute ?? NO_LIMIT,
        oracleDistance: record.maxOracleDistance ?? NO_LIMIT,
      },
      isDelisted: record.isDelisted,
    });
    restoreTrading(market, record);
    market.isHaltedByVote = record.isHaltedByVote;
    market.oraclePx = record.oraclePx;
    market.previousMarkPx = record.previousMarkPx;
    market.auditedPx = record.auditedPx;
    market.openInterest = record.openInterest;
    market.minuteStart = { ...record.minuteStart };
    market.premiums = { ...record.premiums };
    if (!record.deployerSettings) return;
    dex.deployment?.assets.set(market, { ...record.deployerSettings });
    retariffDex(dex);
  },
};

function marketRecord(market: Market): MarketRecord {
  const { asset, coin, dex, szDecimals, feed, limits } = market;
  const settings = dex.deployment?.assets.get(market);
  const unlessNone = (limit: number): number | null => (limit === NO_LIMIT ? null : limit);
  return {
    asset,
    coin,
    dex: dex.name,
    szDecimals,
    marginTableId: market.table.id,
    marginMode: market.marginMode,
    pricing: feed.pricing,
    initialPx: feed.initialPx,
    funding: { ...market.funding },
    maxOpenInterest: unlessNone(limits.openInterest),
    maxOpenInterestPerMinute: unlessNone(limits.openInterestPerMinute),
    maxOracleDistance: unlessNone(limits.oracleDistance),
    isDelisted: market.isDelisted,
    isHaltedByVote: market.isHaltedByVote,
    ...tradingRecord(market),
    oraclePx: market.oraclePx,
    previousMarkPx: market.previousMarkPx,
    auditedPx: market.auditedPx,
    openInterest: market.openInterest,
    minuteStart: { ...market.minuteStart },
    premiums: { ...market.premiums },
    deployerSettings: settings ? { ...settings } : null,
  };
}
