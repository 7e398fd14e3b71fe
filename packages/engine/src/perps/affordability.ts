import { floorDiv, type Lots, mulDiv, type Px } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { Order } from "../book/order.ts";
import { exposure, HARD_LIMIT } from "./exposure.ts";
import { tradeFee } from "./fees.ts";
import type { Position } from "./position.ts";

/**
 * How many of `wanted` lots an order can trade at `px`. A maker needs initial margin for what it
 * opens, because prices have moved since it was placed. A taker has just shown its initial margin,
 * so it is stopped only where a bad price would leave it liquidatable. Neither may close into debt.
 */
export function affordableLots(
  ctx: BlockContext,
  order: Order<Position>,
  px: Px,
  wanted: Lots,
  isTaker: boolean,
): Lots {
  const position = order.trader;
  const { account, share } = position;
  const { markPx } = position.market;
  const room = floorDiv(Math.max(0, HARD_LIMIT - exposure(account)), px + markPx);
  const lots = Math.min(wanted, room);

  const lossPerLot = order.isBuy ? px - markPx : markPx - px;
  const equity = account.accountValue;
  const closing = Math.min(lots, position.closableLots(order.isBuy));
  const closingCost = closing * lossPerLot + tradeFee(ctx, closing * px, isTaker);
  if (closingCost > Math.max(0, equity)) {
    // One micro more covers the fee's rounding.
    return mulDiv(closing, Math.max(0, equity), closingCost + 1);
  }
  if (closing === lots) return lots;

  const basis = isTaker ? "maintenance" : "initial";
  const required = account.totals[basis] - (closing > 0 ? share[basis] : 0);
  const free = Math.max(0, equity - closingCost - required);
  const leverage = isTaker ? 2 * position.table.maxLeverage : position.leverage;
  const opening = mulDiv(free, leverage, markPx + leverage * Math.max(0, lossPerLot));
  return Math.min(lots, closing + opening);
}
