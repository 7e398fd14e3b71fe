// A maker keeps some value resting in each of several bands around the price. An order stays for as
// long as it is of use in any band, so a small move changes few, and the history grows slowly.
import { type Lots, type OrderWire, type Px, pow10 } from "@hl-replica/protocol";
import type { Job } from "./hands.ts";
import { limitOrder, type Venue, validPx } from "./venues.ts";

/** Distances as fractions of the price, and dollars, before a market's temper scales them. */
const BANDS = [
  { from: 0.00002, to: 0.0005, usd: 50_000 },
  { from: 0.0005, to: 0.0012, usd: 100_000 },
  { from: 0.0012, to: 0.0025, usd: 200_000 },
  { from: 0.0025, to: 0.005, usd: 300_000 },
  { from: 0.005, to: 0.01, usd: 500_000 },
  { from: 0.01, to: 0.025, usd: 1_000_000 },
] as const;
const MAX_ORDERS_IN_BAND = 3;
const MAX_STRIDE = 4;

interface Resting {
  readonly oid: number;
  readonly isBuy: boolean;
  readonly px: Px;
  readonly lots: Lots;
}

/** A block runs its cancels before its orders, so the two can be sent together. */
export function makerJobs(venue: Venue, price: number): Job[] {
  const { market, maker: by } = venue;
  const resting: readonly Resting[] = market.findParticipant(by.address)?.orders?.list() ?? [];
  const stale = new Set(resting);
  const orders: OrderWire[] = [];
  const fairPx = withinReach(venue, price * pow10(market.pxDecimals));
  for (const isBuy of [true, false]) {
    const side = resting.filter((order) => order.isBuy === isBuy);
    for (const band of BANDS) {
      const { kept, order } = fillBand(venue, fairPx, isBuy, band, side);
      for (const each of kept) stale.delete(each);
      if (order) orders.push(order);
    }
  }

  const jobs: Job[] = [];
  if (stale.size > 0) {
    const cancels = [...stale].map(({ oid }) => ({ a: market.asset, o: oid }));
    const steps = [{ by, action: { type: "cancel", cancels } } as const];
    jobs.push({ name: `${market.coin} cancels`, steps });
  }
  if (orders.length > 0) {
    // Not post-only: a user's order that the price has passed is to be filled.
    const steps = [{ by, action: { type: "order", orders, grouping: "na" } } as const];
    jobs.push({ name: `${market.coin} quotes`, steps });
  }
  return jobs;
}

/** A pair's mark follows its book, and orders far from the mark are refused: so it moves in strides. */
function withinReach({ market: { kind, markPx } }: Venue, px: number): number {
  return kind === "spot" ? Math.max(markPx / MAX_STRIDE, Math.min(markPx * MAX_STRIDE, px)) : px;
}

function fillBand(
  venue: Venue,
  fairPx: number,
  isBuy: boolean,
  band: (typeof BANDS)[number],
  side: readonly Resting[],
): { kept: Resting[]; order: OrderWire | null } {
  const { width, depth } = venue.temper;
  const sign = isBuy ? -1 : 1;
  const isInBand = (px: Px): boolean => {
    const distance = (sign * (px / fairPx - 1)) / width;
    return distance >= band.from && distance < band.to;
  };
  const wanted = (band.usd * depth * venue.market.ntlPerUsd) / fairPx;

  const kept: Resting[] = [];
  let lots = 0;
  for (const order of side.filter(({ px }) => isInBand(px)).reverse()) {
    if (kept.length === MAX_ORDERS_IN_BAND || lots + order.lots > 4 * wanted) continue;
    kept.push(order);
    lots += order.lots;
  }
  if (lots >= wanted / 4) return { kept, order: null };

  if (kept.length === MAX_ORDERS_IN_BAND) lots -= kept.pop()?.lots ?? 0;
  const middle = fairPx * (1 + (sign * width * (band.from + band.to)) / 2);
  const px = validPx(venue, middle, isBuy ? "down" : "up");
  const missing = Math.floor(wanted - lots);
  // At an extreme price a band can be narrower than a tick, or worth less than a lot.
  if (!isInBand(px) || missing < 1) return { kept, order: null };
  return { kept, order: limitOrder(venue, { isBuy, px, lots: missing, tif: "Gtc" }) };
}
