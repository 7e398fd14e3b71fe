// Finds a market of any kind by its asset id or its name.
import { floorDiv } from "@hl-replica/protocol";
import type { TradedMarket } from "./orders/traded-market.ts";
import type { Market } from "./perps/market.ts";
import type { SpotMarket } from "./spot/market.ts";
import type { ExchangeState } from "./state.ts";

export const ASSETS_PER_DEX = 10_000;
export const FIRST_SPOT_ASSET = 10_000;
const HIP3_BASE = 100_000;
export const MAX_SPOT_PAIRS = HIP3_BASE - FIRST_SPOT_ASSET;
export const FIRST_OUTCOME_ASSET = 100_000_000;

/** The id of a dex's first asset. */
export function firstAssetOf(dexIndex: number): number {
  return dexIndex === 0 ? 0 : HIP3_BASE + dexIndex * ASSETS_PER_DEX;
}

export function perpAt({ perps, dexes }: ExchangeState, asset: number): Market | undefined {
  if (asset < FIRST_SPOT_ASSET) return perps.markets[asset];
  const index = floorDiv(asset - HIP3_BASE, ASSETS_PER_DEX);
  return index > 0 ? dexes.all[index]?.markets[asset % ASSETS_PER_DEX] : undefined;
}

export function marketAt(state: ExchangeState, asset: number): TradedMarket | undefined {
  if (asset >= FIRST_OUTCOME_ASSET) return state.outcomes.side(asset - FIRST_OUTCOME_ASSET);
  const isSpot = asset >= FIRST_SPOT_ASSET && asset < HIP3_BASE;
  return isSpot ? state.spot.pairs.get(asset - FIRST_SPOT_ASSET) : perpAt(state, asset);
}

/** A HIP-3 coin is named `dex:COIN`. Any other gives the main dex's empty name. */
export function dexNameIn(coin: string): string {
  return coin.slice(0, Math.max(0, coin.indexOf(":")));
}

export function perpNamed({ dexes }: ExchangeState, coin: string): Market | undefined {
  return dexes.named(dexNameIn(coin))?.marketOf(coin);
}

export function marketNamed(state: ExchangeState, coin: string): TradedMarket | undefined {
  if (/^#\d+$/.test(coin)) return state.outcomes.side(Number(coin.slice(1)));
  return perpNamed(state, coin) ?? state.spot.pairNamed(coin);
}

/** Of every dex, by asset. Delisted ones too. */
export function allPerps({ dexes }: ExchangeState): Market[] {
  return dexes.all.flatMap(({ markets }) => markets);
}

/** Every spot pair, then both sides of each outcome that has not settled. */
export function allSpotMarkets({ spot, outcomes }: ExchangeState): SpotMarket[] {
  return [...spot.pairs.values(), ...[...outcomes.live].flatMap(({ sides }) => sides)];
}

export function allMarkets(state: ExchangeState): TradedMarket[] {
  return [...allPerps(state), ...allSpotMarkets(state)];
}
