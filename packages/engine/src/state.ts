import { Accumulators } from "@hl-replica/lthash";
import { type Chain, type Millis, parseUnits, USD_DECIMALS } from "@hl-replica/protocol";
import { Accounts } from "./accounts/accounts.ts";
import { type Genesis, perpPx } from "./genesis.ts";
import { invariant } from "./invariant.ts";
import { MarginTable } from "./perps/margin-table.ts";
import { Market } from "./perps/market.ts";
import { Perps } from "./perps/perps.ts";
import { credit } from "./perps/transfers.ts";

export interface ExchangeState {
  readonly chain: Chain;
  /** Of the last block. */
  height: number;
  time: Millis;
  nextOid: number;
  readonly accounts: Accounts;
  readonly perps: Perps;
  /** Spot markets are listed but cannot be traded. */
  readonly spot: Pick<Genesis, "tokens" | "spotPairs">;
  readonly accumulators: Accumulators;
}

export function createState(genesis: Genesis): ExchangeState {
  const state: ExchangeState = {
    chain: genesis.chain,
    height: 0,
    time: 0,
    nextOid: 1,
    accounts: new Accounts(genesis.validators),
    perps: createPerps(genesis),
    spot: { tokens: genesis.tokens, spotPairs: genesis.spotPairs },
    accumulators: new Accumulators(),
  };
  for (const { user, usd } of genesis.accounts) {
    credit(state, user, checked(parseUnits(usd, USD_DECIMALS)));
  }
  return state;
}

function createPerps(genesis: Genesis): Perps {
  const tables = genesis.marginTables.map(({ id, description, marginTiers }) => {
    const tiers = marginTiers.map(({ lowerBound, maxLeverage }) => ({
      lowerBound: checked(parseUnits(lowerBound, USD_DECIMALS)),
      maxLeverage,
    }));
    return new MarginTable(id, description, tiers);
  });
  const markets = genesis.perps.map((perp, asset) => {
    const listed = tables.find(({ id }) => id === perp.marginTableId);
    const px = checked(perpPx(perp.px, perp.szDecimals));
    return new Market(asset, { ...perp, px }, listed ?? MarginTable.singleTier(perp.marginTableId));
  });
  return new Perps(markets, tables);
}

function checked(units: number | string): number {
  invariant(typeof units === "number", "the genesis schema has checked every amount");
  return units;
}
