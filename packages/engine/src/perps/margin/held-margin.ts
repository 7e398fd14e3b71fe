import { floorDiv, type Lots, type Micros, type Px } from "@hl-replica/protocol";
import type { RestingTotals } from "../../book/own-orders.ts";

/**
 * The margin that resting orders hold. Only the dearer side counts, and orders against the
 * position are free up to twice its size, where they would have flipped it to the same size.
 */
export function heldMargin(
  resting: RestingTotals,
  positionLots: Lots,
  markPx: Px,
  leverage: number,
): Micros {
  const isLong = positionLots > 0;
  const addingNtl = isLong ? resting.bidNtl : resting.askNtl;
  const opposingNtl = isLong ? resting.askNtl : resting.bidNtl;
  const opposingLots = isLong ? resting.askLots : resting.bidLots;

  const freeLots = 2 * Math.abs(positionLots);
  let opposing = 0;
  if (opposingLots > freeLots) {
    const atAveragePx = floorDiv(opposingNtl, opposingLots) * (opposingLots - freeLots);
    opposing = Math.min(opposingNtl - freeLots * markPx, atAveragePx);
  }
  return floorDiv(Math.max(addingNtl, opposing), leverage);
}
