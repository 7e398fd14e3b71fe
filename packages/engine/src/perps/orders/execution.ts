import type { Lots, Px } from "@hl-replica/protocol";
import type { BlockContext } from "../../block/context.ts";
import {
  type BookEvents,
  type CancelReason,
  type Clearing,
  type OrderStatus,
  submitOrder,
} from "../../book/matching.ts";
import type { Order } from "../../book/order.ts";
import type { OrderRejection } from "../../wording.ts";
import { affordableLots, lotsWithinTier } from "../margin/affordability.ts";
import type { Position } from "../position.ts";
import { settleTrade, type TradeNotes } from "../settlement.ts";
import { admitOrder, screenOrder } from "./admission.ts";
import { leaveFamily } from "./family.ts";
import { chargeTakerPriority, passedBy } from "./priority.ts";
import { tidyOrders, trimReduceOnly } from "./reduce-only.ts";

type PerpOrder = Order<Position>;

/** Where an order comes from decides which checks it skips and which statuses it shows. */
export type Origin =
  | { readonly kind: "user"; readonly replaced: PerpOrder | null }
  | { readonly kind: "trigger"; readonly waiting: PerpOrder }
  | { readonly kind: "twap" | "liquidation"; readonly notes: TradeNotes };

/** Sends an order to its book, and follows up on every order and position that it touched. */
export function executeOrder(
  ctx: BlockContext,
  order: PerpOrder,
  origin: Origin,
): OrderRejection | null {
  const execution = new Execution(ctx, order, origin);
  const { book } = order.trader.market;
  const rejection = submitOrder({ book, clearing: execution, events: execution }, order);
  execution.followUp();
  return rejection;
}

/** Stands between the book and the clearinghouse for one taker order. */
class Execution implements Clearing<Position>, BookEvents<Position> {
  readonly #ctx: BlockContext;
  readonly #taker: PerpOrder;
  readonly #origin: Origin;
  #hasStatus = false;
  #hasChangedBook = false;
  /** The makers met, in order. Most orders meet none. */
  #makers: PerpOrder[] | null = null;
  #traded: Set<Position> | null = null;
  #ended: [PerpOrder, OrderStatus][] | null = null;

  constructor(ctx: BlockContext, taker: PerpOrder, origin: Origin) {
    this.#ctx = ctx;
    this.#taker = taker;
    this.#origin = origin;
  }

  screen(order: PerpOrder): OrderRejection | null {
    const { kind } = this.#origin;
    return kind === "liquidation" ? null : screenOrder(this.#ctx, order, kind !== "twap");
  }

  admit(order: PerpOrder): OrderRejection | null {
    const rejection = admitOrder(order);
    this.#hasChangedBook = rejection === null;
    return rejection;
  }

  tradableLots(order: PerpOrder, px: Px, lots: Lots, isTaker: boolean): Lots {
    const { trader, isBuy } = order;
    let wanted = order.reduceOnly ? Math.min(lots, trader.closableLots(isBuy)) : lots;
    if (!isTaker) {
      wanted = Math.min(wanted, lotsWithinTier(trader, isBuy));
      this.#makers ??= [];
      this.#makers.push(order);
    }
    return affordableLots(this.#ctx, order, px, wanted, isTaker);
  }

  shortfall({ reduceOnly, trader, isBuy }: PerpOrder): CancelReason {
    if (reduceOnly && trader.closableLots(isBuy) === 0) return "reduceOnlyCanceled";
    return lotsWithinTier(trader, isBuy) === 0 ? "perpMaxPositionCanceled" : "marginCanceled";
  }

  passes(order: PerpOrder): PerpOrder | null {
    return passedBy(order);
  }

  settle(taker: PerpOrder, maker: PerpOrder, lots: Lots): void {
    const origin = this.#origin;
    const priorityGas = chargeTakerPriority(this.#ctx, taker, lots * maker.px);
    const notes = "notes" in origin ? origin.notes : { priorityGas };
    settleTrade(this.#ctx, taker, maker, lots, maker.px, notes);
    this.#traded ??= new Set([taker.trader]);
    this.#traded.add(maker.trader);
  }

  status(order: PerpOrder, status: OrderStatus, lots: Lots): void {
    if (order === this.#taker) this.#takerStatus(status, lots);
    else this.#ctx.events.status(order, status, lots);
    if (order.family && status !== "open") {
      this.#ended ??= [];
      this.#ended.push([order, status]);
    }
  }

  added(order: PerpOrder): void {
    this.#ctx.events.added(order);
  }

  resized(order: PerpOrder, before: Lots): void {
    this.#ctx.events.resized(order, before);
  }

  removed(order: PerpOrder): void {
    this.#ctx.events.removed(order);
  }

  // Families go first, so that a sibling ends as a sibling and not because the position is gone.
  followUp(): void {
    const ctx = this.#ctx;
    if (this.#ended) for (const [order, status] of this.#ended) leaveFamily(ctx, order, status);
    if (this.#traded) for (const position of this.#traded) tidyOrders(ctx, position);
    if (this.#makers) for (const { trader } of this.#makers) trader.account.refresh(trader);
    if (this.#hasChangedBook) trimReduceOnly(ctx, this.#taker.trader);
  }

  #takerStatus(status: OrderStatus, lots: Lots): void {
    const { events } = this.#ctx;
    const origin = this.#origin;
    const isFirst = !this.#hasStatus;
    this.#hasStatus = true;

    if (origin.kind === "twap") return;
    if (origin.kind === "trigger" && isFirst) {
      // It has been open since it was placed, and a rejection shows it as it was then.
      if (status !== "open") events.status(origin.waiting, status, origin.waiting.lots);
      return;
    }
    events.status(this.#taker, status, lots);
    if (origin.kind === "user" && origin.replaced && isFirst) {
      events.status(origin.replaced, "canceled", origin.replaced.lots);
    }
  }
}
