import type { Px } from "@hl-replica/protocol";
import { invariant } from "../invariant.ts";
import { settleShape } from "../layout/settle-shape.ts";
import { blankOrder, type Order, type Trader } from "./order.ts";

/** The queue of orders at one price. Outside this file a level always holds an order. */
export interface Level<T extends Trader<T>> {
  readonly px: Px;
  first: Order<T>;
  last: Order<T>;
  isEmpty: boolean;
}

/** So few empty levels are never worth a sweep. */
const SPARE_LEVELS = 256;
/** A prime, because prices are multiples of a tick. */
const RECENT_SLOTS = 509;

/**
 * One side's levels in an array, worst price first, so that traffic near the best price moves few
 * elements. Quotes come back to the same prices, so a level that empties keeps its place until the
 * empty ones outnumber the rest.
 */
export class BookSide<T extends Trader<T>> {
  /** The last one is never empty. */
  #levels: Level<T>[] = [];
  /** Levels met lately, by a hash of the price, which spares most orders the search. */
  readonly #recent = new Array<Level<T> | null>(RECENT_SLOTS).fill(null);
  #emptyCount = 0;
  /** 1 for bids and -1 for asks, so that a better price always has a larger product. */
  readonly #sign: number;

  constructor(isBuy: boolean) {
    this.#sign = isBuy ? 1 : -1;
  }

  get best(): Level<T> | undefined {
    const { length } = this.#levels;
    return length > 0 ? this.#levels[length - 1] : undefined;
  }

  /** The levels, best first. */
  *levels(): Generator<Level<T>> {
    for (let at = this.#levels.length - 1; at >= 0; at--) {
      const level = this.#levels[at];
      if (level && !level.isEmpty) yield level;
    }
  }

  levelAt(px: Px): Level<T> | undefined {
    const level = this.#levels[this.#search(px)];
    return level?.px === px && !level.isEmpty ? level : undefined;
  }

  enqueue(order: Order<T>): void {
    const recent = this.#recent[slotOf(order.px)];
    const level = recent?.px === order.px ? recent : this.#findOrInsert(order);
    if (level.isEmpty) {
      level.isEmpty = false;
      level.first = order;
      this.#emptyCount--;
    } else {
      order.ahead = level.last;
      level.last.behind = order;
    }
    level.last = order;
    order.level = level;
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

    level.isEmpty = true;
    this.#emptyCount++;
    this.#dropEmptyLevels();
  }

  /** A new level starts out empty. */
  #findOrInsert(order: Order<T>): Level<T> {
    const at = this.#search(order.px);
    let level = at < this.#levels.length ? this.#levels[at] : undefined;
    if (level?.px !== order.px) {
      level = emptyLevelFor(order);
      this.#emptyCount++;
      if (at === this.#levels.length) this.#levels.push(level);
      else this.#levels.splice(at, 0, level);
    }
    this.#recent[slotOf(order.px)] = level;
    return level;
  }

  /** The place of the worst level that is at least as good as `px`. It looks near the best first. */
  #search(px: Px): number {
    const rank = px * this.#sign;
    let high = this.#levels.length;
    let low = high;
    for (let step = 8; low > 0 && this.#rankAt(low - 1) >= rank; step *= 4) {
      high = low;
      low = Math.max(0, low - step);
    }
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#rankAt(middle) < rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #rankAt(at: number): number {
    return (this.#levels[at]?.px ?? 0) * this.#sign;
  }

  #dropEmptyLevels(): void {
    for (let best = this.best; best?.isEmpty; best = this.best) {
      this.#levels.pop();
      this.#recent[slotOf(best.px)] = null;
      this.#emptyCount--;
    }
    if (this.#emptyCount <= SPARE_LEVELS || 2 * this.#emptyCount <= this.#levels.length) return;
    this.#recent.fill(null);
    this.#levels = this.#levels.filter(({ isEmpty }) => !isEmpty);
    this.#emptyCount = 0;
  }
}

function emptyLevelFor<T extends Trader<T>>(order: Order<T>): Level<T> {
  return { px: order.px, first: order, last: order, isEmpty: true };
}

settleShape(emptyLevelFor(blankOrder()));
settleShape(blankOrder());

/** Near prices get near slots, so that a market's quotes keep to few cache lines. */
function slotOf(px: Px): number {
  return (px & 0x7fff_ffff) % RECENT_SLOTS;
}
