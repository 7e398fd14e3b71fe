import {
  type CancelReason,
  type Clearing,
  type OrderRejection,
  orderValue,
  rulesAt,
} from "@hl-replica/engine";
import { type Lots, MICROS_PER_USD, type Px, pow10 } from "@hl-replica/protocol";
import type { BlockRecord } from "./block-record.ts";
import type { RecordedMarket, RecordedOrder, RecordedTrader } from "./recorded-market.ts";

const MIN_ORDER_USD = rulesAt(null).minOrderValue / MICROS_PER_USD;

const CUT_OFFS = new Set(["marginCanceled", "reduceOnlyCanceled", "perpMaxPositionCanceled"]);

/** What stands in for a verdict when the book would take an order that mainnet rejected. */
export const WOULD_ACCEPT: OrderRejection = "perpMarginRejected";

export interface MatchedTrade {
  readonly taker: RecordedOrder;
  readonly maker: RecordedOrder;
  readonly lots: Lots;
}

/** The money side of one block of a recorded book: what needs accounts is read from the record. */
export class RecordedClearing implements Clearing<RecordedTrader> {
  readonly unfunded = WOULD_ACCEPT;
  readonly trades: MatchedTrade[] = [];

  /** Of the order being submitted. A rejected one may not trade, or one fault would spread. */
  isRejected = false;
  checksValue = true;

  readonly #market: RecordedMarket;
  readonly #record: BlockRecord;

  constructor(market: RecordedMarket, record: BlockRecord) {
    this.#market = market;
    this.#record = record;
  }

  screen(order: RecordedOrder): OrderRejection | null {
    const { book, listing } = this.#market;
    const minimum = MIN_ORDER_USD * pow10(listing.pxDecimals + listing.szDecimals);
    // The files give no mark. Leaving it out can only lower the value, so a true rejection passes.
    return this.checksValue && orderValue(book, order, 0) < minimum ? "minTradeNtlRejected" : null;
  }

  admit(order: RecordedOrder): OrderRejection | null {
    // An order that crosses goes on, because it may meet only its owner's orders and be rejected.
    const crosses = this.#market.book.crossedLevel(order.isBuy, order.px) !== null;
    return this.isRejected && !crosses ? WOULD_ACCEPT : null;
  }

  tradableLots(order: RecordedOrder, _px: Px, lots: Lots, isTaker: boolean): Lots {
    // The size of a taker without a status was read from its trades, so any cut is already in it.
    if (isTaker && this.#record.unannounced.has(order.oid)) return lots;
    if (!isTaker || !this.isRejected) return this.#beforeCutOff(order, lots);
    // It may still pass over makers who can pay for nothing.
    const maker = this.#market.book.crossedLevel(order.isBuy, order.px)?.first;
    return maker && this.#beforeCutOff(maker, lots) === 0 ? lots : 0;
  }

  shortfall(maker: RecordedOrder): CancelReason {
    return this.#record.cancelOf(maker.oid) ?? "marginCanceled";
  }

  areRelated(): boolean {
    return false;
  }

  passes(order: RecordedOrder): RecordedOrder | null {
    const passed = this.#market.book.withOid(this.#record.rested.get(order.oid)?.passed ?? -1);
    return passed?.px === order.px && passed.isBuy === order.isBuy ? passed : null;
  }

  settle(taker: RecordedOrder, maker: RecordedOrder, lots: Lots): void {
    this.trades.push({ taker, maker, lots });
  }

  /** An order that its account cut off traded only down to the size that its last status shows. */
  #beforeCutOff(order: RecordedOrder, lots: Lots): Lots {
    const ended = this.#record.lastStatus.get(order.oid);
    if (!ended || !CUT_OFFS.has(ended.status)) return lots;
    return Math.max(0, Math.min(lots, order.lots - this.#market.lots(ended.order.sz)));
  }
}
