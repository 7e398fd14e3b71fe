import type { CancelReason } from "@hl-replica/engine";
import type { BookDiff, OrderStatusEvent, UserFill } from "@hl-replica/protocol";
import type { EventBlock } from "../event-blocks.ts";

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

export interface Rested {
  readonly diff: BookDiff;
  readonly sz: string;
  readonly passed: number | undefined;
}

/** What a block's three streams say of each order, by oid. */
export class BlockRecord {
  readonly trades: readonly BookTrade[];
  readonly diffs: readonly BookDiff[];
  readonly taken = new Map<number, BookTrade[]>();
  readonly rested = new Map<number, Rested>();
  readonly lastStatus = new Map<number, OrderStatusEvent>();
  readonly triggered = new Set<number>();
  /** Orders that reach the book with no status that gives their terms, such as TWAP slices. */
  readonly unannounced = new Set<number>();

  constructor({ statuses, trades, diffs }: CoinBlock) {
    this.trades = trades?.events ?? [];
    this.diffs = diffs?.events ?? [];

    const announced = new Set<number>();
    for (const event of statuses.events) {
      const { status, order } = event;
      this.lastStatus.set(order.oid, event);
      if (status === "open" && !order.isTrigger) announced.add(order.oid);
      if (status === "triggered") this.triggered.add(order.oid);
    }
    for (const trade of this.trades) {
      const { oid } = trade.taker[1];
      this.taken.set(oid, [...(this.taken.get(oid) ?? []), trade]);
    }
    for (const oid of [...this.triggered, ...this.taken.keys()]) {
      if (!announced.has(oid)) this.unannounced.add(oid);
    }
    for (const diff of this.diffs) {
      const change = diff.raw_book_diff;
      if (change === "remove" || !("new" in change)) continue;
      this.rested.set(diff.oid, { diff, sz: change.new.sz, passed: change.new.insertBefore });
    }
  }

  /** The status with which an order was cancelled in this block, if it was. */
  cancelOf(oid: number): CancelReason | null {
    const status = this.lastStatus.get(oid)?.status;
    return status !== undefined && isCancel(status) ? status : null;
  }

  takenSizes(oid: number): string[] {
    return this.taken.get(oid)?.map(({ taker }) => taker[1].sz) ?? [];
  }
}

/** Mainnet has more reasons than the engine. To the book they are all alike. */
export function isCancel(status: string): status is CancelReason {
  return /[cC]ancel(?:ed)?$/.test(status);
}
