import {
  DAY,
  floorDiv,
  least,
  mulDiv,
  pow10,
  roundToTick,
  USD_DECIMALS,
} from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { sendProtocolOrder } from "../orders/protocol-order.ts";
import { burn, DexPocket, spotPocket } from "../transfers/pockets.ts";
import { ASSISTANCE_FUND } from "./collect.ts";

const MAX_PREMIUM_PERCENT = 1;

/** Once a day the assistance fund buys what HYPE is offered near its price, and burns all it has. */
export function buyBackHype(ctx: BlockContext): void {
  if (periodsBegun(ctx, DAY) === 0) return;
  if (!ctx.state.governance.settings.isSpotDisabled) buy(ctx);
  const held = spotPocket(ctx.state, ASSISTANCE_FUND, ctx.state.spot.hype);
  burn(held, held.available);
}

function buy(ctx: BlockContext): void {
  const { state } = ctx;
  const { usdc, hype } = state.spot;
  const market = hype.usdcPair;
  if (!market) return;
  const fairPx = mulDiv(state.nativePx, pow10(market.pxDecimals), pow10(USD_DECIMALS));
  const px = roundToTick(mulDiv(fairPx, 100 + MAX_PREMIUM_PERCENT, 100), market, "down");
  if (!market.book.crossedLevel(true, px)) return;

  const purse = spotPocket(state, ASSISTANCE_FUND, usdc);
  for (const dex of state.dexes.all.filter(({ collateral }) => collateral === usdc)) {
    const pocket = new DexPocket(dex, ASSISTANCE_FUND);
    const { available } = pocket;
    pocket.take(available);
    purse.give(available);
  }
  const budget = least(purse.available, BigInt(market.maxOrderUsd("Ioc")) * usdc.unit);
  const lots = floorDiv(Number(budget), px);
  if (lots === 0) return;
  sendProtocolOrder(ctx, market.participant(ASSISTANCE_FUND), {
    isBuy: true,
    px,
    lots,
    tif: "Ioc",
  });
}
