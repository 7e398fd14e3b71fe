import { formatUnits, type Lots, type OrderView } from "@hl-replica/protocol";
import type { Order, Trader } from "./order.ts";

/** An order as statuses and `/info` show it, with `lots` left. */
export function orderView<T extends Trader<T>>(order: Order<T>, lots: Lots): OrderView {
  const { coin, pxDecimals, szDecimals } = order.listing;
  const origSz = formatUnits(order.origLots, szDecimals);
  return {
    coin,
    side: order.isBuy ? "B" : "A",
    limitPx: formatUnits(order.px, pxDecimals),
    sz: lots === order.origLots ? origSz : formatUnits(lots, szDecimals),
    oid: order.oid,
    timestamp: order.timestamp,
    triggerCondition: "N/A",
    isTrigger: false,
    triggerPx: "0.0",
    children: [],
    isPositionTpsl: false,
    reduceOnly: order.reduceOnly,
    orderType: order.tif === "FrontendMarket" ? "Market" : "Limit",
    origSz,
    tif: order.tif,
    cloid: order.cloid,
  };
}
