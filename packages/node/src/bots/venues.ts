// The markets that the bots trade in, and how each behaves.
import type { Key } from "@hl-replica/consensus";
import {
  type ExchangeState,
  hasStandInBook,
  type Market,
  type SpotMarket,
} from "@hl-replica/engine";
import {
  formatExact,
  type Lots,
  MICROS_PER_USD,
  type OrderWire,
  type Px,
  pow10,
  roundToTick,
} from "@hl-replica/protocol";
import { PERP_MAKER, SPOT_MAKER } from "./crew.ts";
import { ownDex, ownOutcome, ownToken } from "./products.ts";

/** So that a genesis with hundreds of markets keeps a maker within its 1,000 open orders. */
const MAX_PERPS = 16;
const MAX_PAIRS = 4;

export interface Temper {
  /** The deviation of one move of the price, as a fraction of it. */
  readonly volatility: number;
  /** Scales the distance of the quotes from the price. */
  readonly width: number;
  /** Scales the value of the quotes, and of the takers' orders. */
  readonly depth: number;
  /** The chance of a trade in a turn. */
  readonly pace: number;
}

const MAJOR: Temper = { volatility: 0.0002, width: 1, depth: 1, pace: 0.25 };
const MINOR: Temper = { volatility: 0.0003, width: 4, depth: 0.2, pace: 0.03 };
const OUTCOME: Temper = { volatility: 0.001, width: 16, depth: 0.02, pace: 0.03 };

export interface Venue {
  /** What `setOracle` calls its price. A pair goes by its token, and so shares a perp's. */
  readonly name: string;
  readonly market: Market | SpotMarket;
  readonly maker: Key;
  readonly temper: Temper;
  /** The chain's own price, in dollars. */
  readonly price: number;
}

export function venuesOf(state: ExchangeState): Venue[] {
  const perps = state.perps.markets
    .filter((market) => market.feed.pricing === "submitted" && !hasStandInBook(market))
    .slice(0, MAX_PERPS);
  const pairs = state.spot
    .listTokens()
    .flatMap(({ launch, usdcPair }) => (launch === null && usdcPair) || [])
    .filter((pair) => !hasStandInBook(pair))
    .slice(0, MAX_PAIRS);
  const deployed = [ownToken(state)?.usdcPair, ownOutcome(state)?.sides[0]];
  return [
    ...[...perps, ...(ownDex(state)?.markets ?? [])].map(perpVenue),
    ...[...pairs, ...deployed].flatMap((pair) => (pair ? spotVenue(state, pair) : [])),
  ].filter(({ market, price }) => price > 0 && !market.isHalted && !market.isSettled);
}

function perpVenue(market: Market): Venue {
  const temper = market.coin === "BTC" || market.coin === "ETH" ? MAJOR : MINOR;
  const price = market.oraclePx / pow10(market.pxDecimals);
  return { name: market.coin, market, maker: PERP_MAKER, temper, price };
}

function spotVenue({ spot, nativePx }: ExchangeState, market: SpotMarket): Venue {
  const { base, outcome, markPx, pxDecimals } = market;
  const price = base === spot.hype ? nativePx / MICROS_PER_USD : markPx / pow10(pxDecimals);
  return { name: base.name, market, maker: SPOT_MAKER, temper: outcome ? OUTCOME : MINOR, price };
}

export function limitOrder(
  { market }: Venue,
  terms: { isBuy: boolean; px: Px; lots: Lots; tif: "Gtc" | "Ioc" },
): OrderWire {
  return {
    a: market.asset,
    b: terms.isBuy,
    p: formatExact(terms.px, market.pxDecimals),
    s: formatExact(terms.lots, market.szDecimals),
    r: false,
    t: { limit: { tif: terms.tif } },
  };
}

/** The nearest price that an order may have, on that side of `units`. */
export function validPx({ market }: Venue, units: number, way: "down" | "up"): Px {
  const { finestTick, pxBounds } = market;
  const round = way === "up" ? Math.ceil : Math.floor;
  const px = round(roundToTick(units, market, way) / finestTick) * finestTick;
  return pxBounds ? Math.max(pxBounds.min, Math.min(pxBounds.max, px)) : px;
}
