import { type ExchangeState, marketNamed, views } from "@hl-replica/engine";
import type { Books } from "./backend.ts";

export function booksOf(state: ExchangeState): Books {
  return {
    time: state.time,
    has: (coin) => marketNamed(state, coin) !== undefined,
    l2Book(coin, aggregation, depth) {
      const market = marketNamed(state, coin);
      return market ? views.l2Book(market, state.time, aggregation, depth) : null;
    },
    openOrders(user, name) {
      const dex = state.dexes.named(name);
      return dex ? views.userOrders(state, user, dex) : null;
    },
    openOrder: (user, id) => views.openOrder(state, user, id),
  };
}
