import type { Lots } from "@hl-replica/protocol";
import type { Profile } from "../accounts/profile.ts";
import type { Order, Trader } from "../book/order.ts";
import type { TradedMarket } from "./traded-market.ts";

/** One user in one market, as far as orders go: a perp position, or a spot holding. */
export interface Participant extends Trader<Participant> {
  readonly market: TradedMarket;
  readonly profile: Profile;
  /** The orders that wait for a trigger or for their parent, oldest first. */
  waiting: Set<OpenOrder> | null;
  /** How many lots a trade on this side closes before it opens any. */
  closableLots(isBuy: boolean): Lots;
  /** Must follow every change to it. */
  refresh(): void;
  /** Will do instead where only its orders have changed. */
  refreshOrders(): void;
}

export type OpenOrder = Order<Participant>;

/** Resting and waiting, oldest first. */
export function ordersOf({ orders, waiting }: Participant): OpenOrder[] {
  return [...(orders?.list() ?? []), ...(waiting ?? [])].sort((a, b) => a.oid - b.oid);
}

/** By user, then by asset: the order wherever a tie must be broken. */
export function byOwner(a: Participant, b: Participant): number {
  if (a.user === b.user) return a.market.asset - b.market.asset;
  return a.user < b.user ? -1 : 1;
}
