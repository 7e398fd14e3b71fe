// The books straight from the file, so that no account is loaded and no limit of the engine applies.
import type { Address, OrderView } from "@hl-replica/protocol";
import { orderView } from "../book/order-view.ts";
import { orderFrom } from "../orders/snapshot.ts";
import { type FiledBook, type FiledOrder, readBooks } from "./books.ts";
import type { Job } from "./layout.ts";

type Entry = OrderView | [Address, OrderView];

/** As `l4Books` gives them with the triggers last. */
export function* filedL4Books(job: Job, includeUsers: boolean): Generator<[string, Entry[][]]> {
  for (const filed of readBooks(job)) yield [filed.market.coin, sidesOf(filed, includeUsers)];
}

function sidesOf({ market, resting, waiting }: FiledBook, includeUsers: boolean): Entry[][] {
  const byOid = new Map(waiting.map((order) => [order.facts.oid, order]));
  const viewOf = ({ facts, hasTif }: FiledOrder): OrderView => {
    const view = orderView(orderFrom(market.participant(facts.user), facts), facts.lots);
    return hasTif ? view : { ...view, tif: null };
  };
  const entryOf = (order: FiledOrder): Entry => {
    const children = order.children.flatMap((oid) => byOid.get(oid) ?? []).map(viewOf);
    const view = { ...viewOf(order), children };
    return includeUsers ? [order.facts.user, view] : view;
  };
  const all = [...resting, ...waiting];
  const children = new Set(all.flatMap((order) => order.children));
  const shown = all.filter(({ facts }) => !children.has(facts.oid));
  return [true, false].map((side) =>
    shown.filter(({ facts }) => facts.isBuy === side).map(entryOf),
  );
}
