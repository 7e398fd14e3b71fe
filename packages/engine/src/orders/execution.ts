import type { Lots, Px } from "@hl-replica/protocol";
import { rebalance, rebalanceTouched } from "../accounts/shared-collateral.ts";
import type { BlockContext } from "../block/context.ts";
import type { Book } from "../book/book.ts";
import {
  type BookEvents,
  type CancelReason,
  type Clearing,
  type OrderStatus,
  submitOrder,
  type Venue,
} from "../book/matching.ts";
import { PERP_CLEARING } from "../perps/clearing.ts";
import { SPOT_CLEARING } from "../spot/clearing.ts";
import type { OrderRejection } from "../wording.ts";
import type { Clearinghouse, TradeNotes } from "./clearinghouse.ts";
import { leaveFamily } from "./family.ts";
import type { OpenOrder, Participant } from "./participant.ts";
import { chargeTakerPriority, passedBy } from "./priority.ts";
import { tidyOrders, trimReduceOnly } from "./reduce-only.ts";

/** Where an order comes from decides which checks it skips and which statuses it shows. */
export type Origin =
  | { readonly kind: "user"; readonly replaced: OpenOrder | null }
  | { readonly kind: "trigger"; readonly waiting: OpenOrder }
  | { readonly kind: "twap" | "protocol"; readonly notes: TradeNotes };

/** Sends an order to its book, and follows up on every order and position that it touched. */
export function executeOrder(
  ctx: BlockContext,
  order: OpenOrder,
  origin: Origin,
): OrderRejection | null {
  if (order.trader.profile.backer) rebalance(ctx, order.trader.profile);
  const execution = new Execution(ctx, order, origin);
  const rejection = submitOrder(execution, order);
  execution.followUp();
  return rejection;
}

/** Stands between the book and the clearinghouse for one taker order. */
class Execution implements Venue<Participant>, Clearing<Participant>, BookEvents<Participant> {
  readonly #house: Clearinghouse<Participant>;
  readonly #ctx: BlockContext;
  readonly #taker: OpenOrder;
  readonly #origin: Origin;
  #hasStatus = false;
  #hasChangedBook = false;
  /** The makers that left the book. Most orders meet none. */
  #makers: OpenOrder[] | null = null;
  #traded: Set<Participant> | null = null;
  #ended: [OpenOrder, OrderStatus][] | null = null;

  constructor(ctx: BlockContext, taker: OpenOrder, origin: Origin) {
    this.#house = taker.trader.market.kind === "perp" ? PERP_CLEARING : SPOT_CLEARING;
    this.#ctx = ctx;
    this.#taker = taker;
    this.#origin = origin;
  }

  get book(): Book<Participant> {
    return this.#taker.trader.market.book;
  }

  get clearing(): this {
    return this;
  }

  get events(): this {
    return this;
  }

  get unfunded(): OrderRejection {
    return this.#house === PERP_CLEARING ? "perpMarginRejected" : "insufficientSpotBalanceRejected";
  }

  screen(order: OpenOrder): OrderRejection | null {
    const { kind } = this.#origin;
    return kind === "protocol" ? null : this.#house.screen(this.#ctx, order, kind !== "twap");
  }

  admit(order: OpenOrder): OrderRejection | null {
    const rejection = this.#house.admit(this.#ctx, order);
    this.#hasChangedBook = rejection === null;
    return rejection;
  }

  tradableLots(order: OpenOrder, px: Px, lots: Lots, isTaker: boolean): Lots {
    return this.#house.tradableLots(this.#ctx, order, px, lots, isTaker);
  }

  shortfall(maker: OpenOrder): CancelReason {
    return this.#house.shortfall(maker);
  }

  areRelated({ profile: taker }: Participant, { profile: maker }: Participant): boolean {
    return (
      taker === maker || (taker.parentVault !== null && taker.parentVault === maker.parentVault)
    );
  }

  passes(order: OpenOrder): OpenOrder | null {
    return passedBy(order);
  }

  settle(taker: OpenOrder, maker: OpenOrder, lots: Lots, px: Px): void {
    const origin = this.#origin;
    const priorityGas = chargeTakerPriority(this.#ctx, taker, lots * px);
    const notes = "notes" in origin ? origin.notes : { priorityGas };
    this.#house.settle(this.#ctx, taker, maker, { lots, px, notes });
    this.#traded ??= new Set([taker.trader]);
    this.#traded.add(maker.trader);
  }

  status(order: OpenOrder, status: OrderStatus, lots: Lots): void {
    if (order === this.#taker) {
      this.#takerStatus(status, lots);
    } else {
      this.#meet(order);
      this.#ctx.events.status(order, status, lots);
    }
    if (order.family && status !== "open") {
      this.#ended ??= [];
      this.#ended.push([order, status]);
    }
  }

  added(order: OpenOrder): void {
    this.#ctx.events.added(order);
  }

  resized(order: OpenOrder, before: Lots): void {
    this.#ctx.events.resized(order, before);
  }

  removed(order: OpenOrder): void {
    this.#ctx.events.removed(order);
  }

  // Families go first, so that a sibling ends as a sibling and not because the position is gone.
  followUp(): void {
    const ctx = this.#ctx;
    if (this.#ended) for (const [order, status] of this.#ended) leaveFamily(ctx, order, status);
    if (this.#traded) for (const position of this.#traded) tidyOrders(ctx, position);
    if (this.#makers) for (const { trader } of this.#makers) trader.refreshOrders();
    if (this.#hasChangedBook) trimReduceOnly(ctx, this.#taker.trader);
    rebalanceTouched(ctx);
  }

  #meet(maker: OpenOrder): void {
    this.#makers ??= [];
    this.#makers.push(maker);
  }

  #takerStatus(status: OrderStatus, lots: Lots): void {
    const { events } = this.#ctx;
    const origin = this.#origin;
    const isFirst = !this.#hasStatus;
    this.#hasStatus = true;

    if (origin.kind === "twap") return;
    if (status === "open" && this.#taker.label === "Vault Close") return;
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
