import { cancelOrder, EventLog, submitOrder } from "@hl-replica/engine";
import {
  type BookDiff,
  formatUnits,
  isPerpCoin,
  type Lots,
  type OrderStatusEvent,
  type OrderView,
} from "@hl-replica/protocol";
import { locate } from "../event-blocks.ts";
import type { Tally } from "../report.ts";
import { BlockRecord, type CoinBlock, isCancel } from "./block-record.ts";
import { RecordedClearing, WOULD_ACCEPT } from "./recorded-clearing.ts";
import type { RecordedMarket, RecordedOrder, RecordedTrader } from "./recorded-market.ts";

/** The rejections that follow from the book alone, and the check that each belongs to. */
const REJECTION_CHECKS: ReadonlyMap<string, string> = new Map([
  ["badAloPxRejected", "postOnlyRejections"],
  ["iocCancelRejected", "iocRejections"],
  ["marketOrderNoLiquidityRejected", "iocRejections"],
  ["minTradeNtlRejected", "minValueRejections"],
]);

/** Feeds the orders and cancels of one coin's block to the engine's book, in their recorded order. */
export class BookFeeder {
  readonly record: BlockRecord;
  readonly events: EventLog<RecordedTrader>;
  readonly clearing: RecordedClearing;

  readonly #market: RecordedMarket;
  readonly #statuses: CoinBlock["statuses"];
  readonly #tally: Tally;
  /** The unannounced takers, other than triggers, that have not run yet. */
  readonly #pending: number[];
  /** The latest order that was fed with its terms known, unless another has been fed since. */
  #announced: RecordedOrder | null = null;

  constructor(market: RecordedMarket, block: CoinBlock, tally: Tally) {
    this.#market = market;
    this.#statuses = block.statuses;
    this.#tally = tally;
    this.record = new BlockRecord(block);
    this.events = new EventLog(block.statuses.height, "");
    this.clearing = new RecordedClearing(market, this.record);
    this.#pending = [...this.record.unannounced].filter((oid) => !this.record.triggered.has(oid));
  }

  run(): void {
    const statuses = this.#statuses.events;
    this.#shrinkReduceOnly();
    for (const [at, event] of statuses.entries()) {
      const { status, order } = event;
      if (status === "triggered") this.#fire(order.oid);
      else if (order.isTrigger) this.#tally.take("triggerStatuses");
      else if (isCancel(status)) this.#cancelInTurn(order.oid);
      else if (this.record.unannounced.has(order.oid)) continue;
      else if (status === "open") this.#open(event, statuses[at + 1]);
      else if (status.endsWith("Rejected")) this.#reject(event, statuses[at + 1]);
    }
    this.#runTakersBefore(Number.POSITIVE_INFINITY);
  }

