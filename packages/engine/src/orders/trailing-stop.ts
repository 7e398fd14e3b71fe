import {
  type ActionOf,
  type ActionResponse,
  type Address,
  floorDiv,
  HUNDRED_PERCENT,
  mulDiv,
  type Px,
  readPercent,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { Trail } from "../book/order.ts";
import { BATCH_ERRORS, reject, withAsset } from "../wording.ts";
import {
  isPostOnlyPeriod,
  type OrderRequest,
  readMarket,
  readPx,
  readSize,
} from "./order-request.ts";
import type { OpenOrder } from "./participant.ts";
import { createOrder, errorFor, placeOrder, valueError } from "./placement.ts";
import type { TradedMarket } from "./traded-market.ts";
import { marketLimitPx } from "./triggers.ts";

export function placeTrailingStop(
  ctx: BlockContext,
  user: Address,
  action: ActionOf<"trailingStop">,
): ActionResponse {
  const request = readRequest(ctx, action);
  if (typeof request === "string") return reject("verbatim", request);
  const position = request.market.participant(user);
  const tooLarge = valueError(position, request);
  if (tooLarge) return reject("verbatim", tooLarge);

  const order = createOrder(ctx, position, request);
  const rejection = placeOrder(ctx, order);
  const data = rejection
    ? { error: withAsset(errorFor(order, rejection), action.asset) }
    : { oid: order.oid };
  return { status: "ok", response: { type: "trailingStop", data } };
}

/** Moves a trailing stop with the mark. Returns whether the mark has reached it. */
export function followMark({ trigger, isBuy, trader }: OpenOrder): boolean {
  const trail = trigger?.trail;
  if (!trigger || !trail) return false;
  const { markPx } = trader.market;
  // A sell follows the mark up, and a buy follows it down.
  const reference = trail.bestPx ?? trail.activationPx ?? markPx;
  if (isBuy ? markPx <= reference : markPx >= reference) {
    trail.bestPx = markPx;
    trigger.px = stopPx(trail, isBuy, markPx);
  }
  return trail.bestPx !== null && (isBuy ? markPx >= trigger.px : markPx <= trigger.px);
}

function stopPx({ retracement, isPercent }: Trail, isBuy: boolean, bestPx: Px): Px {
  const step = isBuy ? retracement : -retracement;
  // Twice the value, plus one, halved: that rounds half up.
  const px = isPercent
    ? floorDiv(mulDiv(bestPx, 2 * (HUNDRED_PERCENT + step), HUNDRED_PERCENT) + 1, 2)
    : bestPx + step;
  return Math.max(1, px);
}

function readRequest(ctx: BlockContext, action: ActionOf<"trailingStop">): OrderRequest | string {
  const { isBuy, reduceOnly } = action;
  const market = readMarket(ctx, action.asset);
  if (typeof market === "string") return market;
  if (market.kind === "spot") return BATCH_ERRORS.spotTrailingStop;
  if (isPostOnlyPeriod(ctx)) return BATCH_ERRORS.postOnlyPeriod;
  const lots = readSize(market, action.sz);
  if (typeof lots === "string") return lots;
  const trail = readTrail(market, action);
  if (typeof trail === "string") return trail;

  const triggerPx = stopPx(trail, isBuy, trail.activationPx ?? market.markPx);
  const trigger = { px: triggerPx, isAbove: isBuy, tpsl: "sl", isMarket: true, trail } as const;
  const px = marketLimitPx(market, isBuy, triggerPx);
  return { market, isBuy, px, lots, tif: "Ioc", reduceOnly, cloid: null, builder: null, trigger };
}

function readTrail(market: TradedMarket, action: ActionOf<"trailingStop">): Trail | string {
  const activationPx = action.activationPx === null ? null : readPx(market, action.activationPx);
  if (action.activationPx !== null && activationPx === null) return BATCH_ERRORS.invalidPrice;
  const written = action.retracement;
  const isPercent = "pct" in written;
  const retracement = isPercent ? readPercent(written.pct) : readPx(market, written.px);
  if (!retracement || (isPercent && retracement === HUNDRED_PERCENT))
    return BATCH_ERRORS.invalidRetracement;
  return { activationPx, retracement, isPercent, bestPx: activationPx ? null : market.markPx };
}
