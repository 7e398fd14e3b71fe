import { MINUTE, type Px } from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../../block/context.ts";
import { computedPx, type PriceFeed } from "./price-feed.ts";

const MINUTES_KEPT = 1440;
/** e^(-1/480) and e^-3, written out because `Math.exp` differs between runtimes. */
const MINUTE_DECAY = 0.9979188352992993;
const DAY_DECAY = 0.049787068367863944;

/** Takes each hyperp's mark once a minute, and its 8-hour mean over the last day of those. */
export function sampleHyperps(ctx: BlockContext): void {
  const minutes = Math.min(MINUTES_KEPT, periodsBegun(ctx, MINUTE));
  if (minutes === 0) return;
  for (const { feed, markPx } of ctx.state.perps.activeMarkets) {
    if (feed.pricing !== "hyperp") continue;
    const added = new Array<Px>(minutes).fill(markPx);
    feed.minuteMarks = [...added, ...feed.minuteMarks].slice(0, MINUTES_KEPT);

    let sum = 0;
    let weight = 1;
    for (let age = 0; age < MINUTES_KEPT; age++) {
      sum += (feed.minuteMarks[age] ?? feed.initialPx) * weight;
      weight *= MINUTE_DECAY;
    }
    feed.hyperpMean = (sum * (1 - MINUTE_DECAY)) / (1 - DAY_DECAY);
  }
}

export function hyperpOracle({ hyperpMean, initialPx }: PriceFeed): Px {
  return computedPx(Math.min(hyperpMean, 4 * initialPx));
}

export function hyperpMarkCap({ hyperpMean, external }: PriceFeed): Px {
  return computedPx(Math.min(3 * hyperpMean, 1.5 * (external.median ?? Number.POSITIVE_INFINITY)));
}
