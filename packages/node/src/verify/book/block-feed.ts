import { type CancelReason, cancelOrder, EventLog, submitOrder } from "@hl-replica/engine";
import {
  type BookDiff,
  formatUnits,
  type Lots,
  type OrderStatusEvent,
  type UserFill,
} from "@hl-replica/protocol";
import { type EventBlock, locate } from "../event-blocks.ts";
import { isPerp } from "../fills.ts";
import type { Tally } from "../report.ts";
import { RecordedClearing, WOULD_ACCEPT } from "./recorded-clearing.ts";
import type { RecordedMarket, RecordedOrder, RecordedTrader } from "./recorded-market.ts";

/** The rejections that follow from the book alone, and the check that each belongs to. */
const REJECTION_CHECKS: ReadonlyMap<string, string> = new Map([
  ["badAloPxRejected", "postOnlyRejections"],
  ["iocCancelRejected", "iocRejections"],
  ["marketOrderNoLiquidityRejected", "iocRejections"],
  ["minTradeNtlRejected", "minValueRejections"],
]);

export interface BookTrade {
  readonly taker: UserFill;
  readonly maker: UserFill;
}

/** One coin's part of one block. Fills and diffs are null where the user gave no such file. */
export interface CoinBlock {
  readonly statuses: EventBlock<OrderStatusEvent>;
  readonly trades: EventBlock<BookTrade> | null;
  readonly diffs: EventBlock<BookDiff> | null;
}

/** Feeds the orders and cancels of one coin's block to the engine's book, in their recorded order. */
export class BlockFeed {
  readonly events: EventLog<RecordedTrader>;
  readonly clearing: RecordedClearing;
  /** Orders that reach the book with no status that gives their terms, such as TWAP slices. */
  readonly unannounced = new Set<number>();

  readonly #market: RecordedMarket;
  readonly #block: CoinBlock;
  readonly #tally: Tally;
  readonly #diffs: readonly BookDiff[];
  /** The trades of each unannounced taker that has not run yet. */
  readonly #pendingTakers = new Map<number, BookTrade[]>();
  readonly #triggered = new Set<number>();

  constructor(market: RecordedMarket, block: CoinBlock, tally: Tally) {
    this.#market = market;
    this.#block = block;
    this.#tally = tally;
    this.#diffs = block.diffs?.events ?? [];
    this.events = new EventLog(block.statuses.height, "");
    this.clearing = new RecordedClearing(market);
    this.#survey();
  }

  run(): void {
    const statuses = this.#block.statuses.events;
    for (const [at, event] of statuses.entries()) {
      const { status, order } = event;
      if (status === "triggered") this.#runUnannounced(order.oid);
      else if (order.isTrigger) this.#tally.take("triggerStatuses");
      else if (isCancel(status)) this.#cancel(event);
      else if (this.unannounced.has(order.oid)) this.#runUnannounced(order.oid);
      else if (status === "open") this.#open(event, statuses[at + 1]);
      else if (status.endsWith("Rejected")) this.#reject(event);
    }
    this.#runTakersBefore(Number.POSITIVE_INFINITY);
  }

