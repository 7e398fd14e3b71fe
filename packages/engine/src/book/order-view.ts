import { formatExact, formatUnits, type Lots, type OrderView } from "@hl-replica/protocol";
import type { Listing, Order, Tif, Trader, Trigger } from "./order.ts";

/** Shared by nearly all views, so nobody may change a view's list. */
const NO_CHILDREN: OrderView[] = [];
Object.freeze(NO_CHILDREN);

/** An order as statuses and `/info` show it, with `lots` left. */
export function orderView<T extends Trader<T>>(order: Order<T>, lots: Lots): OrderView {
  const { listing, trigger, family } = order;
  const waitsFor = order.hasFired ? null : trigger;
  const origSz = sizeText(order, order.origLots);
  const plainCondition = trigger ? "Triggered" : "N/A";
  return {
    coin: listing.coin,
    side: order.isBuy ? "B" : "A",
    limitPx: priceText(order),
    sz: lots === order.origLots ? origSz : formatUnits(lots, listing.szDecimals),
    oid: order.oid,
    timestamp: order.timestamp,
    triggerCondition: waitsFor ? condition(waitsFor, listing) : plainCondition,
    isTrigger: waitsFor !== null,
    triggerPx: waitsFor ? formatUnits(waitsFor.px, listing.pxDecimals) : "0.0",
    children:
      family?.parent === order ? family.children.map((c) => orderView(c, c.lots)) : NO_CHILDREN,
    isPositionTpsl: order.isPositionTpsl,
    reduceOnly: order.reduceOnly,
    orderType: order.label ?? orderType(trigger, order.tif),
    origSz,
    tif: waitsFor ? null : order.tif,
    cloid: order.cloid,
  };
}

export function priceText<T extends Trader<T>>(order: Order<T>): string {
  return order.pxText ?? formatUnits(order.px, order.listing.pxDecimals);
}

export function sizeText<T extends Trader<T>>(order: Order<T>, lots: Lots): string {
  const known = lots === order.origLots ? order.szText : null;
  return known ?? formatUnits(lots, order.listing.szDecimals);
}

function orderType(trigger: Trigger | null, tif: Tif): string {
  if (!trigger) return tif === "FrontendMarket" || tif === "LiquidationMarket" ? "Market" : "Limit";
  if (trigger.trail) return "Trailing Stop Market";
  return `${trigger.tpsl === "tp" ? "Take Profit" : "Stop"} ${trigger.isMarket ? "Market" : "Limit"}`;
}

function condition({ px, isAbove, trail }: Trigger, { pxDecimals }: Listing): string {
  const text = (units: number): string => formatExact(units, pxDecimals);
  if (!trail) return `Price ${isAbove ? "above" : "below"} ${text(px)}`;

  // A trailing stop starts on the other side from where it fires.
  const { activationPx, retracement, isPercent, bestPx } = trail;
  const start = activationPx ? `${isAbove ? "below" : "above"} ${text(activationPx)}` : "immediate";
  const distance = isPercent ? `${formatExact(retracement, 3)}%` : text(retracement);
  return `Activation ${start}, retracement ${distance}, best ${bestPx ? text(bestPx) : "waiting"}`;
}
