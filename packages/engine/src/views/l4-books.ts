import type { Address, OrderView } from "@hl-replica/protocol";
import { orderView } from "../book/order-view.ts";
import { allMarkets } from "../markets.ts";
import type { OpenOrder } from "../orders/participant.ts";
import type { TradedMarket } from "../orders/traded-market.ts";
import type { ExchangeState } from "../state.ts";

export interface L4Options {
  readonly includeUsers: boolean;
  /** The official node's command puts them after a side's resting orders, and its request apart. */
  readonly triggers: "none" | "last" | "apart";
}

type Entry = OrderView | [Address, OrderView];

/** Market by market, bids then asks: best price first, and in queue order. */
export function* l4Books(state: ExchangeState, options: L4Options): Generator<[string, object]> {
  const entry = (order: OpenOrder): Entry => {
    const view = orderView(order, order.lots);
    return options.includeUsers ? [order.trader.user, view] : view;
  };
  for (const market of allMarkets(state)) {
    const armed = options.triggers === "last" ? armedTriggers(market) : [];
    const side = (isBuy: boolean): Entry[] =>
      [...resting(market, isBuy), ...armed.filter((order) => order.isBuy === isBuy)].map(entry);
    const sides = [side(true), side(false)];
    if (options.triggers !== "apart") yield [market.coin, sides];
    else
      yield [
        market.coin,
        { book_orders: sides, untriggered_orders: armedTriggers(market).map(entry) },
      ];
  }
}

/** Not `book.levels`: an outcome's would add the other side's orders, which that side lists. */
function* resting({ book }: TradedMarket, isBuy: boolean): Generator<OpenOrder> {
  for (const { first } of (isBuy ? book.bids : book.asks).levels()) {
    for (let order: OpenOrder | null = first; order; order = order.behind) yield order;
  }
}

/** A child that waits for its parent shows among that parent's `children` instead. */
function armedTriggers({ waiting }: TradedMarket): OpenOrder[] {
  return [...waiting.values()]
    .filter(({ triggerSlot, trigger }) => triggerSlot !== null || trigger?.trail)
    .sort((a, b) => a.oid - b.oid);
}
