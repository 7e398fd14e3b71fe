import { type ExchangeState, views } from "@hl-replica/engine";
import type { Address } from "@hl-replica/protocol";
import type { AccountState } from "./report.ts";

const MAX_LISTED_ORDERS = 100;

export function accountState(state: ExchangeState, user: Address): AccountState {
  const dexes = state.dexes.all.filter((dex) => dex.index === 0 || dex.accounts.has(user));
  const orders = dexes.flatMap((dex) => views.userOrders(state, user, dex));
  orders.sort((a, b) => b.oid - a.oid);
  return {
    user,
    moment: "afterAction",
    perps: Object.fromEntries(
      dexes.map((dex) => [dex.name, views.clearinghouseState(state, user, dex)]),
    ),
    spot: views.spotClearinghouseState(state, user),
    openOrderCount: orders.length,
    openOrders: orders.slice(0, MAX_LISTED_ORDERS),
  };
}
