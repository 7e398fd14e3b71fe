// Reads each book's orders, for the import and for the L4 view alike.
import type { Address } from "@hl-replica/protocol";
import type { Tif, Trigger } from "../book/order.ts";
import { firesAbove } from "../book/order.ts";
import type { TradedMarket } from "../orders/traded-market.ts";
import type { OrderFacts } from "../seed/index.ts";
import { QUOTE_DECIMALS } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { eachUser, type Job } from "./layout.ts";
import type { Ledger } from "./ledger.ts";
import { perpOf } from "./markets.ts";
import type { Fields, Part } from "./part.ts";

export const SIDES = { B: true, A: false };
const TIFS: Record<string, Tif> = {
  Gtc: "Gtc",
  Alo: "Alo",
  Ioc: "Ioc",
  FrontendMarket: "FrontendMarket",
  LiquidationMarket: "LiquidationMarket",
};
const TRIGGER_TYPES: Record<string, Pick<Trigger, "tpsl" | "isMarket">> = {
  s: { tpsl: "sl", isMarket: false },
  S: { tpsl: "sl", isMarket: true },
  t: { tpsl: "tp", isMarket: false },
  T: { tpsl: "tp", isMarket: true },
};

export interface FiledOrder {
  readonly facts: OrderFacts;
  /** Some resting orders have none. The engine takes them as GTC. */
  readonly hasTif: boolean;
  readonly children: readonly number[];
}

export interface FiledBook {
  readonly market: TradedMarket;
  readonly book: Fields;
  /** The bids, then the asks, each level from the front of its queue. */
  readonly resting: readonly FiledOrder[];
  readonly waiting: readonly FiledOrder[];
}

/** One book at a time: every perp's, then every spot pair's. */
export function* readBooks({ file, state, ledger }: Job): Generator<FiledBook> {
  const lists = state.dexes.all.map((dex) => ({
    books: file.dexes[dex.index]?.trading?.("books"),
    marketOf: (id: Part): TradedMarket => perpOf(dex, id),
  }));
  lists.push({ books: file.exchange("spot_books"), marketOf: (id) => pairOf(state, id) });

  for (const { books, marketOf } of lists) {
    for (const part of books?.items() ?? []) {
      const filed = ledger.take("books", () => {
        const book = part.fields();
        const market = marketOf(book("asset"));
        const resting = readResting(ledger, market, book);
        return { market, book, resting, waiting: readWaiting(ledger, market, book) };
      });
      if (filed) yield filed;
    }
  }
}

export function pairOf({ spot }: ExchangeState, id: Part): TradedMarket {
  const pair = spot.pairs.get(id.uint());
  if (!pair) throw id.fault(`there is no spot pair ${id.uint()}`);
  if (pair.quote.weiDecimals === QUOTE_DECIMALS) return pair;
  throw id.fault(`${pair.coin}: its quote token does not have ${QUOTE_DECIMALS} decimals`);
}

function readResting(ledger: Ledger, market: TradedMarket, book: Fields): FiledOrder[] {
  const slots = readSlots(book("bod", "book_orders"));
  const orders: FiledOrder[] = [];
  for (const half of book("halfs").items()) {
    for (const [, part] of half.fields()("levels").entries()) {
      ledger.attempt("priceLevels", () => {
        for (const order of queueOf(part, slots)) {
          ledger.attempt("restingOrders", () => orders.push(readOrder(market, order)));
        }
      });
    }
  }
  for (const { shape, offset } of slots.values()) {
    const cause = `an order in ${market.coin}: no price level leads to it`;
    ledger.leaveOut("restingOrders", `${shape.path} at byte ${offset}, ${cause}`);
  }
  // The sort is stable, so it orders the levels and leaves each queue as it is.
  const rank = ({ facts }: FiledOrder): number => (facts.isBuy ? -facts.px : facts.px);
  return orders.sort((a, b) => rank(a) - rank(b));
}

