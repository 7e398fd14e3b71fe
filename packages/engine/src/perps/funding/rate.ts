import type { Micros, Px } from "@hl-replica/protocol";
import type { BookSide } from "../../book/book-side.ts";
import type { Order } from "../../book/order.ts";
import type { Market } from "../market.ts";
import type { Position } from "../position.ts";

export interface FundingTerms {
  readonly impactNtl: Micros;
  /** For eight hours. */
  interestRate: number;
  multiplier: number;
  /** HIP-3 takes its premium from the middle of the impact prices, and has a narrower clamp. */
  readonly isHip3?: boolean;
}

/** A rate is paid as it is printed, to ten decimals, so that a user can recompute a payment. */
export const RATE_DECIMALS = 10;
export const RATE_SCALE = 1e10;

const CLAMP = 0.0005;
const HIP3_CLAMP = 0.0003;
const HOURLY_CAP = 0.04;
const HYPERP_WEIGHT = 0.01;

/** The mean price of selling, and of buying, the impact notional. Null where the book lacks it. */
export function impactPxs({ book, funding }: Market): [bid: Px | null, ask: Px | null] {
  const bid = meanPx(book.bids, funding.impactNtl);
  const ask = meanPx(book.asks, funding.impactNtl);
  return [bid === null ? null : Math.floor(bid), ask === null ? null : Math.ceil(ask)];
}

export function premiumOf(oraclePx: Px, bid: Px | null, ask: Px | null, isHip3 = false): number {
  if (isHip3) return bid === null || ask === null ? 0 : ((bid + ask) / 2 - oraclePx) / oraclePx;
  const above = bid === null ? 0 : Math.max(bid - oraclePx, 0);
  const below = ask === null ? 0 : Math.max(oraclePx - ask, 0);
  return (above - below) / oraclePx;
}

/** What the book adds to the hour's mean now. */
export function premiumSample(market: Market): number {
  const premium = premiumOf(market.oraclePx, ...impactPxs(market), market.funding.isHip3);
  const isHyperp = market.feed.pricing === "hyperp";
  return isHyperp ? HYPERP_WEIGHT * withInterest(premium, market.funding) : premium;
}

/** Of the running hour; before its first sample, the book's now. */
export function meanPremium(market: Market): number {
  const { sum, count } = market.premiums;
  return count === 0 ? premiumSample(market) : sum / count;
}

/** What longs pay for one hour, in units of 10^-10. */
export function hourlyRate(premium: number, terms: FundingTerms): number {
  const rate = (withInterest(premium, terms) / 8) * terms.multiplier;
  return Math.round(clamp(rate, HOURLY_CAP) * RATE_SCALE) + 0;
}

function withInterest(premium: number, { interestRate, isHip3 }: FundingTerms): number {
  return premium + clamp(interestRate - premium, isHip3 ? HIP3_CLAMP : CLAMP);
}

function clamp(value: number, limit: number): number {
  return Math.max(-limit, Math.min(limit, value));
}

function meanPx(side: BookSide<Position>, notional: Micros): number | null {
  let lots = 0;
  let left = notional;
  for (const { px, first } of side.levels()) {
    let order: Order<Position> | null = first;
    for (; order && order.lots * px < left; order = order.behind) {
      lots += order.lots;
      left -= order.lots * px;
    }
    if (!order) continue;
    // Within the best level the answer is exact, which the division below need not be.
    return lots * px + left === notional ? px : notional / (lots + left / px);
  }
  return null;
}
