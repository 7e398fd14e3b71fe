import {
  MICROS_PER_USD,
  type Millis,
  type Px,
  perpScale,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import { retariffDex } from "../hip3/dexes.ts";
import {
  type DeploymentTerms,
  MAX_DEXES,
  newAssetSettings,
  newDeployment,
  newDex,
} from "../hip3/new-dex.ts";
import { ASSETS_PER_DEX, dexNameIn, MAX_SPOT_PAIRS } from "../markets.ts";
import type { TradedMarket } from "../orders/traded-market.ts";
import type { FundingTerms } from "../perps/funding/rate.ts";
import { canBearMark, recordMark } from "../perps/margin/exposure.ts";
import {
  areTiersOrdered,
  FIRST_LISTED_TABLE_ID,
  MarginTable,
  type TierTerms,
} from "../perps/margin/margin-table.ts";
import { Market, type MarketLimits, type MarketTerms, NO_LIMITS } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import { OracleHistory } from "../perps/prices/oracle-history.ts";
import type { SpotMarket } from "../spot/market.ts";
import { retariffPair } from "../spot/spot.ts";
import { type EvmContract, QUOTE_DECIMALS, type Token, type TokenTerms } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { isInRange, isPx, refuse } from "./faults.ts";

export interface TableFacts {
  readonly id: number;
  readonly description?: string;
  readonly tiers: readonly TierTerms[];
}

export interface DexFacts extends DeploymentTerms {
  readonly name: string;
  /** The token's index. */
  readonly collateral: number;
  /** Without them, the one that a new dex has. */
  readonly marginTables?: readonly TableFacts[];
  /** In micros. */
  readonly openNotionalCap?: bigint;
}

export interface PerpFacts
  extends Pick<MarketTerms, "name" | "szDecimals" | "px">,
    Partial<Pick<MarketTerms, "marginMode" | "pricing" | "isDelisted">> {
  readonly marginTableId: number;
  readonly funding?: Partial<FundingTerms>;
  readonly limits?: Partial<MarketLimits>;
  /** These two count on a HIP-3 dex only. */
  readonly isGrowthMode?: boolean;
  readonly growthModeChanged?: Millis | null;
}

export interface PriceFacts {
  readonly markPx: Px;
  /** Of a perp. Without it, the mark. */
  readonly oraclePx?: Px;
  readonly lastTradePx?: Px | null;
}

export function addToken(
  { spot }: ExchangeState,
  facts: TokenTerms & { readonly feeShare?: number; readonly evmContract?: EvmContract | null },
): Token {
  const { feeShare = 0, evmContract = null, ...terms } = facts;
  const fact = `token ${terms.name}`;
  if (spot.tokens.has(terms.index)) refuse(fact, `index ${terms.index} is taken`);
  if (!isInRange(terms.szDecimals, 0, 18) || !isInRange(terms.weiDecimals, 0, 18)) {
    refuse(fact, "expected 0 to 18 decimals");
  }
  const token = spot.addToken(terms);
  token.feeShare = feeShare;
  token.evmContract = evmContract;
  return token;
}

/** Its second token becomes a quote token. Without `px` it has no mark until it trades. */
export function addPair(
  { spot }: ExchangeState,
  facts: {
    readonly index: number;
    readonly name: string;
    readonly tokens: readonly [base: number, quote: number];
    readonly px?: Px;
    readonly isCanonical?: boolean;
  },
): SpotMarket {
  const { index, name, px = 0, isCanonical = false } = facts;
  const fact = `spot pair ${name}`;
  const [base, quote] = facts.tokens.map((at) => spot.tokens.get(at));
  if (!base || !quote) refuse(fact, `tokens ${facts.tokens.join(" and ")} do not both exist`);
  if (!isInRange(index, 0, MAX_SPOT_PAIRS - 1)) refuse(fact, `index ${index} is out of range`);
  if (spot.pairs.has(index) || spot.pairNamed(name)) refuse(fact, "its index or name is taken");
  if (px !== 0 && !isPx(px)) refuse(fact, `${px} units is no price`);
  if (quote.weiDecimals === QUOTE_DECIMALS && quote !== spot.hype) makeQuote(spot, quote);
  return spot.addPair({ index, name, base, quote, px, isCanonical });
}

function makeQuote(spot: ExchangeState["spot"], token: Token): void {
  if (token.isQuote) return;
  token.isQuote = true;
  for (const pair of spot.pairs.values()) if (pair.base === token) retariffPair(pair);
}

/** It takes the next index. Its collateral becomes a quote token. */
export function addDex(state: ExchangeState, facts: DexFacts): Perps {
  const { dexes, spot } = state;
  const fact = `dex ${facts.name}`;
  const collateral = spot.tokens.get(facts.collateral);
  if (dexes.named(facts.name) || facts.name.includes(":")) refuse(fact, "the name is not free");
  if (dexes.all.length >= MAX_DEXES) refuse(fact, `there can be at most ${MAX_DEXES} dexes`);
  if (collateral?.weiDecimals !== QUOTE_DECIMALS) {
    refuse(fact, `its collateral ${facts.collateral} is no token of ${QUOTE_DECIMALS} decimals`);
  }

  const dex = newDex(state, facts.name, collateral, newDeployment(facts), facts.marginTables && []);
  for (const table of facts.marginTables ?? []) addMarginTable(dex, table);
  if (facts.openNotionalCap !== undefined) dex.capOpenNotional(facts.openNotionalCap);
  makeQuote(spot, collateral);
  dexes.add(dex);
  return dex;
}

export function addMarginTable(dex: Perps, { id, description = "", tiers }: TableFacts): void {
  const fact = `margin table ${id}`;
  if (id < FIRST_LISTED_TABLE_ID || dex.table(id)) refuse(fact, "the id is taken");
  const hasLeverage = tiers.every(({ maxLeverage }) => isInRange(maxLeverage, 1, 1000));
  if (tiers.length === 0 || !hasLeverage || !areTiersOrdered(tiers)) {
    refuse(fact, "expected lower bounds that rise from 0, and leverage that falls");
  }
  dex.listedTables.push(new MarginTable(id, description, tiers));
}

/** It takes the dex's next asset id, with `px` as its oracle and mark. */
export function addPerp({ time }: ExchangeState, dex: Perps, facts: PerpFacts): Market {
  const { name, szDecimals, px } = facts;
  const fact = `perp ${name}`;
  const table = dex.table(facts.marginTableId);
  if (!table) refuse(fact, `there is no margin table ${facts.marginTableId}`);
  if (dex.marketOf(name)) refuse(fact, "it is listed twice");
  if (dexNameIn(name) !== dex.name) {
    refuse(fact, `the name does not fit the dex "${dex.name}"`);
  }
  if (dex.markets.length >= ASSETS_PER_DEX) refuse(fact, "the dex is full");
  if (!isInRange(szDecimals, 0, USD_DECIMALS)) refuse(fact, "expected 0 to 6 size decimals");
  if (!isPx(px)) refuse(fact, `${px} units of 10^-${perpScale(szDecimals).pxDecimals} is no price`);

  const impactUsd = name === "BTC" || name === "ETH" ? 20_000 : 6000;
  const funding = { impactNtl: impactUsd * MICROS_PER_USD, interestRate: 0.0001, multiplier: 1 };
  const market = dex.list({
    name,
    szDecimals,
    px,
    table,
    marginMode: facts.marginMode ?? "normal",
    pricing: facts.pricing ?? "submitted",
    funding: { ...funding, ...(dex.deployment && { isHip3: true }), ...facts.funding },
    limits: { ...NO_LIMITS, ...facts.limits },
    isDelisted: facts.isDelisted ?? false,
  });
  const { isGrowthMode = false, growthModeChanged = null } = facts;
  const settings = { ...newAssetSettings(time, px), isGrowthMode, growthModeChanged };
  dex.deployment?.assets.set(market, settings);
  retariffDex(dex);
  return market;
}

/** As if they had always stood. No trigger fires, and nobody is liquidated. */
export function setPrices(market: TradedMarket, facts: PriceFacts): void {
  const { markPx, oraclePx = markPx, lastTradePx = market.book.lastTradePx } = facts;
  const wrong = [markPx, oraclePx, lastTradePx ?? markPx].find((px) => !isPx(px));
  if (wrong !== undefined) refuse(`the prices of ${market.coin}`, `${wrong} units is no price`);
  if (market instanceof Market) setPerpPrices(market, markPx, oraclePx);
  else market.markPx = markPx;
  market.stats.markPx = markPx;
  market.book.lastTradePx = lastTradePx;
}

function setPerpPrices(market: Market, markPx: Px, oraclePx: Px): void {
  const { dex, feed } = market;
  if (!canBearMark(market, markPx)) {
    refuse(`the prices of ${market.coin}`, "a position would be worth too much at this mark");
  }
  dex.setMark(market, markPx);
  recordMark(market);
  market.previousMarkPx = markPx;
  market.oraclePx = oraclePx;
  feed.submitted = { oraclePx, markPx };
  feed.oracleHistory.changes = new OracleHistory(oraclePx).changes;
  const settings = dex.deployment?.assets.get(market);
  if (settings) settings.dayStart = { ...settings.dayStart, px: oraclePx };
}
