import { floorDiv, type Lots, type Micros, mulDiv, type Px } from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import type { Order } from "../../book/order.ts";
import { quoteFee } from "../../fees/charge.ts";
import type { Position } from "../position.ts";
import { exposure, HARD_LIMIT } from "./exposure.ts";
import { MarginPool } from "./pool.ts";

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
  const { markPx } = position.market;
  const room = floorDiv(Math.max(0, HARD_LIMIT - exposure(position.account)), px + markPx);
  const lots = Math.min(wanted, room);
  const lossPerLot = order.isBuy ? px - markPx : markPx - px;

  const closing = Math.min(lots, position.closableLots(order.isBuy));
  let closingCost = 0;
  if (closing > 0) {
    const payer = { user: position.user, isTaker, builder: order.builder };
    const fee = quoteFee(ctx, payer, closing * px, position.market.tariff).total;
    const pool = MarginPool.of(position);
    closingCost = closing * lossPerLot + fee;
    // Closing part of an isolated position releases the gain, and leaves the fee with the rest.
    const keepsFee = pool.isolated && closing < position.size && pool.equity >= 0;
    const cost =
      keepsFee && !ctx.rules.countsReleasedGain ? Math.max(fee, closingCost) : closingCost;
    const equity = closingEquity(pool, order);
    const solvent = solventLots(pool, equity, closing, markPx, cost);
    if (solvent < closing || closing === lots) return solvent;
  }

  const basis = isTaker ? "maintenance" : "initial";
  const free = Math.max(0, marginAfterClose(position, closing > 0, basis) - closingCost);
  const leverage = isTaker ? 2 * position.table.maxLeverage : position.leverage;
  const opening = mulDiv(free, leverage, markPx + leverage * Math.max(0, lossPerLot));
  return Math.min(lots, closing + opening);
}

/** A liquidation must go through even where the margin is owed to a lending reserve. */
function closingEquity(pool: MarginPool, { tif }: Order<Position>): Micros {
  if (tif === "LiquidationMarket") return pool.backedEquity;
  return pool.isolated ? pool.equity : pool.account.backedValue("maintenance");
}

/** How many of `closing` lots can be closed, if closing them all costs the pool `cost`. */
function solventLots(
  pool: MarginPool,
  equity: Micros,
  closing: Lots,
  markPx: Px,
  cost: Micros,
): Lots {
  // A pool that is under water may close only at a price that repays that part's share of the debt.
  if (equity < 0) return cost <= mulDiv(equity, closing * markPx, pool.notional) ? closing : 0;
  // Two micros more cover the rounding of the two fees.
  return cost <= equity ? closing : mulDiv(closing, equity, cost + 2);
}

/** What there is to open a position with, once any position on the other side has been closed. */
export function marginAfterClose(
  position: Position,
  closes: boolean,
  basis: "initial" | "maintenance",
): Micros {
  const { account, share } = position;
  if (!position.isCross) return account.freeMargin + (closes ? position.isolatedEquity : 0);
  return account.backedValue(basis) - account.totals[basis] + (closes ? share[basis] : 0);
}

/** How many lots a trade on this side can take before the position outgrows its leverage's tier. */
export function lotsWithinTier(position: Position, isBuy: boolean): Lots {
  const maxLots = Math.floor(
    position.table.maxNotional(position.leverage) / position.market.markPx,
  );
  return Math.max(0, maxLots + (isBuy ? -position.lots : position.lots));
}
