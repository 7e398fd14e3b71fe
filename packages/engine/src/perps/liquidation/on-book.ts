import { floorDiv, MICROS_PER_USD, roundToTick, SECOND } from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import { Order } from "../../book/order.ts";
import type { PerpAccount } from "../account.ts";
import type { MarginPool } from "../margin/pool.ts";
import { executeOrder } from "../orders/execution.ts";
import { bankruptcyPx, liquidationNotes } from "./terms.ts";

const WHOLE_UP_TO = 100_000 * MICROS_PER_USD;
const PARTS = 5;
const COOLDOWN = 30 * SECOND;

/** Sends each position to the book, no further than the price at which its pool has nothing left. */
export function liquidateOnBook(
  ctx: BlockContext,
  account: PerpAccount,
  pools: readonly MarginPool[],
): void {
  const isCoolingDown = ctx.now < account.cooldownUntil;
  for (const pool of pools) {
    for (const position of pool.positions) {
      const { market, size } = position;
      const isBuy = position.lots < 0;
      const way = isBuy ? "down" : "up";
      const px = roundToTick(bankruptcyPx(pool, position, way), market, way);
      if (!market.book.crossedLevel(isBuy, px)) continue;

      const isPartial = !isCoolingDown && position.notional > WHOLE_UP_TO && size >= PARTS;
      const lots = isPartial ? floorDiv(size, PARTS) : size;
      const terms = { isBuy, px, lots, reduceOnly: true, cloid: null, builder: null };
      const oid = ctx.state.nextOid++;
      const order = new Order(market, position, oid, ctx.now, {
        ...terms,
        tif: "LiquidationMarket",
      });
      executeOrder(ctx, order, {
        kind: "liquidation",
        notes: liquidationNotes(position, "market"),
      });
      if (isPartial && order.takenLots > 0) account.cooldownUntil = ctx.now + COOLDOWN;
    }
  }
}
