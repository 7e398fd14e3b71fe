import { pow10 } from "@hl-replica/protocol";
import { TAKERS } from "./crew.ts";
import type { Dice } from "./dice.ts";
import type { Job } from "./hands.ts";
import { limitOrder, type Venue, validPx } from "./venues.ts";

// A market's temper scales all but the first.
const MIN_USD = 15;
const MEDIAN_USD = 1500;
const MAX_USD = 20_000;
/** With a position of this value, a taker only reduces it. */
const MAX_POSITION_USD = 100_000;
const SLIPPAGE = 0.001;

/** One IOC order, of a random size and side. */
export function takerJobs(venue: Venue, price: number, dice: Dice): Job[] {
  const { market, temper } = venue;
  const by = TAKERS[dice.uniform() < 0.5 ? 0 : 1];
  const fairPx = price * pow10(market.pxDecimals);
  const usdPerLot = fairPx / market.ntlPerUsd;

  const position = market.kind === "perp" ? (market.findParticipant(by.address)?.lots ?? 0) : 0;
  const lean = (position * usdPerLot) / (MAX_POSITION_USD * temper.depth);
  const isBuy = dice.uniform() < (1 - lean) / 2;
  const usd = temper.depth * Math.min(MAX_USD, MEDIAN_USD * Math.exp(dice.normal()));
  const lots = Math.ceil(Math.max(MIN_USD, usd) / usdPerLot);

  const reach = (isBuy ? 1 : -1) * SLIPPAGE * temper.width;
  const px = validPx(venue, fairPx * (1 + reach), isBuy ? "up" : "down");
  const orders = [limitOrder(venue, { isBuy, px, lots, tif: "Ioc" })];
  const steps = [{ by, action: { type: "order", orders, grouping: "na" } } as const];
  return [{ name: `${market.coin} trades`, steps }];
}