/** Earlier releases have a map from slot to order, and later ones a list with free slots in it. */
function readSlots(store: Part): Map<number, Part> {
  const slots = new Map<number, Part>();
  if (store.shape.path.endsWith(".book_orders")) {
    for (const [slot, order] of store.entries()) slots.set(slot.uint(), order);
    return slots;
  }
  let slot = 0;
  for (const part of store.fields()("e").items()) {
    const entry = part.fields();
    if (entry("v").isAbsent && !entry("o").isAbsent) slots.set(slot, entry("o"));
    slot++;
  }
  return slots;
}

/** Each order leaves `slots` as it is met, so a queue that runs in a circle ends. */
function* queueOf(level: Part, slots: Map<number, Part>): Generator<Fields> {
  const ends = level.fields();
  const last = ends("l").uint();
  for (let slot = ends("f").uint(); ; ) {
    const order = slots.get(slot)?.fields();
    if (!order) throw level.fault(`its queue breaks at slot ${slot}`);
    slots.delete(slot);
    const next = order("n");
    yield order;
    if (slot === last) return;
    slot = next.uint();
  }
}

function readOrder(market: TradedMarket, order: Fields): FiledOrder {
  const terms = order("c").fields();
  const facts: OrderFacts = {
    ...readTerms(market, terms, order("o").uint(), order("u").address()),
    lots: order("r").uint(),
    origLots: order("O").present?.uint() ?? terms("S").uint(),
    tif: order("t").present?.oneOf(TIFS) ?? "Gtc",
  };
  if (order("i").flag()) facts.isPositionTpsl = true;
  if (!terms("d").isAbsent) {
    // It has fired, and the price at which it did is no longer kept.
    facts.trigger = triggerOf(terms, facts.px);
    facts.hasFired = true;
  }
  return { facts, hasTif: !order("t").isAbsent, children: childrenOf(terms) };
}

function readWaiting(ledger: Ledger, market: TradedMarket, book: Fields): FiledOrder[] {
  const orders: FiledOrder[] = [];
  eachUser(ledger, "triggerOrders", book("user_states"), (user, state) => {
    for (const [oid, part] of state("u").entries()) {
      ledger.attempt("triggerOrders", () => {
        orders.push(readTrigger(market, part.fields(), oid.uint(), user));
      });
    }
  });
  return orders.sort((a, b) => a.facts.oid - b.facts.oid);
}

function readTrigger(market: TradedMarket, order: Fields, oid: number, user: Address): FiledOrder {
  const terms = order("c", "core").fields();
  const trigger = triggerOf(terms, order("t", "trigger").fields()("p", "triggerPx").uint());
  const tif = trigger.isMarket ? "Ioc" : "Gtc";
  const facts: OrderFacts = { ...readTerms(market, terms, oid, user), tif, trigger };
  if (facts.lots === 0) facts.isPositionTpsl = true;
  return { facts, hasTif: false, children: childrenOf(terms) };
}

function readTerms(
  { asset }: TradedMarket,
  terms: Fields,
  oid: number,
  user: Address,
): Omit<OrderFacts, "tif"> {
  const facts: Omit<OrderFacts, "tif"> = {
    oid,
    user,
    asset,
    isBuy: terms("s").oneOf(SIDES),
    px: terms("l").uint(),
    lots: terms("S").uint(),
    timestamp: terms("t").uint(),
  };
  if (terms("r").flag()) facts.reduceOnly = true;
  if (!terms("c").isAbsent) facts.cloid = terms("c").cloid();
  return facts;
}

function triggerOf(terms: Fields, px: number): Trigger {
  const { tpsl, isMarket } = terms("d").oneOf(TRIGGER_TYPES);
  const isAbove = firesAbove(tpsl, terms("s").oneOf(SIDES));
  return { px, isAbove, tpsl, isMarket, trail: null };
}

function childrenOf(terms: Fields): number[] {
  return [...terms("R").fields()("c").items()].map((oid) => oid.uint());
}
