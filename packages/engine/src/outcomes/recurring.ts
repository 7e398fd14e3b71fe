import {
  formatExact,
  type Millis,
  millisToTime,
  mulDiv,
  type Px,
  roundToTick,
} from "@hl-replica/protocol";
import { type BlockContext, nextMultiple } from "../block/context.ts";
import type { Market } from "../perps/market.ts";
import { ONE, type Outcome } from "./outcomes.ts";
import { conclude } from "./settlement.ts";

/** Outcomes on a perp's mark that the protocol settles and renews, one period after another. */
export interface Series {
  readonly kind: "priceBinary" | "priceBucket";
  readonly market: Market;
  readonly period: Millis;
  readonly periodText: string;
  /** Expiries are this long after a multiple of the period. */
  readonly offset: Millis;
  /** How far each of a bucket's two thresholds lies from the mark. */
  readonly widthBps: number;
  /** One threshold and one outcome, or two and three. */
  current: {
    readonly expiry: Millis;
    readonly thresholds: readonly Px[];
    readonly outcomes: readonly Outcome[];
  } | null;
}

/** Follows each price update of the main dex. `before` is the time of the update before it. */
export function rollRecurringOutcomes(ctx: BlockContext, before: Millis): void {
  for (const series of ctx.state.outcomes.series) {
    const { market, current } = series;
    if (current && ctx.now < current.expiry) continue;
    const px = current ? markAt(ctx, market, before, current.expiry) : market.markPx;
    if (current) settle(ctx, series, current, px);
    series.current = market.isDelisted ? null : open(ctx, series, px);
  }
}

/** On the line between the marks of the updates before and after the expiry, rounded down. */
function markAt({ now }: BlockContext, market: Market, before: Millis, expiry: Millis): Px {
  const { previousMarkPx, markPx } = market;
  return previousMarkPx + mulDiv(markPx - previousMarkPx, expiry - before, now - before);
}

function settle(
  ctx: BlockContext,
  { market, kind }: Series,
  { thresholds, outcomes }: NonNullable<Series["current"]>,
  px: Px,
): void {
  const reached = thresholds.filter((threshold) => px >= threshold).length;
  const details = `price:${formatExact(px, market.pxDecimals)}`;
  const isBinary = kind === "priceBinary";
  // Validators may have settled some already. If that took the winner, the fallback wins.
  const order = isBinary ? outcomes : [...outcomes.slice(reached, reached + 1), ...outcomes];
  for (const outcome of order) {
    const wins = isBinary ? reached === 1 : outcome === outcomes[reached];
    if (!outcome.settlement) conclude(ctx, { outcome, px: wins ? ONE : 0, details });
  }
}

function open(
  { state, now }: BlockContext,
  series: Series,
  px: Px,
): NonNullable<Series["current"]> {
  const { kind, market, period, offset, widthBps } = series;
  const expiry = nextMultiple(now - offset, period) + offset;
  const steps = kind === "priceBinary" ? [0] : [-widthBps, widthBps];
  const thresholds = steps.map((bps) =>
    roundToTick(mulDiv(px, 10_000 + bps, 10_000), market, "down"),
  );

  const stamp = millisToTime(expiry).slice(0, 16).replace(/[-:]/g, "").replace("T", "-");
  const prices = thresholds.map((threshold) => formatExact(threshold, market.pxDecimals)).join(",");
  const description = [
    `class:${kind}`,
    `underlying:${market.coin}`,
    `expiry:${stamp}`,
    `${kind === "priceBinary" ? "targetPrice" : "priceThresholds"}:${prices}`,
    `period:${series.periodText}`,
  ].join("|");
  const words = { name: "Recurring", description };
  if (kind === "priceBinary") {
    return { expiry, thresholds, outcomes: [state.outcomes.addStandalone(state.spot.usdc, words)] };
  }
  const { named } = state.outcomes.addQuestion(state.spot.usdc, {
    question: words,
    fallback: { name: "Recurring Fallback", description: "other" },
    named: [0, 1, 2].map((at) => ({ name: "Recurring Named Outcome", description: `index:${at}` })),
  });
  return { expiry, thresholds, outcomes: named };
}
