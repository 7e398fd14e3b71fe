// What version 4 adds to markets.
import {
  atPlace,
  HUNDRED_PERCENT,
  InputError,
  perpScale,
  roundUnits,
  timeToMillis,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import { FACTOR_DECIMALS } from "../fees/tariff.ts";
import type { Market } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import * as seed from "../seed/index.ts";
import type { ExchangeState } from "../state.ts";
import { exactUnits, micros, units } from "./amounts.ts";
import { perpTerms, tableTerms } from "./create-markets.ts";
import type { Genesis } from "./schema.ts";

type Dex = NonNullable<Genesis["dexes"]>[number];

const FEE_SHARE_DECIMALS = String(HUNDRED_PERCENT).length - 1;

export function extendMarkets(state: ExchangeState, genesis: Genesis): void {
  for (const [at, terms] of genesis.tokens.entries()) {
    atPlace(`tokens.${at}`, () => extendToken(state, terms));
  }
  for (const market of state.perps.markets) {
    const { oraclePx } = genesis.perps[market.asset] ?? {};
    atPlace(`perps.${market.asset}`, () => setOracle(market, oraclePx));
  }
  for (const [at, dex] of (genesis.dexes ?? []).entries()) {
    atPlace(`dexes.${at}`, () => addDex(state, dex));
  }
}

function extendToken({ spot }: ExchangeState, terms: Genesis["tokens"][number]): void {
  const token = spot.tokens.get(terms.index);
  const { evmContract: contract, deployerTradingFeeShare: share = "0" } = terms;
  if (!token) return;
  token.feeShare = exactUnits("deployerTradingFeeShare", share, FEE_SHARE_DECIMALS);
  if (!contract) return;
  if (token === spot.usdc || token === spot.hype) {
    throw new InputError("badShape", `evmContract: the chain itself links ${token.name}`);
  }
  token.evmContract = { address: contract.address, extraDecimals: contract.evm_extra_wei_decimals };
}

function setOracle(market: Market, text: string | undefined): void {
  if (text === undefined) return;
  const { pxDecimals } = perpScale(market.szDecimals);
  const oraclePx = exactUnits("oraclePx", text, pxDecimals);
  seed.setPrices(market, { markPx: market.markPx, oraclePx });
}

function addDex(state: ExchangeState, terms: Dex): void {
  const { totalOiCap, oiSzCapPerPerp, maxTransferNtl } = terms;
  const dex = seed.addDex(state, {
    name: terms.name,
    fullName: terms.fullName,
    collateral: terms.collateralToken,
    marginTables: terms.marginTables?.map(tableTerms),
    deployer: terms.deployer,
    oracleUpdater: terms.oracleUpdater,
    feeRecipient: terms.feeRecipient,
    subDeployers: new Map(terms.subDeployers.map(([variant, users]) => [variant, new Set(users)])),
    feeScale: exactUnits("deployerFeeScale", terms.deployerFeeScale, FACTOR_DECIMALS),
    feeScaleChanged: timeToMillis(terms.lastDeployerFeeScaleChangeTime),
    openNotionalCap: totalOiCap === undefined ? undefined : roundUnits(totalOiCap, USD_DECIMALS),
    sizeCap: oiSzCapPerPerp === undefined ? undefined : units(oiSzCapPerPerp, 0),
    maxTransfer: maxTransferNtl === undefined ? undefined : micros(maxTransferNtl),
  });
  for (const [at, perp] of terms.perps.entries()) {
    atPlace(`perps.${at}`, () => addPerp(state, dex, perp));
  }
}

function addPerp(state: ExchangeState, dex: Perps, perp: Dex["perps"][number]): void {
  const changed = perp.lastGrowthModeChangeTime;
  const market = seed.addPerp(state, dex, {
    ...perpTerms({ ...perp, pricing: "submitted" }),
    marginTableId: perp.marginTableId,
    isGrowthMode: perp.growthMode === "enabled",
    growthModeChanged: changed === undefined ? null : timeToMillis(changed),
  });
  setOracle(market, perp.oraclePx);
  const settings = dex.deployment?.assets.get(market);
  const nanos = Number(changed?.slice(23).padEnd(6, "0") ?? 0);
  if (settings && nanos > 0) settings.growthModeNanos = nanos;
}
