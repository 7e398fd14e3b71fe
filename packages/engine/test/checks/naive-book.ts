import assert from "node:assert";
import { roundUnits } from "@hl-replica/protocol";
import { orderView } from "../../src/book/order-view.ts";

/** The book as one list, kept from the diffs alone. */
export class NaiveBook {
  orders = [];

  /** It starts from the orders that rest already. */
  constructor(markets) {
    for (const { book } of markets) {
      for (const order of book.orders().sort((a, b) => a.oid - b.oid)) {
        const { oid, coin, side, limitPx: px, sz } = orderView(order, order.lots);
        this.orders.push({ oid, coin, side, px, sz });
      }
    }
  }

  queue(coin, side) {
    const orders = this.orders.filter((order) => order.coin === coin && order.side === side);
    return orders.sort((a, b) => (side === "B" ? b.px - a.px : a.px - b.px));
  }

  apply({ bookDiffs, fills }) {
    const made = fills
      .map(([, fill]) => fill)
      .filter(({ crossed, dir }) => !crossed && /^(Open|Close|Long|Short|Buy|Sell)/.test(dir));
    for (const [place, { oid, coin, side, px, raw_book_diff: change }] of bookDiffs.entries()) {
      const at = this.orders.findIndex(
        (order) => order.oid === (change.new ? change.new.insertBefore : oid),
      );
      if (change === "remove") this.orders.splice(at, 1);
      else if (change.new)
        this.orders.splice(at < 0 ? this.orders.length : at, 0, {
          oid,
          coin,
          side,
          px,
          sz: change.new.sz,
        });
      else this.orders[at].sz = change.update.newSz;

      if (
        !change.update ||
        made[0]?.oid !== oid ||
        Math.abs(change.update.origSz - change.update.newSz - made[0].sz) > 1e-7
      )
        continue;
      made.shift();
      const queue = this.queue(coin, side);
      const ahead = queue.slice(0, queue.indexOf(this.orders[at]));
      const isGone = (order) =>
        bookDiffs
          .slice(place)
          .some((diff) => diff.oid === order.oid && diff.raw_book_diff === "remove");
      assert(ahead.every(isGone), `oid ${oid} traded out of turn`);
    }
    assert.deepStrictEqual(made, [], "every maker's fill has its diff");
  }

  check(markets) {
    for (const { coin, book, szDecimals } of markets) {
      assert(!(book.best(true)?.px >= book.best(false)?.px), "no book is crossed");
      for (const [side, levels] of [
        ["B", book.bids],
        ["A", book.asks],
      ]) {
        const fast = [];
        for (const { first } of levels.levels())
          for (let order = first; order; order = order.behind)
            fast.push(`${order.oid} ${order.lots}`);
        assert.equal(
          fast.join(),
          this.queue(coin, side)
            .map(({ oid, sz }) => `${oid} ${roundUnits(sz, szDecimals)}`)
            .join(),
        );
      }
    }
  }
}
