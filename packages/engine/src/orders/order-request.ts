import {
  type Builder,
  type Lots,
  type OrderWire,
  type Px,
  parseUnits,
  reprint,
  tickAt,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { OrderTerms, Tif, Trigger } from "../book/order.ts";
import { firesAbove } from "../book/order.ts";
import { marketAt } from "../markets.ts";
import { BATCH_ERRORS, withAsset } from "../wording.ts";
import type { TradedMarket } from "./traded-market.ts";
import { MAX_PX } from "./traded-market.ts";

export interface OrderRequest extends OrderTerms {
  readonly market: TradedMarket;
  readonly trigger: Trigger | null;
  /** As events print them. */
  readonly pxText?: string | undefined;
  readonly szText?: string | undefined;
}

/**
 * Turns an order into integers, or gives the error with which its whole action fails.
 * A size of zero is left to the caller, because a position TP/SL may have it.
 */
export function readOrder(
  ctx: BlockContext,
  wire: OrderWire,
  builder: Builder | null = null,
): OrderRequest | string {
  const market = readMarket(ctx, wire.a);
  if (typeof market === "string") return market;
  const px = readPx(market, wire.p);
  if (px === null) return BATCH_ERRORS.invalidPrice;
  const lots = parseUnits(wire.s, market.szDecimals);
  if (typeof lots !== "number") return BATCH_ERRORS.invalidSize;
  if (wire.r && market.kind === "spot") return BATCH_ERRORS.spotReduceOnly;
  if (isPostOnlyPeriod(ctx) && !("limit" in wire.t && wire.t.limit.tif === "Alo")) {
    return BATCH_ERRORS.postOnlyPeriod;
  }

  let tif: Tif;
  let trigger: Trigger | null = null;
  let outside: string | null = null;
  if ("limit" in wire.t) {
    if (!isOnTick(market, px)) return withAsset(BATCH_ERRORS.offTick, wire.a);
    tif = wire.t.limit.tif;
    outside = bandError(ctx, market, px, market.markPx);
  } else {
    // A trigger price that cannot be read counts as zero, and is refused with the order's own status.
    const { isMarket, tpsl } = wire.t.trigger;
    const triggerPx = readPx(market, wire.t.trigger.triggerPx) ?? 0;
    tif = isMarket ? "Ioc" : "Gtc";
    trigger = { px: triggerPx, isAbove: firesAbove(tpsl, wire.b), tpsl, isMarket, trail: null };
    if (!isMarket) outside = bandError(ctx, market, px, triggerPx);
  }
  if (outside) return outside;
  // One literal, because a spread here would cost more than the rest of a rejected order.
  return {
    market,
    isBuy: wire.b,
    px,
    lots,
    reduceOnly: wire.r,
    cloid: wire.c ?? null,
    tif,
    builder,
    trigger,
    pxText: reprint(wire.p, px, market.pxDecimals),
    szText: reprint(wire.s, lots, market.szDecimals),
  };
}

/** Reads each in turn. One that cannot be read fails them all. */
export function readOrders(
  ctx: BlockContext,
  wires: readonly OrderWire[],
  builder: Builder | null = null,
): OrderRequest[] | string {
  if (wires.length === 0) return BATCH_ERRORS.emptyOrders;
  const requests: OrderRequest[] = [];
  for (const wire of wires) {
    const request = readOrder(ctx, wire, builder);
    if (typeof request === "string") return request;
    requests.push(request);
  }
  return requests;
}

export function readMarket({ state }: BlockContext, asset: number): TradedMarket | string {
  const market = marketAt(state, asset);
  if (!market) return withAsset(BATCH_ERRORS.invalidAsset, asset);
  const isOff =
    market.isHalted || (market.kind === "spot" && state.governance.settings.isSpotDisabled);
  return isOff ? withAsset(BATCH_ERRORS.delisted, asset) : market;
}

export function readPx({ pxDecimals }: TradedMarket, text: string): Px | null {
  const px = parseUnits(text, pxDecimals);
  return typeof px === "number" && px > 0 && px <= MAX_PX ? px : null;
}

export function readSize({ szDecimals }: TradedMarket, text: string): Lots | string {
  const lots = parseUnits(text, szDecimals);
  if (typeof lots !== "number") return BATCH_ERRORS.invalidSize;
  return lots === 0 ? BATCH_ERRORS.zeroSize : lots;
}

export function isOnTick(market: TradedMarket, px: Px): boolean {
  return px % Math.max(tickAt(px, market), market.finestTick) === 0;
}

/** Validators can have the chain take only post-only orders for a while. */
export function isPostOnlyPeriod({ state, now }: BlockContext): boolean {
  const { postOnlyUntilTime, postOnlyUntilHeight } = state.governance.settings;
  return now < postOnlyUntilTime || state.height < postOnlyUntilHeight;
}

/** A market with fixed bounds has those instead of a band, and one with no price yet has neither. */
function bandError(
  ctx: BlockContext,
  { pxBounds }: TradedMarket,
  px: Px,
  reference: Px,
): string | null {
  if (pxBounds) return px >= pxBounds.min && px <= pxBounds.max ? null : BATCH_ERRORS.invalidPrice;
  const percent = ctx.state.governance.settings.priceBandPercent ?? ctx.rules.priceBandPercent;
  const ratio = 100 / (100 - percent);
  const isInBand = px * ratio >= reference && px <= reference * ratio;
  return isInBand || reference === 0 ? null : BATCH_ERRORS.outsideBand(percent);
}
