import { createHash } from "node:crypto";
import {
  Book,
  type BookEvents,
  type Clearing,
  cancelOrder,
  Order,
  type OrderTerms,
  submitOrder,
  type Trader,
  type Venue,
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
export function bookBenchmark(resting = 50_000, operations = 300_000): Benchmark {
  const { start, mix } = bookMix(resting, operations);
  const contender = (create: () => Matcher): Contender => ({
    prepare() {
      const matcher = create();
      run(matcher, start);
      return () => {
        run(matcher, mix);
        return () => createHash("sha256").update(matcher.work().join()).digest("hex");
      };
    },
  });
  return {
    unit: "operations/s",
    operations,
    target: 5,
    ours: contender(() => new EngineMatcher()),
    baseline: contender(() => new LibraryMatcher()),
  };
}

// Classes, not closures: fresh functions in each round would throw away the optimized code.

const NO_EVENTS: BookEvents<BenchTrader> = { status() {}, added() {}, resized() {}, removed() {} };

class EngineMatcher implements Matcher, Venue<BenchTrader>, Clearing<BenchTrader> {
  readonly book = new Book<BenchTrader>();
  readonly unfunded = "perpMarginRejected";
  readonly clearing = this;
  readonly events = NO_EVENTS;
  /** The library has no self-trade prevention here, so no trader is on both sides. */
  readonly #traders = Array.from({ length: 2 * TRADERS_PER_SIDE }, (): BenchTrader => {
    return { user: ZERO_ADDRESS, orders: null };
  });
  #traded = 0;

  apply({ kind, id, isBuy, px, lots }: Operation): void {
    if (kind === "cancel" || kind === "move") {
      const order = this.book.withOid(id);
      if (!order) return;
      cancelOrder(this, order, "canceled");
      if (kind === "cancel") return;
    }
    const trader = this.#traders[(id % TRADERS_PER_SIDE) + (isBuy ? TRADERS_PER_SIDE : 0)];
    const terms: OrderTerms = {
      isBuy,
      px,
      lots,
      tif: "Gtc",
      reduceOnly: false,
      cloid: null,
      builder: null,
    };
    if (trader) submitOrder(this, new Order(LISTING, trader, id, 0, terms));
  }

  work(): (string | number)[] {
    const orders: string[] = [];
    for (const { first } of [...this.book.bids.levels(), ...this.book.asks.levels()]) {
      for (let order: Order<BenchTrader> | null = first; order; order = order.behind) {
        orders.push(`${order.oid} ${order.px} ${order.lots}`);
      }
    }
    return [this.#traded, ...orders];
  }

  screen(): null {
    return null;
  }

  admit(): null {
    return null;
  }

  areRelated(): boolean {
    return false;
  }

  passes(): null {
    return null;
  }

  tradableLots(_order: unknown, _px: number, lots: number): number {
    return lots;
  }

  shortfall(): "marginCanceled" {
    return "marginCanceled";
  }

  settle(_taker: unknown, _maker: unknown, lots: number): void {
    this.#traded += lots;
  }
}

class LibraryMatcher implements Matcher {
  readonly #book = new OrderBook();
  #traded = 0;

  apply({ kind, textId: id, isBuy, px: price, lots: size }: Operation): void {
    if (kind === "cancel") {
      this.#book.cancel(id);
      return;
    }
    const { err, quantityLeft } =
      kind === "move"
        ? this.#book.modify(id, { size, price })
        : this.#book.limit({ id, side: isBuy ? Side.BUY : Side.SELL, size, price });
    if (!err) this.#traded += size - quantityLeft;
  }

  work(): (string | number)[] {
    const { bids, asks } = this.#book.snapshot();
    bids.sort((a, b) => b.price - a.price);
    asks.sort((a, b) => a.price - b.price);
    const orders = [...bids, ...asks].flatMap((level) => level.orders);
    return [this.#traded, ...orders.map(({ id, price, size }) => `${id} ${price} ${size}`)];
  }
}

function run(matcher: Matcher, operations: readonly Operation[]): void {
  for (const operation of operations) matcher.apply(operation);
}