  #survey(): void {
    const announced = new Set<number>();
    for (const { status, order } of this.#block.statuses.events) {
      if (status === "open" && !order.isTrigger) announced.add(order.oid);
      if (status === "triggered") this.#triggered.add(order.oid);
      if (status === "marginCanceled" || status === "reduceOnlyCanceled") {
        this.clearing.cutOffs.set(order.oid, { lots: this.#market.lots(order.sz), reason: status });
      }
    }
    for (const oid of this.#triggered) this.unannounced.add(oid);
    for (const trade of this.#block.trades?.events ?? []) {
      const { oid } = trade.taker[1];
      if (announced.has(oid)) continue;
      this.unannounced.add(oid);
      this.#pendingTakers.set(oid, [...(this.#pendingTakers.get(oid) ?? []), trade]);
    }
    for (const { oid, raw_book_diff: change } of this.#diffs) {
      const passed = change !== "remove" && "new" in change ? change.new.insertBefore : undefined;
      if (passed !== undefined) this.clearing.passed.set(oid, passed);
    }
  }

  #open({ user, order }: OrderStatusEvent, next: OrderStatusEvent | undefined): void {
    this.#runTakersBefore(order.oid);
    // A modify lists the new order first, although the old one leaves the book first.
    const mayBeModify = next?.status === "canceled" && next.user === user;
    if (mayBeModify && (this.#nextDiff?.oid ?? next.order.oid) === next.order.oid)
      this.#cancel(next);

    this.#checkTick(order);
    // The minimum does not hold for an order that closes a position, which the files do not show.
    const submitted = this.#market.order(user, order);
    const lots = order.reduceOnly ? this.#recordedLots(order.oid) : 0;
    if (lots > 0 && lots < submitted.lots) {
      this.#tally.take("reduceOnlyShrinks");
      submitted.lots = lots;
    }
    this.#submit(submitted, { isRejected: false, checksValue: false });
  }

  /** The size that a new order met the book with: what it took, and what it rested or dropped. */
  #recordedLots(oid: number): Lots {
    const taken = this.#block.trades?.events.filter(({ taker }) => taker[1].oid === oid) ?? [];
    const rested = this.#diffs.find((diff) => diff.oid === oid && newSize(diff));
    const ended = this.#block.statuses.events.findLast(({ order }) => order.oid === oid);
    const left = (rested && newSize(rested)) ?? ended?.order.sz ?? "0";
    return this.#sum([...taken.map(({ taker }) => taker[1].sz), left]);
  }

  #sum(sizes: readonly string[]): Lots {
    return sizes.reduce((total, size) => total + this.#market.lots(size), 0);
  }

  #reject({ user, order, status }: OrderStatusEvent): void {
    this.#runTakersBefore(order.oid);
    if (status !== "tickRejected") this.#checkTick(order);
    const check = REJECTION_CHECKS.get(status);
    const isValue = status === "minTradeNtlRejected";
    // A reduce-only order is valued by its position, and a spot order in its quote token.
    if (!check || (isValue && (order.reduceOnly || !isPerp(order.coin)))) {
      this.#tally.take(status === "perpMarginRejected" ? "marginRejections" : status);
      return;
    }
    const verdict = this.#submit(this.#market.order(user, order), {
      isRejected: true,
      checksValue: isValue,
    });
    this.#tally.check(check, verdict === status, () => {
      const ours = verdict === WOULD_ACCEPT ? "would take it" : `gives ${verdict}`;
      return `${locate(this.#block.statuses, order.oid)}: recorded ${status} at ${order.limitPx}; the book ${ours}`;
    });
  }

  #checkTick(order: OrderStatusEvent["order"]): void {
    this.#tally.check("ticks", this.#market.isOnTick(order), () => {
      return `${locate(this.#block.statuses, order.oid)}: ${order.limitPx} is not a valid price`;
    });
  }

  #cancel({ order: { oid }, status }: OrderStatusEvent): void {
    for (const [taker, [first]] of this.#pendingTakers) {
      const isDue = first?.maker[1].oid === this.#nextDiff?.oid && this.#nextDiff?.oid !== oid;
      if (!isDue || this.#triggered.has(taker)) break;
      this.#runUnannounced(taker);
    }
    // An order that is gone was ended by a match or a modify; the statuses are compared later.
    const order = this.#market.book.withOid(oid);
    if (!order || !isCancel(status) || status === "selfTradeCanceled") return;
    if (status !== "canceled") this.#tally.take(status);
    cancelOrder({ book: this.#market.book, events: this.events }, order, status);
    this.#shrinkReduceOnly();
  }

  /** Oids rise through a block, which tells where a taker without a status ran. */
  #runTakersBefore(oid: number): void {
    for (const taker of this.#pendingTakers.keys()) {
      if (taker < oid && !this.#triggered.has(taker)) this.#runUnannounced(taker);
    }
  }

  /** Takes the order's size from its fills and diffs. The book still picks its makers and prices. */
  #runUnannounced(oid: number): void {
    const trades = this.#pendingTakers.get(oid) ?? [];
    const isTriggered = this.#triggered.delete(oid);
    this.#pendingTakers.delete(oid);
    const rests = this.#diffs.find((diff) => isTriggered && diff.oid === oid && newSize(diff));
    const last = trades.at(-1)?.taker;
    const source = rests ?? (last && { ...last[1], user: last[0] });
    if (!source) return;

    const sizes = [...trades.map(({ taker }) => taker[1].sz), (rests && newSize(rests)) ?? "0"];
    const sz = formatUnits(this.#sum(sizes), this.#market.listing.szDecimals);
    const facts = { oid, side: source.side, limitPx: source.px, sz, tif: rests ? "Gtc" : "Ioc" };
    this.#tally.take("ordersWithoutStatus");
    // It is marked reduce-only because, like most triggered orders, it may shrink while it rests.
    const order = this.#market.order(source.user, { ...facts, reduceOnly: true });
    this.#submit(order, { isRejected: false, checksValue: false });
  }

  #submit(
    order: RecordedOrder,
    mode: Pick<RecordedClearing, "isRejected" | "checksValue">,
  ): string | null {
    const { book } = this.#market;
    if (book.withOid(order.oid)) return "an oid that already rests";
    Object.assign(this.clearing, mode);
    const venue = { book, clearing: this.clearing, events: this.events };
    const verdict = submitOrder(venue, order);
    this.#shrinkReduceOnly();
    return verdict;
  }

  /** A reduce-only order shrinks with its owner's position, by a diff that has no trade. */
  #shrinkReduceOnly(): void {
    for (let diff = this.#nextDiff; diff; diff = this.#nextDiff) {
      const { oid, raw_book_diff: change } = diff;
      const order = this.#market.book.withOid(oid);
      if (!order?.reduceOnly || change === "remove" || !("update" in change)) return;
      const cut = order.lots - this.#market.lots(change.update.newSz);
      const nextTrade = this.#block.trades?.events[this.clearing.trades.length]?.maker[1];
      const isTrade = nextTrade?.oid === oid && this.#market.lots(nextTrade.sz) === cut;
      if (isTrade || cut <= 0 || cut >= order.lots) return;
      this.#tally.take("reduceOnlyShrinks");
      this.#market.book.shrink(order, cut);
      this.events.resized(order, order.lots + cut);
    }
  }

  /** The first recorded diff that the book has not yet given. */
  get #nextDiff(): BookDiff | undefined {
    return this.#diffs[this.events.bookDiffs.length];
  }
}

/** Mainnet has more reasons than the engine. To the book they are all alike. */
export function isCancel(status: string): status is CancelReason {
  return /[cC]ancel(?:ed)?$/.test(status);
}

function newSize({ raw_book_diff: change }: BookDiff): string | undefined {
  return change !== "remove" && "new" in change ? change.new.sz : undefined;
}
