import type { Lots } from "@hl-replica/protocol";
import type { Family } from "../book/order.ts";
import type { Freeze } from "../layout/table.ts";
import { allMarkets } from "../markets.ts";
import type { ExchangeState } from "../state.ts";
import type { OpenOrder, Participant } from "./participant.ts";
import type { TradedMarket } from "./traded-market.ts";

/** Every resting order, with all of it that can change once it rests. */
export interface RestingOrders {
  /** By market: the bids and then the asks, each in the order in which they would trade. */
  readonly orders: OpenOrder[];
  readonly lots: Lots[];
  /** The trader's next order in that market. */
  readonly newer: (OpenOrder | null)[];
  readonly familiesOf: Map<TradedMarket, Family<Participant>[]>;
}

const noted = new WeakMap<Freeze, RestingOrders>();

/** The sections that are frozen together share one walk over the books. */
export function restingAsOf(state: ExchangeState, freeze: Freeze): RestingOrders {
  const resting = noted.get(freeze) ?? walkBooks(state);
  noted.set(freeze, resting);
  return resting;
}

/** Without the orders that an outcome's book shows of the other side's. */
function walkBooks(state: ExchangeState): RestingOrders {
  const resting: RestingOrders = { orders: [], lots: [], newer: [], familiesOf: new Map() };
  for (const market of allMarkets(state)) {
    const families: Family<Participant>[] = [];
    resting.familiesOf.set(market, families);
    for (const side of [market.book.bids, market.book.asks]) {
      for (const { first } of side.levels()) {
        for (let order: OpenOrder | null = first; order; order = order.behind) {
          resting.orders.push(order);
          resting.lots.push(order.lots);
          resting.newer.push(order.newer);
          if (order.family) families.push(order.family);
        }
      }
    }
  }
  return resting;
}
