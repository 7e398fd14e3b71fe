// The variants of `perpDeploy` that begin and end an asset or a dex. Each binds or frees the stake.

import {
  type ActionResponse,
  type Address,
  DAY,
  MICROS_PER_USD,
  perpScale,
  USD_DECIMALS,
  type VariantOf,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { ASSETS_PER_DEX } from "../markets.ts";
import { settleMarket } from "../perps/delisting.ts";
import type { MarketTerms } from "../perps/market.ts";
import { NO_LIMITS } from "../perps/market.ts";
import type { Perps } from "../perps/perps.ts";
import { submittedPx } from "../perps/prices/price-feed.ts";
import { checkGas, payGas } from "../spot/auction.ts";
import { commitStake, releaseStake } from "../staking/commitments.ts";
import { OK, type Refusal, reject } from "../wording.ts";
import { type Operated, operatedDex, operatedMarket } from "./authority.ts";
import { type DexDeployment, retariffDex } from "./dexes.ts";
import { MAX_DEXES, newAssetSettings, newDeployment, newDex } from "./new-dex.ts";

const STAKE_HYPE = 500_000;
const COMMITTED_FOR = 183 * DAY;
const COMMITMENT = "perp dex";
const FREE_ASSETS = 3;
const RESERVE_DEPLOYMENTS = 7;
const DEX_NAME = /^[a-z0-9]{2,4}$/;
const TICKER = /^[A-Za-z0-9]{1,20}$/;

type Request = VariantOf<"perpDeploy", "registerAsset" | "registerAsset2">;

/** With a schema it also creates the dex. */
export function registerAsset(ctx: BlockContext, user: Address, request: Request): ActionResponse {
  const { state } = ctx;
  const { schema, maxGas } = request;
  const operated = schema
    ? draftDex(ctx, user, request.dex, schema)
    : operatedDex(state, user, request.dex, "registerAsset");
  if ("status" in operated) return operated;
  if (state.governance.settings.isPerpLaunchOff) return reject("perpLaunchOff");
  const { dex, deployment } = operated;
  const terms = readListing(dex, request.assetRequest);
  if ("status" in terms) return terms;
  const isFree = dex.markets.length < FREE_ASSETS;
  const refusal =
    (isFree ? null : checkSlot(ctx, user, deployment, maxGas)) ?? stake(ctx, operated);
  if (refusal) return refusal;

  if (schema) state.dexes.add(dex);
  if (!isFree) buySlot(ctx, user, deployment, maxGas);
  deployment.assets.set(dex.list(terms), newAssetSettings(ctx.now, terms.px));
  retariffDex(dex);
  return OK;
}

/** Halting settles every position at the mark. Resuming lets the asset be used again. */
export function haltTrading(
  ctx: BlockContext,
  user: Address,
  { coin, isHalted }: VariantOf<"perpDeploy", "haltTrading">,
): ActionResponse {
  const operated = operatedMarket(ctx.state, user, coin, "haltTrading");
  if ("status" in operated) return operated;
  const { market, dex, deployment } = operated;
  if (isHalted === market.isDelisted) return reject("noChange");

  if (isHalted) {
    settleMarket(ctx, market, market.markPx);
    // The last trade enters the mark, and the asset may return as another contract.
    market.book.lastTradePx = null;
    if (dex.activeMarkets.length === 0) releaseStake(ctx, deployment.deployer, COMMITMENT);
    return OK;
  }
  const refusal = stake(ctx, operated);
  if (refusal) return refusal;
  market.isDelisted = false;
  market.isHalted = market.isHaltedByVote;
  return OK;
}

/** For good. Users can still take their collateral out. */
export function disableDex(ctx: BlockContext, user: Address, name: string): ActionResponse {
  const operated = operatedDex(ctx.state, user, name, "disableDex");
  if ("status" in operated) return operated;
  const { dex, deployment } = operated;
  for (const market of dex.activeMarkets) settleMarket(ctx, market, market.markPx);
  deployment.isDisabled = true;
  releaseStake(ctx, deployment.deployer, COMMITMENT);
  return OK;
}

/** The stake is bound for as long as any asset trades. It must be the last check. */
function stake(ctx: BlockContext, { dex, deployment }: Operated): Refusal | null {
  const term = dex.markets.length === 0 ? COMMITTED_FOR : 0;
  return commitStake(ctx, deployment.deployer, COMMITMENT, STAKE_HYPE, term);
}

/** A dex that is not yet part of the state. */
function draftDex(
  { state }: BlockContext,
  deployer: Address,
  name: string,
  { fullName, collateralToken, oracleUpdater }: NonNullable<Request["schema"]>,
): Operated | Refusal {
  const { all } = state.dexes;
  const collateral = state.spot.tokens.get(collateralToken);
  if (!DEX_NAME.test(name) || name === "spot") return reject("dexName");
  if (state.dexes.named(name)) return reject("nameTaken");
  if (all.some(({ deployment }) => deployment?.deployer === deployer)) return reject("hasDex");
  if (all.length >= MAX_DEXES) return reject("tooMany", "perp dexes", MAX_DEXES);
  if (!collateral?.isQuote) return reject("notQuote");

  const deployment = newDeployment({ deployer, fullName, oracleUpdater });
  const dex = newDex(state, name, collateral, deployment);
  return { dex, deployment };
}

function readListing(dex: Perps, request: Request["assetRequest"]): MarketTerms | Refusal {
  const { coin, szDecimals } = request;
  const prefix = `${dex.name}:`;
  if (!coin.startsWith(prefix) || !TICKER.test(coin.slice(prefix.length))) {
    return reject("coinName", dex.name);
  }
  if (dex.marketOf(coin)) return reject("nameTaken");
  if (dex.markets.length >= ASSETS_PER_DEX) return reject("tooMany", "assets", ASSETS_PER_DEX);
  if (szDecimals > USD_DECIMALS) return reject("outOfRange", "szDecimals", 0, USD_DECIMALS);
  const px = submittedPx(request.oraclePx, perpScale(szDecimals));
  if (px === null) return reject("invalidPrice", coin);
  const table = dex.table(request.marginTableId);
  if (!table) return reject("unknownTable", request.marginTableId);

  const impliedMode =
    "onlyIsolated" in request && request.onlyIsolated ? "strictIsolated" : "normal";
  return {
    name: coin,
    szDecimals,
    px,
    table,
    marginMode: "marginMode" in request ? request.marginMode : impliedMode,
    pricing: "submitted",
    funding: {
      impactNtl: 6000 * MICROS_PER_USD,
      interestRate: 0.0001,
      multiplier: 1,
      isHip3: true,
    },
    limits: { ...NO_LIMITS },
    isDelisted: false,
  };
}

/** A `maxGas` of zero asks for a reserve deployment, which pays the price but skips the auction. */
function checkSlot(
  ctx: BlockContext,
  user: Address,
  deployment: DexDeployment,
  maxGas: number | null,
): Refusal | null {
  const { auction } = ctx.state.dexes;
  if (maxGas !== 0) return auction.check(ctx, user, maxGas);
  if (deployment.reserveDeploymentsUsed >= RESERVE_DEPLOYMENTS) {
    return reject("tooMany", "reserve deployments", RESERVE_DEPLOYMENTS);
  }
  const { currentGas, endGas } = auction.at(ctx.now);
  return checkGas(ctx, user, endGas ?? currentGas);
}

function buySlot(
  ctx: BlockContext,
  user: Address,
  deployment: DexDeployment,
  maxGas: number | null,
): void {
  const { auction } = ctx.state.dexes;
  if (maxGas !== 0) {
    auction.sell(ctx, user);
    return;
  }
  const { currentGas, endGas } = auction.at(ctx.now);
  payGas(ctx, user, endGas ?? currentGas);
  deployment.reserveDeploymentsUsed++;
}
