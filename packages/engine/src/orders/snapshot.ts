import type { Address, Builder, Hex, Lots, Micros, Millis, Px } from "@hl-replica/protocol";
import { type Family, Order, type Tif, type Trigger } from "../book/order.ts";
import { knownMarket, knownParticipant } from "../snapshot/references.ts";
import { known, type Section } from "../snapshot/section.ts";
import type { ExchangeState } from "../state.ts";
import type { OpenOrder, Participant } from "./participant.ts";
import type { TradedMarket } from "./traded-market.ts";
import { addUnarmed, arm } from "./waiting.ts";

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
export const resting: Section<OrderRecord> = {
  *save(state) {
    for (const market of allMarkets(state)) {
      for (const order of restingIn(market)) yield orderRecord(order);
    }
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
export const sequences: Section<SequenceRecord> = {
  *save({ accounts }) {
    for (const profile of accounts.profiles.awakeWhere(({ openOrders }) => openOrders >= 2)) {
      for (const { user, market, orders } of profile.participants()) {
        if (!orders || orders.count < 2) continue;
        yield { user, asset: market.asset, oids: orders.list().map(({ oid }) => oid) };
      }
    }
  },
  load(state, { user, asset, oids }) {
    const { market, orders } = knownParticipant(state, user, asset);
    for (const oid of oids) {
      const order = knownOrder(market, oid);
      orders?.remove(order);
      orders?.add(order);
    }
  },
};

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

export const families: Section<FamilyRecord> = {
  *save(state) {
    for (const market of allMarkets(state)) {
      const found = new Set<Family<Participant>>();
      for (const orders of [restingIn(market), market.waiting.values()]) {
        for (const { family } of orders) if (family) found.add(family);
      }
      for (const { parent, children } of found) {
        yield {
          asset: market.asset,
          parent: parent?.oid ?? null,
          children: children.map(({ oid }) => oid),
        };
      }
    }
  },
  load(state, record) {
    const market = knownMarket(state, record.asset);
    const parent = record.parent === null ? null : knownOrder(market, record.parent);
    const family = { parent, children: record.children.map((oid) => knownOrder(market, oid)) };
    if (parent) parent.family = family;
    for (const child of family.children) child.family = family;
  },
};

function* allMarkets({ dexes, spot, outcomes }: ExchangeState): Generator<TradedMarket> {
  for (const { markets } of dexes.all) yield* markets;
  yield* spot.pairs.values();
  for (const { sides } of outcomes.live) yield* sides;
}

/** Without the orders that an outcome's book shows of the other side's. */
function* restingIn({ book }: TradedMarket): Generator<OpenOrder> {
  for (const side of [book.bids, book.asks]) {
    for (const { first } of side.levels()) {
      for (let order: OpenOrder | null = first; order; order = order.behind) yield order;
    }
  }
}

function knownOrder(market: TradedMarket, oid: number): OpenOrder {
  return known(market.orderWithOid(oid), "order", oid);
}

function orderRecord(order: OpenOrder): OrderRecord {
  const { oid, trader, isBuy, px, lots, tif, timestamp } = order;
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
