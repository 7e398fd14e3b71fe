import {
  type ActionOf,
  type ActionResponse,
  type Address,
  type Px,
  roundUnits,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { reject } from "../wording.ts";
import { canBearMark, recordMark } from "./exposure.ts";
import type { Market } from "./market.ts";

/** Twenty times this is still exact, so the price band is too. */
export const MAX_PX: Px = 1e14;

/** Takes each submitted oracle and mark price unchanged. */
export function setGlobal(
  { state: { perps } }: BlockContext,
  _validator: Address,
  { pxs }: ActionOf<"SetGlobalAction">,
): ActionResponse {
  const updates: { market: Market; oraclePx: Px; markPx: Px }[] = [];
  for (const [asset, [oracle, mark]] of pxs.entries()) {
    const market = perps.markets[asset];
    if (!market) return reject("invalidAsset");
    const oraclePx = oracle === null ? market.oraclePx : submittedPx(market, oracle);
    const markPx = mark === null ? market.markPx : submittedPx(market, mark);
    if (oraclePx === null || markPx === null) return reject("invalidPrice", market.coin);
    if (!canBearMark(market, markPx)) return reject("priceTooLarge", market.coin);
    updates.push({ market, oraclePx, markPx });
  }

  for (const { market, oraclePx, markPx } of updates) {
    market.oraclePx = oraclePx;
    perps.setMark(market, markPx);
    recordMark(market);
  }
  return { status: "ok", response: { type: "setGlobal", data: [] } };
}

function submittedPx(market: Market, text: string): Px | null {
  const px = Number(roundUnits(text, market.pxDecimals));
  return px >= 1 && px <= MAX_PX ? px : null;
}
