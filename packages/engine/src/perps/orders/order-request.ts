import { type Lots, type OrderWire, type Px, parseUnits, tickAt } from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import type { OrderTerms, Trigger } from "../../book/order.ts";
import { BATCH_ERRORS, withAsset } from "../../wording.ts";
import type { Market } from "../market.ts";
import { MAX_PX } from "../prices/price-feed.ts";

export interface OrderRequest extends OrderTerms {
  readonly market: Market;
  readonly trigger: Trigger | null;
}

/**
 * Turns an order into integers, or gives the error with which its whole action fails.
 * A size of zero is left to the caller, because a position TP/SL may have it.
 */
export function readOrder(ctx: BlockContext, wire: OrderWire): OrderRequest | string {
  const market = readMarket(ctx, wire.a);
  if (typeof market === "string") return market;
  const px = readPx(market, wire.p);
  if (px === null) return BATCH_ERRORS.invalidPrice;
  const lots = parseUnits(wire.s, market.szDecimals);
  if (typeof lots !== "number") return BATCH_ERRORS.invalidSize;
  const shared = { market, isBuy: wire.b, px, lots, reduceOnly: wire.r, cloid: wire.c ?? null };

  if ("limit" in wire.t) {
    if (!isOnTick(market, px)) return withAsset(BATCH_ERRORS.offTick, wire.a);
    if (!isInBand(ctx, px, market.markPx)) return BATCH_ERRORS.outsideBand;
    return { ...shared, tif: wire.t.limit.tif, builder: null, trigger: null };
  }

  // A trigger price that cannot be read counts as zero, and is refused with the order's own status.
  const { isMarket, tpsl } = wire.t.trigger;
  const triggerPx = readPx(market, wire.t.trigger.triggerPx) ?? 0;
  if (!isMarket && triggerPx > 0 && !isInBand(ctx, px, triggerPx)) return BATCH_ERRORS.outsideBand;
  const trigger = {
    px: triggerPx,
    isAbove: (tpsl === "tp") !== wire.b,
    tpsl,
    isMarket,
    trail: null,
  };
  return { ...shared, tif: isMarket ? "Ioc" : "Gtc", builder: null, trigger };
}

/** Reads each in turn. One that cannot be read fails them all. */
export function readOrders(
  ctx: BlockContext,
  wires: readonly OrderWire[],
): OrderRequest[] | string {
  if (wires.length === 0) return BATCH_ERRORS.emptyOrders;
  const requests: OrderRequest[] = [];
  for (const wire of wires) {
    const request = readOrder(ctx, wire);
    if (typeof request === "string") return request;
    requests.push(request);
  }
  return requests;
}

export function readMarket({ state }: BlockContext, asset: number): Market | string {
  const market = state.perps.markets[asset];
  if (!market) return withAsset(BATCH_ERRORS.invalidAsset, asset);
  return market.isDelisted ? withAsset(BATCH_ERRORS.delisted, asset) : market;
}

export function readPx({ pxDecimals }: Market, text: string): Px | null {
  const px = parseUnits(text, pxDecimals);
  return typeof px === "number" && px > 0 && px <= MAX_PX ? px : null;
}

export function readSize({ szDecimals }: Market, text: string): Lots | string {
  const lots = parseUnits(text, szDecimals);
  if (typeof lots !== "number") return BATCH_ERRORS.invalidSize;
  return lots === 0 ? BATCH_ERRORS.zeroSize : lots;
}

export function isOnTick(market: Market, px: Px): boolean {
  return px % tickAt(px, market) === 0;
}

function isInBand({ rules }: BlockContext, px: Px, reference: Px): boolean {
  return px * rules.priceBandRatio >= reference && px <= reference * rules.priceBandRatio;
}
