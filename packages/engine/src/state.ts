import { Accumulators } from "@hl-replica/lthash";
import {
  type Chain,
  type Micros,
  type Millis,
  parseUnits,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import { Accounts } from "./accounts/accounts.ts";
import { Fees } from "./fees/fees.ts";
import { type Genesis, perpPx } from "./genesis.ts";
import { invariant } from "./invariant.ts";
import { MarginTable } from "./perps/margin/margin-table.ts";
import { Market } from "./perps/market.ts";
import { Perps } from "./perps/perps.ts";
import { credit } from "./perps/transfers.ts";
import { CURRENT_HARDFORK, type Rules, rulesAt } from "./rules.ts";
import { HYPE_DECIMALS, Staking } from "./staking/staking.ts";

export interface ExchangeState {
  readonly chain: Chain;
  // Of the last block.
  height: number;
  time: Millis;
  rules: Rules;
  /** How far a devnet's time has been moved ahead of the wall clock. */
  clockLead: Millis;
  nextOid: number;

  readonly accounts: Accounts;
  readonly perps: Perps;
  readonly fees: Fees;
  readonly staking: Staking;
  /** Spot markets are listed but cannot be traded. */
  readonly spot: Pick<Genesis, "tokens" | "spotPairs">;
  readonly accumulators: Accumulators;
}

export function createState(genesis: Genesis): ExchangeState {
  const state: ExchangeState = {
    chain: genesis.chain,
    height: 0,
    time: 0,
    rules: rulesAt({ version: CURRENT_HARDFORK }),
    clockLead: 0,
    nextOid: 1,
    accounts: new Accounts(genesis.validators),
    perps: createPerps(genesis),
    fees: new Fees(),
    staking: new Staking(),
    spot: { tokens: genesis.tokens, spotPairs: genesis.spotPairs },
    accumulators: new Accumulators(),
  };
  if (genesis.backstop) credit(state, genesis.backstop.user, micros(genesis.backstop.usd));
  for (const { user, usd, delegatedHype, undelegatedHype } of genesis.accounts) {
    credit(state, user, micros(usd));
    const stake = { delegated: wei(delegatedHype), undelegated: wei(undelegatedHype) };
    if (stake.delegated + stake.undelegated > 0n) state.staking.stakes.set(user, stake);
  }
  return state;
}

function createPerps(genesis: Genesis): Perps {
  const listedTables = genesis.marginTables.map(({ id, description, marginTiers }) => {
    const tiers = marginTiers.map((tier) => ({ ...tier, lowerBound: micros(tier.lowerBound) }));
    return new MarginTable(id, description, tiers);
  });
  return new Perps({
    markets: genesis.perps.map((perp, asset) => createMarket(asset, perp, listedTables)),
    listedTables,
    backstop: genesis.backstop?.user ?? null,
    liquidators: genesis.liquidators,
    nativePx: micros(genesis.hypePx),
  });
}

function createMarket(
  asset: number,
  perp: Genesis["perps"][number],
  tables: readonly MarginTable[],
): Market {
  const { marginTableId, maxOpenInterest, maxOpenInterestPerMinute, maxOracleDistance } = perp;
  const none = Number.POSITIVE_INFINITY;
  return new Market(asset, {
    ...perp,
    px: checked(perpPx(perp.px, perp.szDecimals)),
    table: tables.find(({ id }) => id === marginTableId) ?? MarginTable.singleTier(marginTableId),
    funding: {
      impactNtl: micros(perp.impactUsd ?? (["BTC", "ETH"].includes(perp.name) ? "20000" : "6000")),
      interestRate: Number(perp.interestRate),
      multiplier: Number(perp.fundingMultiplier),
    },
    limits: {
      openInterest: maxOpenInterest === null ? none : micros(maxOpenInterest),
      openInterestPerMinute:
        maxOpenInterestPerMinute === null ? none : micros(maxOpenInterestPerMinute),
      oracleDistance: maxOracleDistance === null ? none : Number(maxOracleDistance),
    },
  });
}

function micros(text: string): Micros {
  return checked(parseUnits(text, USD_DECIMALS));
}

function wei(text: string): bigint {
  return BigInt(checked(parseUnits(text, HYPE_DECIMALS)));
}

function checked(units: number | string): number {
  invariant(typeof units === "number", "the genesis schema has checked every amount");
  return units;
}
