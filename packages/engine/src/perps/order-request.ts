import { type OrderWire, parseUnits, tickAt } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { OrderTerms } from "../book/order.ts";
import { invariant } from "../invariant.ts";
import { BATCH_ERRORS, withAsset } from "../wording.ts";
import type { Market } from "./market.ts";

export interface OrderRequest extends OrderTerms {
  readonly market: Market;
}

/** Turns an order into integers, or gives the error with which its whole action fails. */
export function readOrder({ state, rules }: BlockContext, wire: OrderWire): OrderRequest | string {
  invariant("limit" in wire.t, "a trigger order is refused as unsupported before it gets here");
  const market = state.perps.markets[wire.a];
  if (!market) return withAsset(BATCH_ERRORS.invalidAsset, wire.a);
  if (market.isDelisted) return withAsset(BATCH_ERRORS.delisted, wire.a);

  const px = parseUnits(wire.p, market.pxDecimals);
  if (typeof px !== "number" || px === 0) return BATCH_ERRORS.invalidPrice;
  if (px % tickAt(px, market) !== 0) return withAsset(BATCH_ERRORS.offTick, wire.a);
  const lots = parseUnits(wire.s, market.szDecimals);
  if (typeof lots !== "number") return BATCH_ERRORS.invalidSize;
  if (lots === 0) return BATCH_ERRORS.zeroSize;
  const ratio = rules.priceBandRatio;
  if (px * ratio < market.markPx || px > market.markPx * ratio) return BATCH_ERRORS.outsideBand;

  const { tif } = wire.t.limit;
  const cloid = wire.c ?? null;
  return { market, isBuy: wire.b, px, lots, tif, reduceOnly: wire.r, cloid, builder: null };
}
