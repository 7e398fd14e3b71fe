import type { Px } from "@hl-replica/protocol";
import { invariant } from "../invariant.ts";
import type { Order, Trader } from "./order.ts";

/** The queue of orders at one price. It exists only while it holds an order. */
export interface Level<T extends Trader<T>> {
  readonly px: Px;
  first: Order<T>;
  last: Order<T>;
}

/**
 * One side's levels in an array, worst price first. Nearly all traffic is close to the best
 * price, where an insertion moves only a few elements; that beats a tree at mainnet's depth.
 */
export class BookSide<T extends Trader<T>> {
  readonly #levels: Level<T>[] = [];
  /** 1 for bids and -1 for asks, so that a better price always has a larger product. */
  readonly #sign: number;

  constructor(isBuy: boolean) {
    this.#sign = isBuy ? 1 : -1;
  }

  get best(): Level<T> | undefined {
    return this.#levels.at(-1);
  }

  /** The levels, best first. */
  *levels(): Generator<Level<T>> {
    for (let at = this.#levels.length - 1; at >= 0; at--) {
      const level = this.#levels[at];
      if (level) yield level;
    }
  }

  levelAt(px: Px): Level<T> | undefined {
    const level = this.#levels[this.#search(px)];
    return level?.px === px ? level : undefined;
  }

  enqueue(order: Order<T>): void {
    const at = this.#search(order.px);
    const level = this.#levels[at];
    if (level?.px === order.px) {
      order.level = level;
      order.ahead = level.last;
      level.last.behind = order;
      level.last = order;
      return;
    }
    order.level = { px: order.px, first: order, last: order };
    if (level) this.#levels.splice(at, 0, order.level);
    else this.#levels.push(order.level);
  }

  /** Puts an order into the level of `passed`, just ahead of it. */
  enqueueBefore(order: Order<T>, passed: Order<T>): void {
    const { level, ahead } = passed;
    invariant(level?.px === order.px, "an order passes only orders at its own price");
    order.level = level;
    order.ahead = ahead;
    order.behind = passed;
    passed.ahead = order;
    if (ahead) ahead.behind = order;
    else level.first = order;
  }

  dequeue(order: Order<T>): void {
    const { level, ahead, behind } = order;
    invariant(level, "only a resting order leaves the book");
    order.level = null;
    order.ahead = null;
    order.behind = null;

    if (ahead) ahead.behind = behind;
    else if (behind) level.first = behind;
    if (behind) behind.ahead = ahead;
    else if (ahead) level.last = ahead;
    if (ahead || behind) return;

    if (level === this.best) this.#levels.pop();
    else this.#levels.splice(this.#search(level.px), 1);
  }

  /** The place of the worst level that is at least as good as `px`. */
  #search(px: Px): number {
    const rank = px * this.#sign;
    let low = 0;
    let high = this.#levels.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#levels[middle]?.px ?? 0) * this.#sign < rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
