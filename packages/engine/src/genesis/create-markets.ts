import { perpScale, roundUnits } from "@hl-replica/protocol";
import type { Accounts } from "../accounts/accounts.ts";
import { invariant } from "../invariant.ts";
import { MarginTable } from "../perps/margin/margin-table.ts";
import type { MarketTerms } from "../perps/market.ts";
import { NO_LIMIT } from "../perps/market.ts";
import { Perps } from "../perps/perps.ts";
import type { TableFacts } from "../seed/index.ts";
import { Spot } from "../spot/spot.ts";
import { QUOTE_DECIMALS, type Token } from "../spot/token.ts";
import { micros, units } from "./amounts.ts";
import type { Genesis } from "./schema.ts";

export function createPerps(genesis: Genesis, accounts: Accounts, usdc: Token): Perps {
  const listedTables = genesis.marginTables
    .map(tableTerms)
    .map(({ id, description, tiers }) => new MarginTable(id, description, tiers));
  const perps = new Perps(accounts, {
    index: 0,
    name: "",
    collateral: usdc,
    listedTables,
    backstop: genesis.backstop?.user ?? null,
    liquidators: genesis.liquidators,
    deployment: null,
  });
  for (const perp of genesis.perps) {
    const table = perps.table(perp.marginTableId);
    invariant(table, "the genesis schema has checked every table");
    perps.list({ ...perpTerms(perp), table });
  }
  return perps;
}

export function tableTerms(table: Genesis["marginTables"][number]): Required<TableFacts> {
  const { id, description, marginTiers } = table;
  const tiers = marginTiers.map((tier) => ({ ...tier, lowerBound: micros(tier.lowerBound) }));
  return { id, description, tiers };
}

export function perpTerms(perp: Genesis["perps"][number]): Omit<MarketTerms, "table"> {
  const { maxOpenInterest, maxOpenInterestPerMinute, maxOracleDistance } = perp;
  return {
    ...perp,
    px: units(perp.px, perpScale(perp.szDecimals).pxDecimals),
    funding: {
      impactNtl: micros(perp.impactUsd ?? (["BTC", "ETH"].includes(perp.name) ? "20000" : "6000")),
      interestRate: Number(perp.interestRate),
      multiplier: Number(perp.fundingMultiplier),
    },
    limits: {
      openInterest: maxOpenInterest === null ? NO_LIMIT : micros(maxOpenInterest),
      openInterestPerMinute:
        maxOpenInterestPerMinute === null ? NO_LIMIT : micros(maxOpenInterestPerMinute),
      oracleDistance: maxOracleDistance === null ? NO_LIMIT : Number(maxOracleDistance),
    },
  };
}

/** A token that a pair is quoted in is a quote token. */
export function createSpot({ tokens, spotPairs, hypePx }: Genesis, accounts: Accounts): Spot {
  const listed = tokens.map(
    ({ evmContract: _link, deployerTradingFeeShare: _share, ...terms }) => terms,
  );
  const spot = new Spot(accounts, listed);
  const pairs = spotPairs.map(({ tokens: indexes, ...terms }) => {
    const [base, quote] = indexes.map((index) => spot.tokens.get(index));
    invariant(base && quote, "the genesis schema has checked every token");
    quote.isQuote ||= quote.weiDecimals === QUOTE_DECIMALS && quote !== spot.hype;
    return { ...terms, base, quote };
  });
  for (const { px, ...terms } of pairs) {
    const first = px ?? (terms.base === spot.hype ? hypePx : "0");
    const decimals = Math.max(0, QUOTE_DECIMALS - terms.base.terms.szDecimals);
    spot.addPair({ ...terms, px: Number(roundUnits(first, decimals)) });
  }
  return spot;
}
