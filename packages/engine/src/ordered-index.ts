import { OrderedSet } from "js-sdsl";

/** An item's place in an index, which is also the handle that removes it. */
export interface Slot<Item> {
  readonly key: number;
  readonly item: Item;
  readonly serial: number;
  readonly index: OrderedIndex<Item>;
}

/** Items that fall due as a number rises: a time, or a price. Equal keys keep their order. */
export class OrderedIndex<Item> {
  readonly #slots = new OrderedSet<Slot<Item>>([], (a, b) => a.key - b.key || a.serial - b.serial);
  #serial = 0;

  get size(): number {
    return this.#slots.size();
  }

  get firstKey(): number {
    return this.#slots.front()?.key ?? Number.POSITIVE_INFINITY;
  }

  /** In the order in which they fall due. Adding them in this order gives an equal index. */
  slots(): Iterable<Slot<Item>> {
    return this.#slots;
  }

  add(key: number, item: Item): Slot<Item> {
    const slot = { key, item, serial: this.#serial++, index: this };
    this.#slots.insert(slot);
    return slot;
  }

  /** Does nothing if the slot has already been taken. */
  remove(slot: Slot<Item>): void {
    this.#slots.eraseElementByKey(slot);
  }

  /** Removes and returns every item whose key is at most `limit`. */
  takeUpTo(limit: number): Item[] {
    const items: Item[] = [];
    for (let slot = this.#slots.front(); slot && slot.key <= limit; slot = this.#slots.front()) {
      this.remove(slot);
      items.push(slot.item);
    }
    return items;
  }
}

export function removeSlot<Item>(slot: Slot<Item> | null): void {
  slot?.index.remove(slot);
}

/** Items that wait for a price to reach a level, from below or from above. */
export class PriceWatch<Item> {
  readonly #rising = new OrderedIndex<Item>();
  readonly #falling = new OrderedIndex<Item>();

  *levels(): Generator<{ px: number; isAbove: boolean; item: Item }> {
    for (const { key, item } of this.#rising.slots()) yield { px: key, isAbove: true, item };
    for (const { key, item } of this.#falling.slots()) yield { px: -key, isAbove: false, item };
  }

  add(px: number, isAbove: boolean, item: Item): Slot<Item> {
    return isAbove ? this.#rising.add(px, item) : this.#falling.add(-px, item);
  }

  /** Removes and returns every item whose level `px` equals or has passed. */
  takeReached(px: number): Item[] {
    return [...this.#rising.takeUpTo(px), ...this.#falling.takeUpTo(-px)];
  }
}
