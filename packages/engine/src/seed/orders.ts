import { type Family, isImmediate } from "../book/order.ts";
import { marketAt } from "../markets.ts";
import type { OpenOrder, Participant } from "../orders/participant.ts";
import { type OrderRecord, orderFrom } from "../orders/snapshot.ts";
import type { TradedMarket } from "../orders/traded-market.ts";
import { addWaiting } from "../orders/waiting.ts";
import { exposure, HARD_LIMIT } from "../perps/margin/exposure.ts";
import { Market } from "../perps/market.ts";
import { MAX_SPOT_NTL } from "../spot/clearing.ts";
import type { ExchangeState } from "../state.ts";
import { isInRange, isPx, refuse, TOO_EXPOSED } from "./faults.ts";

const MAX_OID = Number.MAX_SAFE_INTEGER - 1;

/** An order with a `trigger` waits, unless it `hasFired`. Any other rests. */
export interface OrderFacts extends OrderRecord {
  /** The oid of a resting order, put before, for whose fill this trigger waits. */
  readonly parent?: number;
  /** The oid of a trigger, put before, that has outlived the same parent. Either ends the other. */
  readonly sibling?: number;
}

/** It joins the back of its level, so a queue is put from its front. New oids will be higher. */
export function putOrder(state: ExchangeState, facts: OrderFacts): OpenOrder {
  const { oid, user, asset } = facts;
  const market = marketAt(state, asset);
  if (!market) refuse(`order ${oid} of ${user}`, `there is no asset ${asset}`);
  const waits = facts.trigger !== undefined && !facts.hasFired;
  const fault =
    termsFault(market, facts, waits) ??
    (waits ? null : restingFault(market, facts)) ??
    familyFault(market, facts, waits);
  if (fault) refuse(`order ${oid} of ${user} in ${market.coin}`, fault);

  state.accounts.users.add(user);
  state.nextOid = Math.max(state.nextOid, oid + 1);
  const order = orderFrom(market.participant(user), facts);
  joinFamily(market, order, facts);
  if (waits) {
    addWaiting(order);
  } else {
    market.book.add(order);
    order.trader.refresh();
  }
  return order;
}

function termsFault(market: TradedMarket, facts: OrderFacts, waits: boolean): string | null {
  const { oid, px, lots, origLots = lots, trigger } = facts;
  // A position's TP/SL of no size stands for the whole position.
  const leastLots = waits && facts.isPositionTpsl ? 0 : 1;
  if (!isInRange(oid, 0, MAX_OID)) return "the oid is out of range";
  if (market.orderWithOid(oid)) return "it is given twice";
  if (!isPx(px) || (trigger && !trigger.trail && !isPx(trigger.px))) return "it has no valid price";
  if (!Number.isSafeInteger(origLots) || !isInRange(lots, leastLots, origLots)) {
    return "expected a positive size, no larger than the original one";
  }
  if (facts.reduceOnly && market.kind === "spot") return "a spot order cannot be reduce-only";
  const isClosed = market instanceof Market ? market.isDelisted : market.isHalted;
  return isClosed ? "the market is not traded" : null;
}

function restingFault(market: TradedMarket, facts: OrderFacts): string | null {
  const { user, isBuy, px, lots, tif } = facts;
  if (isImmediate(tif)) return `an order that is ${tif} cannot rest`;
  if (market.book.crossedLevel(isBuy, px)) return "it crosses the book";
  if (market instanceof Market) {
    const account = market.dex.accounts.get(user);
    return lots * px + (account ? exposure(account) : 0) > HARD_LIMIT ? TOO_EXPOSED : null;
  }
  const orders = market.findParticipant(user)?.orders;
  const total = lots * px + (orders ? orders.bidNtl + orders.askNtl : 0);
  return total > MAX_SPOT_NTL ? "the user's orders in the pair would exceed 80 million" : null;
}

function familyFault(market: TradedMarket, facts: OrderFacts, waits: boolean): string | null {
  const { user, parent, sibling } = facts;
  if (parent !== undefined) {
    const found = market.book.withOid(parent);
    const canAdopt =
      found?.trader.user === user && (!found.family || found.family.parent === found);
    if (!canAdopt) return `its parent ${parent} is no resting order of the same user`;
    return waits ? null : "only a trigger can wait for a parent";
  }
  if (sibling === undefined) return null;
  const found = market.orderWithOid(sibling);
  const isFree = found?.trader.user === user && !found.family?.parent;
  return isFree ? null : `its sibling ${sibling} is no order of the same user without a parent`;
}

function joinFamily(market: TradedMarket, order: OpenOrder, facts: OrderFacts): void {
  const oid = facts.parent ?? facts.sibling;
  const relative = oid === undefined ? undefined : market.orderWithOid(oid);
  if (!relative) return;
  const founded: Family<Participant> =
    facts.parent === undefined
      ? { parent: null, children: [relative] }
      : { parent: relative, children: [] };
  relative.family ??= founded;
  relative.family.children = [...relative.family.children, order];
  order.family = relative.family;
}
