import {
  type Address,
  floorDiv,
  type Millis,
  type Px,
  roundUnits,
  type Scale,
} from "@hl-replica/protocol";
import { MAX_PX } from "../../orders/traded-market.ts";
import { EMPTY_EMA, type Ema } from "./ema.ts";
import { OracleHistory } from "./oracle-history.ts";

/**
 * Where a market's prices come from: the price action alone, or its median with the validators'
 * votes and the book. A hyperp's mark is such a median, and its oracle a mean of past marks.
 */
export type Pricing = "submitted" | "medians" | "hyperp";

/** One kind of price: each validator's latest vote, and the median as last refreshed. */
export class VotedPrice {
  readonly votes = new Map<Address, { readonly px: Px; readonly time: Millis }>();
  median: Px | null = null;
}

/** All that a market's next oracle and mark are made from, apart from its book. */
export class PriceFeed {
  readonly pricing: Pricing;
  readonly initialPx: Px;
  submitted: { readonly oraclePx: Px; readonly markPx: Px };

  readonly spot = new VotedPrice();
  readonly external = new VotedPrice();
  readonly mark = new VotedPrice();
  /** Of the mid over the oracle, less one. */
  basis: Ema = EMPTY_EMA;
  /** Of the book's own price, as a decimal. */
  local: Ema = EMPTY_EMA;

  /** A hyperp's mark at each minute, newest first. */
  minuteMarks: Px[] = [];
  hyperpMean: number;
  readonly oracleHistory: OracleHistory;

  constructor(pricing: Pricing, px: Px) {
    this.pricing = pricing;
    this.initialPx = px;
    this.submitted = { oraclePx: px, markPx: px };
    this.hyperpMean = px;
    this.oracleHistory = new OracleHistory(px);
  }
}

/** Of the prices that exist. Between two middle ones it is their mean, rounded down. */
export function median(candidates: readonly (Px | null | undefined)[]): Px | null {
  const sorted = candidates.filter((px) => typeof px === "number").sort((a, b) => a - b);
  const upper = sorted[sorted.length >> 1];
  const lower = sorted[(sorted.length - 1) >> 1];
  return upper === undefined || lower === undefined ? null : floorDiv(lower + upper, 2);
}

/** A submitted decimal goes to price units half to even. Null if it is no usable price. */
export function submittedPx(text: string, { pxDecimals }: Pick<Scale, "pxDecimals">): Px | null {
  const px = Number(roundUnits(text, pxDecimals));
  return px >= 1 && px <= MAX_PX ? px : null;
}

/** A computed price goes to price units half up. */
export function computedPx(units: number): Px {
  return Math.min(MAX_PX, Math.max(1, Math.round(units)));
}
