import { createHash } from "node:crypto";
import {
  Book,
  type BookEvents,
  type Clearing,
  cancelOrder,
  Order,
  submitOrder,
  type Trader,
} from "@hl-replica/engine";
import { ZERO_ADDRESS } from "@hl-replica/protocol";
import { OrderBook, Side } from "nodejs-order-book";
import type { Benchmark, Contender } from "./benchmark.ts";
import { bookMix, type Operation } from "./book-mix.ts";

const TRADERS_PER_SIDE = 100;
const LISTING = { coin: "BTC", szDecimals: 5, pxDecimals: 1 };

interface BenchTrader extends Trader<BenchTrader> {}

interface Matcher {
  apply(operation: Operation): void;
  /** The lots traded, then each resting order in queue order. */
  work(): (string | number)[];
}

/** Matching alone, on a book of mainnet BTC's size: neither side checks margin or prints events. */
export function bookBenchmark(resting = 50_000, operations = 100_000): Benchmark {
  const { start, mix } = bookMix(resting, operations);
  const contender = (create: () => Matcher): Contender => ({
    prepare() {
      const matcher = create();
      for (const operation of start) matcher.apply(operation);
      return () => {
        for (const operation of mix) matcher.apply(operation);
        return () => createHash("sha256").update(matcher.work().join()).digest("hex");
      };
    },
  });
  return {
    unit: "operations/s",
    operations,
    target: 5,
    ours: contender(engineMatcher),
    baseline: contender(libraryMatcher),
  };
}

function engineMatcher(): Matcher {
  let traded = 0;
  const book = new Book<BenchTrader>();
  const clearing: Clearing<BenchTrader> = {
    screen: () => null,
    admit: () => null,
    tradableLots: (_order, _px, lots) => lots,
    shortfall: () => "marginCanceled",
    passes: () => null,
    settle(_taker, _maker, lots) {
      traded += lots;
    },
  };
  const events: BookEvents<BenchTrader> = { status() {}, added() {}, resized() {}, removed() {} };
  const venue = { book, clearing, events };
  // The library has no self-trade prevention here, so no trader is on both sides.
  const traders = Array.from({ length: 2 * TRADERS_PER_SIDE }, (): BenchTrader => {
    return { user: ZERO_ADDRESS, orders: null };
  });

  return {
    apply({ kind, id, isBuy, px, lots }) {
      if (kind === "cancel" || kind === "move") {
        const order = book.withOid(id);
        if (!order) return;
        cancelOrder(venue, order, "canceled");
        if (kind === "cancel") return;
      }
      const trader = traders[(id % TRADERS_PER_SIDE) + (isBuy ? TRADERS_PER_SIDE : 0)];
      const tif = "Gtc";
      const terms = {
        isBuy,
        px,
        lots,
        tif,
        reduceOnly: false,
        cloid: null,
        builder: null,
      } as const;
      if (trader) submitOrder(venue, new Order(LISTING, trader, id, 0, terms));
    },
    work() {
      const orders: string[] = [];
      for (const { first } of [...book.bids.levels(), ...book.asks.levels()]) {
        for (let order: Order<BenchTrader> | null = first; order; order = order.behind) {
          orders.push(`${order.oid} ${order.px} ${order.lots}`);
        }
      }
      return [traded, ...orders];
    },
  };
}

function libraryMatcher(): Matcher {
  let traded = 0;
  const book = new OrderBook();
  return {
    apply({ kind, id: number, isBuy, px: price, lots: size }) {
      const id = String(number);
      const side = isBuy ? Side.BUY : Side.SELL;
      if (kind === "cancel") {
        book.cancel(id);
        return;
      }
      const { err, quantityLeft } =
        kind === "move" ? book.modify(id, { size, price }) : book.limit({ id, side, size, price });
      if (!err) traded += size - quantityLeft;
    },
    work() {
      const { bids, asks } = book.snapshot();
      bids.sort((a, b) => b.price - a.price);
      asks.sort((a, b) => a.price - b.price);
      const orders = [...bids, ...asks].flatMap((level) => level.orders);
      return [traded, ...orders.map(({ id, price, size }) => `${id} ${price} ${size}`)];
    },
  };
}
