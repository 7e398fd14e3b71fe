import type { Address, Builder, Hex, Lots, Micros, Millis, Px } from "@hl-replica/protocol";
import { Order, type Tif, type Trigger } from "../book/order.ts";
import { allMarkets } from "../markets.ts";
import { knownMarket, knownParticipant } from "../snapshot/references.ts";
import { known, type LateSection, type Section } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import type { OpenOrder, Participant } from "./participant.ts";
import { type RestingOrders, restingAsOf } from "./resting-orders.ts";
import type { TradedMarket } from "./traded-market.ts";
import { addUnarmed, arm } from "./waiting.ts";

const ORDERS_PER_STEP = 10_000;

/** What a plain, untouched limit order has is left out. */
export interface OrderRecord {
  readonly oid: number;
  readonly user: Address;
  readonly asset: number;
  readonly isBuy: boolean;
  readonly px: Px;
  readonly lots: Lots;
  readonly tif: Tif;
  readonly timestamp: Millis;
  origLots?: Lots;
  reduceOnly?: true;
  cloid?: Hex;
  builder?: Builder;
  taken?: { readonly lots: Lots; readonly ntl: Micros };
  priority?: number;
  trigger?: Trigger;
  hasFired?: true;
  isPositionTpsl?: true;
  label?: NonNullable<OpenOrder["label"]>;
}

/** By market: the bids and then the asks, each in the order in which they would trade. */
export const resting: LateSection<OrderRecord> = {
  freeze(state, freeze) {
    const { orders, lots } = restingAsOf(state, freeze);
    function* records(): Generator<OrderRecord> {
      for (const [at, order] of orders.entries()) yield orderRecord(order, lots[at]);
    }
    return records();
  },
  load(state, record) {
    const order = restoreOrder(state, record);
    order.trader.market.book.add(order);
    order.trader.refresh();
  },
};

interface SequenceRecord {
  readonly user: Address;
  readonly asset: number;
  readonly oids: readonly number[];
}

/** The order in which a trader's orders came to rest. A fired trigger keeps its older oid. */
export const sequences: LateSection<SequenceRecord> = {
  freeze: (state, freeze) => sequenceRecords(state, restingAsOf(state, freeze)),
  load(state, { user, asset, oids }) {
    const { market, orders } = knownParticipant(state, user, asset);
    for (const oid of oids) {
      const order = knownOrder(market, oid);
      orders?.remove(order);
      orders?.add(order);
    }
  },
};

/** Oldest profile first, then by asset. */
function* sequenceRecords(
  { accounts }: ExchangeState,
  { orders, newer }: RestingOrders,
): Generator<SequenceRecord | Uint8Array> {
  const next = new Map<OpenOrder, OpenOrder>();
  const followers = new Set<OpenOrder>();
  for (const [at, order] of orders.entries()) {
    const follower = newer[at];
    if (follower) next.set(order, follower);
    if (follower) followers.add(follower);
    if (at % ORDERS_PER_STEP === 0) yield new Uint8Array();
  }
  const firsts = [...next.keys()]
    .filter((order) => !followers.has(order))
    .map((first) => {
      const { profile, market } = first.trader;
      return { first, place: accounts.profiles.roll.placeOf(profile.id), asset: market.asset };
    });
  for (const { first, asset } of firsts.sort((a, b) => a.place - b.place || a.asset - b.asset)) {
    const oids: number[] = [];
    for (let order: OpenOrder | undefined = first; order; order = next.get(order))
      oids.push(order.oid);
    yield { user: first.trader.user, asset, oids };
  }
}

export const waiting: Section<OrderRecord & { readonly waitsForParent: boolean }> = {
  *save(state) {
    for (const market of allMarkets(state)) {
      for (const order of market.waiting.values()) {
        yield { ...orderRecord(order), waitsForParent: Boolean(order.family?.parent) };
      }
    }
  },
  load(state, record) {
    const order = restoreOrder(state, record);
    addUnarmed(order);
    if (!record.waitsForParent) arm(order);
  },
};

interface FamilyRecord {
  readonly asset: number;
  readonly parent: number | null;
  readonly children: readonly number[];
}

export const families: LateSection<FamilyRecord> = {
  freeze(state, freeze) {
    const { familiesOf } = restingAsOf(state, freeze);
    return allMarkets(state).flatMap((market) => {
      const found = new Set(familiesOf.get(market));
      for (const { family } of market.waiting.values()) if (family) found.add(family);
      return [...found].map(
        ({ parent, children }): FamilyRecord => ({
          asset: market.asset,
          parent: parent?.oid ?? null,
          children: children.map(({ oid }) => oid),
        }),
      );
    });
  },
  load(state, record) {
    const market = knownMarket(state, record.asset);
    const parent = record.parent === null ? null : knownOrder(market, record.parent);
    const family = { parent, children: record.children.map((oid) => knownOrder(market, oid)) };
    if (parent) parent.family = family;
    for (const child of family.children) child.family = family;
  },
};

function knownOrder(market: TradedMarket, oid: number): OpenOrder {
  return known(market.orderWithOid(oid), "order", oid);
}

function orderRecord(order: OpenOrder, lots = order.lots): OrderRecord {
  const { oid, trader, isBuy, px, tif, timestamp } = order;
  const { user, market } = trader;
  const record: OrderRecord = { oid, user, asset: market.asset, isBuy, px, lots, tif, timestamp };
  if (order.origLots !== lots) record.origLots = order.origLots;
  if (order.reduceOnly) record.reduceOnly = true;
  if (order.cloid) record.cloid = order.cloid;
  if (order.builder) record.builder = { b: order.builder.b, f: order.builder.f };
  if (order.takenLots > 0) record.taken = { lots: order.takenLots, ntl: order.takenNtl };
  if (order.priority > 0) record.priority = order.priority;
  if (order.trigger) record.trigger = copyTrigger(order.trigger);
  if (order.hasFired) record.hasFired = true;
  if (order.isPositionTpsl) record.isPositionTpsl = true;
  if (order.label) record.label = order.label;
  return record;
}

function restoreOrder(state: ExchangeState, record: OrderRecord): OpenOrder {
  return orderFrom(knownParticipant(state, record.user, record.asset), record);
}

export function orderFrom(trader: Participant, record: OrderRecord): OpenOrder {
  const order = new Order(trader.market, trader, record.oid, record.timestamp, {
    isBuy: record.isBuy,
    px: record.px,
    lots: record.origLots ?? record.lots,
    tif: record.tif,
    reduceOnly: record.reduceOnly ?? false,
    cloid: record.cloid ?? null,
    builder: record.builder ?? null,
  });
  order.lots = record.lots;
  order.takenLots = record.taken?.lots ?? 0;
  order.takenNtl = record.taken?.ntl ?? 0;
  order.priority = record.priority ?? 0;
  order.trigger = record.trigger ? copyTrigger(record.trigger) : null;
  order.hasFired = record.hasFired ?? false;
  order.isPositionTpsl = record.isPositionTpsl ?? false;
  order.label = record.label ?? null;
  return order;
}

function copyTrigger({ px, isAbove, tpsl, isMarket, trail }: Trigger): Trigger {
  return { px, isAbove, tpsl, isMarket, trail: trail && { ...trail } };
}
