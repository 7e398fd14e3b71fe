import { views } from "@hl-replica/engine";
import { type Address, field, type Hex, type OrderView } from "@hl-replica/protocol";
import type { OrderRecord } from "@hl-replica/storage";
import { z } from "zod";
import type { EventReaders } from "../backend.ts";
import { declareMirrored, dex, type InfoRequest, serverNull } from "./declare.ts";

const user = field.address;

const aggregationFields = { nSigFigs: field.uint.nullish(), mantissa: field.uint.nullish() };

/** The requests about books and orders. */
export const ORDER_REQUESTS: Record<string, InfoRequest> = {
  l2Book: declareMirrored(
    "The best 20 levels of each side of any market, exact or aggregated",
    { coin: z.string(), ...aggregationFields },
    ({ books }, request) => books.l2Book(request.coin, readAggregation(request), views.BOOK_DEPTH),
  ),

  openOrders: declareMirrored(
    "A user's open orders, newest first; with the main dex, spot and outcomes too",
    { user, dex },
    (readers, request) => openOrdersOf(readers, request).map(views.basicOrder),
  ),

  frontendOpenOrders: declareMirrored(
    "The same, with triggers and children in full",
    { user, dex },
    openOrdersOf,
  ),

  orderStatus: declareMirrored(
    "An order's latest status, by oid or cloid",
    { user, oid: z.union([field.uint, field.cloid]) },
    async (readers, request) => {
      const order = await findOrder(readers, request.user, request.oid);
      return order ? { status: "order", order } : { status: "unknownOid" };
    },
  ),
};

export function openOrdersOf(
  { books }: EventReaders,
  request: { user: Address; dex?: string | null | undefined },
): OrderView[] {
  const orders = books.openOrders(request.user, request.dex ?? "");
  if (!orders) throw serverNull("there is no dex of that name");
  return orders;
}

export function readAggregation(request: {
  nSigFigs?: number | null | undefined;
  mantissa?: number | null | undefined;
}): views.Aggregation | null {
  const { nSigFigs = null, mantissa = null } = request;
  if (mantissa !== null && (nSigFigs !== 5 || ![1, 2, 5].includes(mantissa))) {
    throw serverNull("mantissa must be 1, 2 or 5, and needs nSigFigs 5");
  }
  if (nSigFigs === null) return null;
  if (nSigFigs < 2 || nSigFigs > 5) throw serverNull("nSigFigs must be from 2 to 5");
  return { nSigFigs, mantissa: mantissa ?? 1 };
}

/** Of the orders that share a cloid, an open one comes first, then the last to have ended. */
async function findOrder(
  { books, history, state }: EventReaders,
  owner: Address,
  id: number | Hex,
): Promise<OrderRecord | undefined> {
  const open = books.openOrder(owner, id);
  if (open) {
    // A partial fill has no status, and an order may be older than a mirror's history.
    const opening = { order: open, status: "open", statusTimestamp: open.timestamp };
    const record = history.order(owner, open.oid) ?? opening;
    return { ...record, order: { ...record.order, sz: open.sz } };
  }
  const oids = typeof id === "number" ? [id] : await history.oidsOf(owner, id);
  // On a mirror, an order that is no longer open can have ended in a gap of the history.
  const isKnown = ({ status }: OrderRecord): boolean => state !== null || status !== "open";
  return oids
    .flatMap((oid) => history.order(owner, oid) ?? [])
    .filter(isKnown)
    .sort((a, b) => b.statusTimestamp - a.statusTimestamp)[0];
}
