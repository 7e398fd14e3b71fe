import {
  type ActionOf,
  type ActionResponse,
  type Address,
  floorDiv,
  mulDiv,
  type Px,
  roundToTick,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { perpAt } from "../markets.ts";
import { cancelAll } from "../orders/cancel.ts";
import type { OpenOrder } from "../orders/participant.ts";
import { sendProtocolOrder } from "../orders/protocol-order.ts";
import { MAX_PX, type TradedMarket } from "../orders/traded-market.ts";
import { canBearMark } from "../perps/margin/exposure.ts";
import { submittedPx } from "../perps/prices/price-feed.ts";
import { OK, reject } from "../wording.ts";
import { standInOf } from "./address.ts";

export function hasStandInBook(market: TradedMarket): boolean {
  return Boolean(market.findParticipant(standInOf(market))?.orders);
}

/**
 * Scales the prices of the stand-in's orders so that their middle is `px`. Left where they were,
 * they would buy a crashed position at the price before the crash. They trade with what they cross.
 */
export function moveBook(
  ctx: BlockContext,
  _validator: Address,
  action: ActionOf<"DevnetMoveBookAction">,
): ActionResponse {
  const market = perpAt(ctx.state, action.asset);
  if (!market) return reject("invalidAsset");
  const px = submittedPx(action.px, market);
  if (px === null) return reject("invalidPrice", market.coin);
  if (!canBearMark(market, px)) return reject("priceTooLarge", market.coin);
  const standIn = market.findParticipant(standInOf(market));
  if (!standIn?.orders || market.isHalted) return OK;

  const orders = standIn.orders.list();
  const middle = middleOf(orders);
  cancelAll(ctx, standIn, "canceled");
  for (const { isBuy, px: from, lots } of orders) {
    // Asks stay above the middle, so that the sides do not meet however coarse the new prices are.
    const scaled = mulDiv(from, px, middle);
    const to = roundToTick(
      isBuy ? scaled : Math.max(scaled, px + 1),
      market,
      isBuy ? "down" : "up",
    );
    if (to <= MAX_PX) sendProtocolOrder(ctx, standIn, { isBuy, px: to, lots, tif: "Gtc" });
  }
  return OK;
}

/** With one side only, its best price. */
function middleOf(orders: readonly OpenOrder[]): Px {
  let bid = 0;
  let ask = 0;
  for (const { isBuy, px } of orders) {
    if (isBuy) bid = Math.max(bid, px);
    else ask = Math.min(ask || px, px);
  }
  return floorDiv((bid || ask) + (ask || bid), 2);
}