  #open(event: OrderStatusEvent, next: OrderStatusEvent | undefined): void {
    const { user, order } = event;
    this.#prepareFor(event, next);
    const submitted = this.#market.order(user, order);
    const lots = order.reduceOnly ? this.#recordedLots(order.oid) : 0;
    if (lots > 0 && lots < submitted.lots) {
      this.#tally.take("reduceOnlyShrinks");
      submitted.lots = lots;
    }
    // The minimum does not hold for an order that closes a position, which the files do not show.
    this.#submit(submitted, { isRejected: false, checksValue: false });
    this.#announced = submitted;
  }

  #reject(event: OrderStatusEvent, next: OrderStatusEvent | undefined): void {
    const { user, order, status } = event;
    this.#prepareFor(event, next);
    const check = REJECTION_CHECKS.get(status);
    const checksValue = status === "minTradeNtlRejected";
    // A reduce-only order is valued by its position, and a spot order in its quote token.
    if (!check || (checksValue && (order.reduceOnly || !isPerpCoin(order.coin)))) {
      this.#tally.take(status === "perpMarginRejected" ? "marginRejections" : status);
      return;
    }
    const submitted = this.#market.order(user, order);
    const verdict = this.#submit(submitted, { isRejected: true, checksValue });
    this.#announced = submitted;
    this.#tally.check(check, verdict === status, () => {
      const ours = verdict === WOULD_ACCEPT ? "would take it" : `gives ${verdict}`;
      return `${locate(this.#statuses, order.oid)}: recorded ${status} at ${order.limitPx}; the book ${ours}`;
    });
  }

  /** Brings the book to where it stood when a new order arrived. */
  #prepareFor({ user, order, status }: OrderStatusEvent, next: OrderStatusEvent | undefined): void {
    this.#runTakersBefore(order.oid);
    if (status !== "tickRejected") this.#checkTick(order);
    // A modify lists the new order first, although the old one leaves the book first.
    if (next?.status !== "canceled" || next.user !== user) return;
    const old = next.order.oid;
    if ((this.#nextDiff?.oid ?? old) === old) this.#cancel(old);
  }

  #checkTick(order: OrderView): void {
    this.#tally.check("ticks", this.#market.isOnTick(order), () => {
      return `${locate(this.#statuses, order.oid)}: ${order.limitPx} is not a valid price`;
    });
  }

  #fire(oid: number): void {
    this.#catchUp();
    this.#runUnannounced(oid);
  }

  #cancelInTurn(oid: number): void {
    if (!this.#market.book.withOid(oid)) return;
    this.#catchUp(oid);
    this.#cancel(oid);
  }

  /** Runs what the recorded diffs show to come first: takers without a status, and their cancels. */
  #catchUp(cancelled: number | null = null): void {
    for (let diff = this.#nextDiff; diff; diff = this.#nextDiff) {
      if (this.#runIfDue(diff)) continue;
      const isOtherCancel =
        diff.raw_book_diff === "remove" && cancelled !== null && diff.oid !== cancelled;
      if (!isOtherCancel || !this.#cancel(diff.oid)) return;
    }
  }

  #runIfDue({ oid, raw_book_diff: change }: BookDiff): boolean {
    const trade = this.record.trades[this.clearing.trades.length];
    const [taker] = this.#pending;
    const isDue =
      change !== "remove" &&
      "update" in change &&
      trade?.maker[1].oid === oid &&
      trade.taker[1].oid === taker;
    if (isDue) this.#runTakersBefore(taker + 1);
    return isDue;
  }

  /** False if the order does not rest, was not cancelled, or is for the book itself to remove. */
  #cancel(oid: number): boolean {
    const { book } = this.#market;
    const order = book.withOid(oid);
    const reason = this.record.cancelOf(oid);
    if (!order || !reason) return false;
    const taker = this.#announced;
    const wasReached = taker?.trader === order.trader && taker.lots > 0 && meets(taker, order);
    if (reason === "selfTradeCanceled" && wasReached) return false;

    if (reason !== "canceled") this.#tally.take(reason);
    cancelOrder({ book, events: this.events }, order, reason);
    this.#shrinkReduceOnly();
    return true;
  }

  /** Oids rise through a block, which tells where a taker without a status ran. */
  #runTakersBefore(oid: number): void {
    for (
      let taker = this.#pending[0];
      taker !== undefined && taker < oid;
      taker = this.#pending[0]
    ) {
      this.#pending.shift();
      this.#runUnannounced(taker);
    }
  }

  /** Takes the order's size from its fills and diffs. The book still picks its makers and prices. */
  #runUnannounced(oid: number): void {
    this.#announced = null;
    const rested = this.record.rested.get(oid);
    const last = this.record.taken.get(oid)?.at(-1)?.taker;
    const source = rested?.diff ?? (last && { ...last[1], user: last[0] });
    if (!source) return;

    const lots = this.#sum([...this.record.takenSizes(oid), rested?.sz ?? "0"]);
    const sz = formatUnits(lots, this.#market.listing.szDecimals);
    const facts = { oid, side: source.side, limitPx: source.px, sz, tif: rested ? "Gtc" : "Ioc" };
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
    const verdict = submitOrder({ book, clearing: this.clearing, events: this.events }, order);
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
      const nextTrade = this.record.trades[this.clearing.trades.length]?.maker[1];
      const isTrade = nextTrade?.oid === oid && this.#market.lots(nextTrade.sz) === cut;
      if (isTrade || cut <= 0 || cut >= order.lots) return;
      this.#tally.take("reduceOnlyShrinks");
      this.#market.book.shrink(order, cut);
      this.events.resized(order, order.lots + cut);
    }
  }

  /** The size that a new order met the book with: what it took, and what it rested or dropped. */
  #recordedLots(oid: number): Lots {
    const left = this.record.rested.get(oid)?.sz ?? this.record.lastStatus.get(oid)?.order.sz;
    return this.#sum([...this.record.takenSizes(oid), left ?? "0"]);
  }

  #sum(sizes: readonly string[]): Lots {
    return sizes.reduce((total, size) => total + this.#market.lots(size), 0);
  }

  /** The first recorded diff that the book has not yet given. */
  get #nextDiff(): BookDiff | undefined {
    return this.record.diffs[this.events.bookDiffs.length];
  }
}

function meets(taker: RecordedOrder, maker: RecordedOrder): boolean {
  return taker.isBuy !== maker.isBuy && (taker.isBuy ? taker.px >= maker.px : taker.px <= maker.px);
}
