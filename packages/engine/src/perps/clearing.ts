import type { Lots, Px } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { type CancelReason, type Clearing, submitOrder } from "../book/matching.ts";
import type { Order } from "../book/order.ts";
import type { OrderRejection } from "../wording.ts";
import { admitOrder, screenOrder } from "./admission.ts";
import { affordableLots } from "./affordability.ts";
import type { Position } from "./position.ts";
import { trimReduceOnly } from "./reduce-only.ts";
import { settleTrade } from "./settlement.ts";

/** Sends an order to its book, and brings every position that it touched up to date. */
export function executeOrder(ctx: BlockContext, order: Order<Position>): OrderRejection | null {
  const clearing = new PerpClearing(ctx);
  const { book } = order.trader.market;
  const rejection = submitOrder({ book, clearing, events: ctx.events }, order);

  for (const position of clearing.touched) {
    trimReduceOnly(ctx, position);
    position.account.refresh(position);
  }
  return rejection;
}

/** Clears one taker order. */
class PerpClearing implements Clearing<Position> {
  /** In the order met. A position can be listed more than once. */
  readonly touched: Position[] = [];
  readonly #ctx: BlockContext;

  constructor(ctx: BlockContext) {
    this.#ctx = ctx;
  }

  screen(order: Order<Position>): OrderRejection | null {
    return screenOrder(this.#ctx.rules, order);
  }

  admit(order: Order<Position>): OrderRejection | null {
    const rejection = admitOrder(order);
    if (!rejection) this.touched.push(order.trader);
    return rejection;
  }

  tradableLots(order: Order<Position>, px: Px, lots: Lots, isTaker: boolean): Lots {
    if (!isTaker) this.touched.push(order.trader);
    const closable = order.trader.closableLots(order.isBuy);
    const wanted = order.reduceOnly ? Math.min(lots, closable) : lots;
    return affordableLots(this.#ctx, order, px, wanted, isTaker);
  }

  shortfall({ reduceOnly, trader, isBuy }: Order<Position>): CancelReason {
    return reduceOnly && trader.closableLots(isBuy) === 0 ? "reduceOnlyCanceled" : "marginCanceled";
  }

  passes(): null {
    return null;
  }

  settle(taker: Order<Position>, maker: Order<Position>, lots: Lots): void {
    settleTrade(this.#ctx, taker, maker, lots);
  }
}
