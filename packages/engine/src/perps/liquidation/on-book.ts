import { floorDiv, MICROS_PER_USD, roundToTick, SECOND } from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import { sendProtocolOrder } from "../../orders/protocol-order.ts";
import type { PerpAccount } from "../account.ts";
import type { MarginPool } from "../margin/pool.ts";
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
  const { height } = ctx.state;
  const last = account.lastPartial;
  const isCoolingDown = last !== null && height > last.height && ctx.now < last.time + COOLDOWN;

  // Every limit is fixed first. Otherwise the last position could use up all that the others left.
  const limits = pools.flatMap((pool) =>
    pool.positions.map((position) => {
      const way = position.lots < 0 ? "down" : "up";
      return { position, px: roundToTick(bankruptcyPx(pool, position, way), position.market, way) };
    }),
  );
  for (const { position, px } of limits) {
    const { market, size } = position;
    const isBuy = position.lots < 0;
    if (!market.book.crossedLevel(isBuy, px)) continue;

    const isPartial = !isCoolingDown && position.notional > WHOLE_UP_TO && size >= PARTS;
    const lots = isPartial ? floorDiv(size, PARTS) : size;
    const notes = liquidationNotes(position, "market");
    const terms = { isBuy, px, lots, tif: "LiquidationMarket", reduceOnly: true, notes } as const;
    const order = sendProtocolOrder(ctx, position, terms);
    if (isPartial && order.takenLots > 0) account.lastPartial = { height, time: ctx.now };
  }
}
