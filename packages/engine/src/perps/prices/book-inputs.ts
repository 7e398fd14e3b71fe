// What the book contributes to prices. Each average is given as it would stand after a sample
// taken now, which a vote only looks at and a price action keeps.
import { type Millis, type Px, pow10, SECOND } from "@hl-replica/protocol";
import type { Market } from "../market.ts";
import { EMPTY_EMA, type Ema, emaValue, withSample } from "./ema.ts";
import { median } from "./price-feed.ts";

const BASIS_DECAY = 120;
const BASIS_MIN_SAMPLES = 120;
const BASIS_MAX_GAP: Millis = 120 * SECOND;
const LOCAL_DECAY = 30;

export function bookPx({ book }: Market): Px | null {
  return median([book.bids.best?.px, book.asks.best?.px, book.lastTradePx]);
}

export function sampledBasis({ feed: { basis }, book, oraclePx }: Market, now: Millis): Ema {
  const { midPx } = book;
  if (midPx === null) return basis;
  if (basis.samples > 0 && now - basis.time > BASIS_MAX_GAP) return EMPTY_EMA;
  return withSample(basis, BASIS_DECAY, Math.max(-1, Math.min(1, midPx / oraclePx - 1)), now);
}

export function basisValue(basis: Ema): number {
  return basis.samples < BASIS_MIN_SAMPLES ? 0 : (emaValue(basis) ?? 0);
}

export function sampledLocal(market: Market, now: Millis): Ema {
  const px = bookPx(market);
  if (px === null) return market.feed.local;
  return withSample(market.feed.local, LOCAL_DECAY, px / pow10(market.pxDecimals), now);
}
