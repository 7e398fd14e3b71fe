// The walk's prices go to the chain as on mainnet: by the validator's price action, and by the
// HIP-3 deployer's. Prices that `/dev` has set are read back from the blocks.
import { type ExchangeState, type Market, perpAt } from "@hl-replica/engine";
import {
  type Action,
  type BlockResult,
  formatExact,
  MICROS_PER_USD,
  type Millis,
  pow10,
  roundToTick,
  tickAt,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import { DEX_DEPLOYER } from "./crew.ts";
import type { Job, Step } from "./hands.ts";
import { ownDex } from "./products.ts";
import type { Venue } from "./venues.ts";
import type { Walk } from "./walk.ts";

const DEPLOYER_INTERVAL: Millis = 2500;

export function oracleJobs(
  state: ExchangeState,
  venues: readonly Venue[],
  walk: Walk,
  now: Millis,
): Job[] {
  const pxs = new Map<Market, string>();
  let nativePx: string | null = null;
  for (const venue of venues) {
    const { market, name } = venue;
    const price = walk.priceOf(venue);
    if (market.kind === "perp") pxs.set(market, pxText(market, price, walk.held.has(name)));
    if (name === "HYPE") nativePx = formatExact(Math.round(price * MICROS_PER_USD), USD_DECIMALS);
  }
  return [...validatorJob(state, pxs, nativePx), ...deployerJob(state, pxs, now)];
}

/** On a tick, so that a client can send the mark as an order's price. A held one stays exact. */
function pxText(market: Market, price: number, isExact: boolean): string {
  const px = Math.max(1, Math.round(price * pow10(market.pxDecimals)));
  const nearest = roundToTick(px + tickAt(px, market) / 2, market, "down");
  return formatExact(isExact ? px : nearest, market.pxDecimals);
}

function validatorJob(
  { perps }: ExchangeState,
  prices: ReadonlyMap<Market, string>,
  nativePx: string | null,
): Job[] {
  const pxs = perps.markets.map((market): [string | null, string | null] => {
    const px = prices.get(market) ?? null;
    return [px, px];
  });
  const type = "SetGlobalAction";
  // `/dev` leaves `usdtUsdcPx` null, which is how `pricesSetIn` tells its actions from these.
  const action = { type, pxs, externalPerpPxs: [], usdtUsdcPx: "1", nativePx } satisfies Action;
  return [{ name: "prices", steps: [{ prices: action }] }];
}

function deployerJob(state: ExchangeState, prices: Map<Market, string>, now: Millis): Job[] {
  const dex = ownDex(state);
  if (!dex?.activeMarkets.length || now - dex.lastPriceAction < DEPLOYER_INTERVAL) return [];
  const pxs = dex.activeMarkets
    .map((market): [string, string] => {
      return [market.coin, prices.get(market) ?? formatExact(market.oraclePx, market.pxDecimals)];
    })
    .sort(([a], [b]) => (a < b ? -1 : 1));
  // The mark is the median of the lists and the book, so two equal lists decide it.
  const setOracle = { dex: dex.name, oraclePxs: pxs, markPxs: [pxs, pxs], externalPerpPxs: pxs };
  const step = { by: DEX_DEPLOYER, action: { type: "perpDeploy", setOracle } } satisfies Step;
  return [{ name: `${dex.name} prices`, steps: [step] }];
}

/** What `setOracle` has set in this block, through whichever validator, in dollars by name. */
export function pricesSetIn(state: ExchangeState, result: BlockResult): Map<string, number> {
  const prices = new Map<string, number>();
  const note = (asset: number, px: string | null): void => {
    const market = perpAt(state, asset);
    if (market && px !== null) prices.set(market.coin, Number(px));
  };
  for (const [bundle, { actions }] of result.block.bundles.entries()) {
    for (const [at, { action }] of actions.entries()) {
      if (result.responses[bundle]?.[at]?.res.status !== "ok") continue;
      if (action.type === "DevnetSetPriceAction") note(action.asset, action.px);
      if (action.type !== "SetGlobalAction" || action.usdtUsdcPx !== null) continue;
      for (const [asset, [oraclePx]] of action.pxs.entries()) note(asset, oraclePx);
      if (action.nativePx !== null) prices.set("HYPE", Number(action.nativePx));
    }
  }
  return prices;
}
