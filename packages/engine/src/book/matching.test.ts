import fc from "fast-check";
import { expect, test } from "vitest";
import { Book } from "./book.ts";
import { cancelOrder, submitOrder } from "./matching.ts";
import { Order } from "./order.ts";

/** The slow, obvious book: one list in order of arrival, searched for every decision. */
class NaiveBook {
  orders = [];
  trades = [];

  queue(isBuy) {
    const side = this.orders.filter((order) => order.isBuy === isBuy);
    return side.sort((a, b) => (isBuy ? b.px - a.px : a.px - b.px));
  }

  submit(taker) {
    const crossed = () =>
      this.queue(!taker.isBuy).find(({ px }) => (taker.isBuy ? px <= taker.px : px >= taker.px));
    if (taker.tif === "Alo" && crossed()) return "badAloPxRejected";
    const size = taker.lots;
    for (let maker = crossed(); maker && taker.lots > 0; maker = crossed()) {
      const lots = maker.user === taker.user ? 0 : Math.min(maker.lots, taker.lots);
      if (lots > 0) this.trades.push([taker.oid, maker.oid, lots]);
      maker.lots -= lots;
      taker.lots -= lots;
      if (lots === 0 || maker.lots === 0) this.cancel(maker.oid);
    }
    if (taker.tif === "Ioc") return taker.lots === size ? "iocCancelRejected" : null;
    if (taker.lots > 0) this.orders.push(taker);
    return null;
  }

  cancel(oid) {
    this.orders = this.orders.filter((order) => order.oid !== oid);
  }
}

function queueOf(side) {
  const orders = [];
  for (const level of side.levels())
    for (let order = level.first; order; order = order.behind) orders.push(order);
  return orders;
}

const brief = (orders) => orders.map(({ oid, px, lots }) => [oid, px, lots]);
const sum = (orders, of) => orders.reduce((total, order) => total + of(order), 0);
const CLOIDS = ["0x01", "0x02"];

const place = fc.record({
  user: fc.nat(3),
  isBuy: fc.boolean(),
  px: fc.integer({ min: 95, max: 105 }),
  lots: fc.integer({ min: 1, max: 9 }),
  tif: fc.constantFrom("Gtc", "Gtc", "Alo", "Alo", "Ioc"),
  cloid: fc.constantFrom(null, ...CLOIDS),
});

test("levels that have emptied leave no trace, before and after they are swept", () => {
  const book = new Book();
  const trader = { orders: null };
  const rest = (px) => {
    const order = new Order(null, trader, px, 0, { isBuy: true, px, lots: 1, cloid: null });
    book.add(order);
    return order;
  };
  const orders = Array.from({ length: 1000 }, (_, px) => rest(px + 1));
  for (const order of orders) if (order.px % 100 !== 50) book.remove(order);
  for (const px of [2, 949, 999]) rest(px);
  expect(queueOf(book.bids).map(({ px }) => px)).toEqual([
    999, 950, 949, 850, 750, 650, 550, 450, 350, 250, 150, 50, 2,
  ]);
  expect([book.bids.levelAt(948), book.bids.levelAt(949).first.oid]).toEqual([undefined, 949]);
});

test("the book agrees with a naive list on random orders and cancels", () => {
  const seen = new Set();
  fc.assert(
    fc.property(
      fc.array(fc.oneof({ arbitrary: place, weight: 3 }, fc.nat()), {
        maxLength: 150,
        size: "max",
      }),
      (steps) => {
        const naive = new NaiveBook();
        const book = new Book();
        const traders = [0, 1, 2, 3].map((user) => ({ user, orders: null }));
        const trades = [];
        const clearing = {
          screen: () => null,
          admit: () => null,
          passes: () => null,
          areRelated: () => false,
          tradableLots: (_order, _px, lots) => lots,
          settle: (taker, maker, lots) => trades.push([taker.oid, maker.oid, lots]),
        };
        const events = {
          status: (_order, status) => seen.add(status),
          added() {},
          resized() {},
          removed() {},
        };

        for (const [at, step] of steps.entries()) {
          // Past 2^32, as mainnet's are, and many to a bucket of the oid table.
          const oid = 412_036_451_200 + 16 * at;
          if (typeof step === "object") {
            const verdict = submitOrder(
              { book, clearing, events },
              new Order(null, traders[step.user], oid, 0, step),
            );
            expect(verdict).toBe(naive.submit({ ...step, oid }));
          } else if (naive.orders.length > 0) {
            const target = naive.orders[step % naive.orders.length].oid;
            cancelOrder({ book, events }, book.withOid(target), "canceled");
            naive.cancel(target);
          }
        }

        expect(trades).toEqual(naive.trades);
        expect(brief(queueOf(book.bids))).toEqual(brief(naive.queue(true)));
        expect(brief(queueOf(book.asks))).toEqual(brief(naive.queue(false)));
        expect(book.orderCount).toBe(naive.orders.length);
        for (const { user, orders } of traders) {
          const own = naive.orders.filter((order) => order.user === user);
          expect(brief(orders?.list() ?? [])).toEqual(brief(own));
          expect(orders?.bidNtl ?? 0).toBe(
            sum(own, (order) => (order.isBuy ? order.px * order.lots : 0)),
          );
          expect(orders?.askLots ?? 0).toBe(sum(own, (order) => (order.isBuy ? 0 : order.lots)));
          for (const cloid of CLOIDS) {
            expect(orders?.withCloid(cloid)?.oid).toBe(
              own.findLast((order) => order.cloid === cloid)?.oid,
            );
          }
        }
      },
    ),
    { seed: 2, numRuns: 400 },
  );
  expect([...seen].sort()).toEqual([
    "badAloPxRejected",
    "canceled",
    "filled",
    "iocCancelRejected",
    "open",
    "selfTradeCanceled",
  ]);
});
