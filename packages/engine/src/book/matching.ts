import type { Lots, Micros, Px } from "@hl-replica/protocol";
import type { OrderRejection } from "../wording.ts";
import type { Book } from "./book.ts";
import { isImmediate, type Order, type Trader } from "./order.ts";

export type CancelReason =
  | "canceled"
  | "marginCanceled"
  | "reduceOnlyCanceled"
  | "selfTradeCanceled"
  | "perpMaxPositionCanceled"
  | "openInterestCapCanceled"
  | "siblingFilledCanceled"
  | "liquidatedCanceled"
  | "delistedCanceled"
  | "vaultWithdrawalCanceled"
  | "outcomeSettledCanceled"
  | "scheduledCancel"
  | "internalCancel";
export type OrderStatus = "open" | "triggered" | "filled" | CancelReason | OrderRejection;

/** The money side of a market. The book asks it what traders can afford, and has it settle. */
export interface Clearing<T extends Trader<T>> {
  /** What a taker that can afford nothing is told. */
  readonly unfunded: OrderRejection;
  /** The checks that precede those against the book. */
  screen(order: Order<T>): OrderRejection | null;
  /** The margin check, which mainnet makes only of an order that the book would take. */
  admit(order: Order<T>): OrderRejection | null;
  /** How many of `lots` the order can trade at `px` now. */
  tradableLots(order: Order<T>, px: Px, lots: Lots, isTaker: boolean): Lots;
  /** Why a maker that could not trade all that it was asked to leaves the book. */
  shortfall(maker: Order<T>): CancelReason;
  /** The order at its price that a priority fee lets it rest ahead of. */
  passes(order: Order<T>): Order<T> | null;
  /** Whether two different traders count as one, and must not trade with each other. */
  areRelated(taker: T, maker: T): boolean;
  /** Both orders' sizes already reflect the trade. */
  settle(taker: Order<T>, maker: Order<T>, lots: Lots, px: Px): void;
}

export interface BookEvents<T extends Trader<T>> {
  status(order: Order<T>, status: OrderStatus, lots: Lots): void;
  added(order: Order<T>): void;
  resized(order: Order<T>, before: Lots): void;
  removed(order: Order<T>): void;
}

/** A book with its money side and its listener. */
export interface Venue<T extends Trader<T>> {
  readonly book: Book<T>;
  readonly clearing: Clearing<T>;
  readonly events: BookEvents<T>;
}

/** A maker that a taker took off the book. */
interface Departure<T extends Trader<T>> {
  readonly maker: Order<T>;
  readonly status: "filled" | CancelReason;
}

const NO_DEPARTURES = [] as const;

/** Checks an order, trades it and rests what is left. Returns null unless it is rejected. */
export function submitOrder<T extends Trader<T>>(
  venue: Venue<T>,
  order: Order<T>,
): OrderRejection | null {
  const { book, clearing, events } = venue;
  const crosses = book.crossedLevel(order.isBuy, order.px) !== null;
  const refusal = clearing.screen(order) ?? bookRejection(order, crosses) ?? clearing.admit(order);
  if (refusal) {
    events.status(order, refusal, order.origLots);
    return refusal;
  }

  const departures = crosses ? match(venue, order) : NO_DEPARTURES;
  const isStalled = crosses && order.lots > 0 && book.crossedLevel(order.isBuy, order.px) !== null;
  const rests = order.lots > 0 && !isStalled && !isImmediate(order.tif);
  let rejection: OrderRejection | null = null;
  if (!rests && order.takenLots === 0) rejection = isStalled ? clearing.unfunded : noMatch(order);

  // Mainnet's order of statuses: the taker opens, the makers end, the taker ends, then its cancels.
  events.status(order, rejection ?? "open", order.origLots);
  for (const { maker, status } of departures) {
    events.removed(maker);
    if (!followsTaker(status)) events.status(maker, status, maker.lots);
  }
  if (rests) {
    book.add(order, clearing.passes(order));
    events.added(order);
  } else if (!rejection) {
    events.status(order, isStalled ? "marginCanceled" : "filled", order.lots);
  }
  for (const { maker, status } of departures) {
    if (followsTaker(status)) events.status(maker, status, maker.lots);
  }
  return rejection;
}

export function cancelOrder<T extends Trader<T>>(
  { book, events }: Omit<Venue<T>, "clearing">,
  order: Order<T>,
  reason: CancelReason,
): void {
  book.remove(order);
  events.removed(order);
  events.status(order, reason, order.lots);
}

/**
 * The value that the minimum applies to: at the opposite best if the order crosses it, and otherwise
 * at its limit or at the mark, whichever is higher.
 */
export function orderValue<T extends Trader<T>>(
  book: Book<T>,
  order: Order<T>,
  markPx: Px,
): Micros {
  const crossed = book.crossedLevel(order.isBuy, order.px);
  return order.lots * (crossed?.px ?? Math.max(order.px, markPx));
}

function followsTaker(status: OrderStatus): boolean {
  return status === "selfTradeCanceled" || status === "reduceOnlyCanceled";
}

function bookRejection<T extends Trader<T>>(
  order: Order<T>,
  crosses: boolean,
): OrderRejection | null {
  if (crosses) return order.tif === "Alo" ? "badAloPxRejected" : null;
  return isImmediate(order.tif) ? noMatch(order) : null;
}

function noMatch<T extends Trader<T>>(order: Order<T>): OrderRejection {
  return order.tif === "FrontendMarket" ? "marketOrderNoLiquidityRejected" : "iocCancelRejected";
}

/** Trades until the taker is used up, crosses no more, or can afford no more. */
function match<T extends Trader<T>>(venue: Venue<T>, taker: Order<T>): Departure<T>[] {
  const { book, clearing, events } = venue;
  const departures: Departure<T>[] = [];
  while (taker.lots > 0) {
    const level = book.crossedLevel(taker.isBuy, taker.px);
    if (!level) break;
    // In a merged book the level's price is the taker's, and the maker's own is its mirror.
    const { first: maker, px } = level;
    if (maker.trader === taker.trader || clearing.areRelated(taker.trader, maker.trader)) {
      book.remove(maker);
      departures.push({ maker, status: "selfTradeCanceled" });
      continue;
    }

    const wanted = Math.min(taker.lots, maker.lots);
    const offered = clearing.tradableLots(taker, px, wanted, true);
    if (offered === 0) break;
    const lots = clearing.tradableLots(maker, maker.px, offered, false);
    if (lots > 0) {
      book.trade(maker, lots, px);
      taker.lots -= lots;
      taker.takenLots += lots;
      taker.takenNtl += lots * px;
      events.resized(maker, maker.lots + lots);
      clearing.settle(taker, maker, lots, px);
    }

    if (maker.lots === 0 || lots < offered) {
      departures.push({ maker, status: maker.lots === 0 ? "filled" : clearing.shortfall(maker) });
      book.remove(maker);
    } else if (offered < wanted) {
      break;
    }
  }
  return departures;
}
