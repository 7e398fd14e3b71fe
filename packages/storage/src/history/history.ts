import type { BlockEvents, Fill } from "@hl-replica/protocol";
import { KeyedLog } from "./keyed-log.ts";
import { OrderHistory } from "./order-history.ts";

/** Of each kind of record, over all users. */
export const HISTORY_CAPACITY = 200_000;

/** Recent history in memory. It reads only events, so it never looks into the engine. */
export class History {
  readonly orders: OrderHistory;
  /** By user. */
  readonly fills: KeyedLog<Fill>;

  constructor(capacity = HISTORY_CAPACITY) {
    this.orders = new OrderHistory(capacity);
    this.fills = new KeyedLog(capacity);
  }

  apply(events: BlockEvents): void {
    this.orders.apply(events);
    for (const [user, fill] of events.fills) this.fills.add(user, fill);
  }
}
