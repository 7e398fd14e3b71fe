import type { Lots, Px } from "@hl-replica/protocol";
import { Book } from "./book.ts";
import type { Level } from "./book-side.ts";
import type { Order, Trader } from "./order.ts";

/**
 * One side of an outcome. A buy here at `p` is a sell of the other side at `one - p`, so each book
 * shows and trades the other's orders too. An order stays in the book that it was sent to.
 */
export class MergedBook<T extends Trader<T>> extends Book<T> {
  readonly #one: Px;
  #dual: MergedBook<T> = this;

  constructor(one: Px) {
    super();
    this.#one = one;
  }

  static pair<T extends Trader<T>>(one: Px): [MergedBook<T>, MergedBook<T>] {
    const yes = new MergedBook<T>(one);
    const no = new MergedBook<T>(one);
    yes.#dual = no;
    no.#dual = yes;
    return [yes, no];
  }

  override best(isBuy: boolean): Level<T> | undefined {
    const own = super.best(isBuy);
    const dual = (isBuy ? this.#dual.asks : this.#dual.bids).best;
    if (!dual) return own;
    const mirrored = this.#mirror(dual);
    if (!own) return mirrored;
    // At one price, sells go before buys.
    return (isBuy ? mirrored.px >= own.px : mirrored.px < own.px) ? mirrored : own;
  }

  override levels(isBuy: boolean): Iterable<Level<T>> {
    const dual = [...(isBuy ? this.#dual.asks : this.#dual.bids).levels()];
    const all = [...super.levels(isBuy), ...dual.map((level) => this.#mirror(level))];
    return all.sort((a, b) => (isBuy ? b.px - a.px : a.px - b.px));
  }

  override remove(order: Order<T>): void {
    if (this.withOid(order.oid) === order) super.remove(order);
    else this.#dual.remove(order);
  }

  override trade(maker: Order<T>, lots: Lots, px: Px): void {
    super.trade(maker, lots, px);
    this.#dual.lastTradePx = this.#one - px;
  }

  #mirror(level: Level<T>): Level<T> {
    return { ...level, px: this.#one - level.px };
  }
}
