import type { views } from "@hl-replica/engine";
import {
  type Address,
  type BookDiff,
  type Hex,
  InputError,
  type Millis,
  type OrderStatusEvent,
  type OrderView,
} from "@hl-replica/protocol";
import type { Books } from "@hl-replica/rpc";
import { MirrorBook } from "./mirror-book.ts";

interface Entry {
  readonly user: Address;
  order: OrderView;
  /** If not, it waits: for its trigger, for its parent, or for its diff. */
  isResting: boolean;
}

/**
 * The open orders that an official node's files imply. Diffs alone decide what rests, where and
 * with what size. Statuses supply an order's other terms, and the orders that wait.
 */
export class MirrorBooks implements Books {
  time: Millis = 0;
  readonly #books = new Map<string, MirrorBook>();
  readonly #byOid = new Map<number, Entry>();
  readonly #byUser = new Map<Address, Set<Entry>>();
  /** The order that the last status opened. */
  #justOpened: Entry | null = null;

  list(coin: string): MirrorBook {
    const known = this.#books.get(coin);
    if (known) return known;
    const book = new MirrorBook();
    this.#books.set(coin, book);
    // An outcome's coin is `#`, ten times its number, plus its side.
    if (/^#\d*[01]$/.test(coin))
      book.dual = this.list(coin.slice(0, -1) + (coin.endsWith("0") ? "1" : "0"));
    return book;
  }

  /** An order of the snapshot. Its children are open orders too, but are listed only within it. */
  load(user: Address, order: OrderView): void {
    const entry = this.#track(user, order);
    if (!order.isTrigger) this.#rest(entry);
    for (const child of order.children) if (!this.#byOid.has(child.oid)) this.#track(user, child);
    this.time = Math.max(this.time, order.timestamp);
  }

  addStatus({ user, status, order }: OrderStatusEvent): void {
    const entry = this.#byOid.get(order.oid);
    const terms = status === "triggered" ? fired(order) : order;
    if (status === "canceled" && order.children.length > 0) this.#handOnChildren(user, order);
    if (status !== "open" && status !== "triggered") {
      if (entry && !entry.isResting) this.#forget(entry);
      if (order.isTrigger) this.#disown(user, order.oid);
    } else if (entry?.isResting) {
      entry.order = { ...terms, limitPx: entry.order.limitPx, sz: entry.order.sz };
    } else if (terms.isTrigger || !/Ioc|Market/.test(terms.tif ?? "")) {
      this.#track(user, terms);
    }
    this.#justOpened = (status === "open" && this.#byOid.get(order.oid)) || null;
  }

  addDiff(diff: BookDiff): void {
    const { user, oid, raw_book_diff: change } = diff;
    let entry = this.#byOid.get(oid);
    if (change !== "remove" && "new" in change) {
      if (entry?.isResting) throw misfit(oid, "is added, but rests already");
      const terms = entry?.order ?? this.#withoutStatus(diff, change.new.sz);
      // A trigger can rest at another price than its status gave.
      const order = {
        ...(terms.isTrigger ? fired(terms) : terms),
        limitPx: diff.px,
        sz: change.new.sz,
      };
      entry = this.#track(user, order);
      this.#rest(entry);
      return;
    }

    if (!entry?.isResting) throw misfit(oid, "changes, but does not rest");
    if (change === "remove") {
      this.list(entry.order.coin).remove(entry.order);
      this.#forget(entry);
    } else if (Number(change.update.origSz) === Number(entry.order.sz)) {
      entry.order = { ...entry.order, sz: change.update.newSz };
      this.#rest(entry);
    } else {
      throw misfit(oid, `shrinks from ${change.update.origSz}, but has ${entry.order.sz}`);
    }
  }

  has(coin: string): boolean {
    return this.#books.has(coin);
  }

  l2Book(coin: string, aggregation: views.Aggregation | null, depth: number): views.L2Book | null {
    return this.#books.get(coin)?.view(coin, this.time, aggregation, depth) ?? null;
  }

  openOrders(user: Address, dex: string): OrderView[] | null {
    const isInDex = (coin: string): boolean =>
      coin.slice(0, Math.max(0, coin.indexOf(":"))) === dex;
    if (dex !== "" && ![...this.#books.keys()].some(isInDex)) return null;
    return this.#ordersOf(user).filter(({ coin }) => isInDex(coin));
  }

  openOrder(user: Address, id: number | Hex): OrderView | null {
    return this.#ordersOf(user).find(({ oid, cloid }) => oid === id || cloid === id) ?? null;
  }

  #ordersOf(user: Address): OrderView[] {
    return [...(this.#byUser.get(user) ?? [])]
      .filter(({ isResting, order }) => isResting || order.isTrigger)
      .map(({ order }) => order)
      .sort((a, b) => b.oid - a.oid);
  }

  #track(user: Address, order: OrderView): Entry {
    const entry = this.#byOid.get(order.oid) ?? { user, order, isResting: false };
    entry.order = order;
    this.list(order.coin);
    this.#byOid.set(order.oid, entry);
    this.#byUser.set(user, (this.#byUser.get(user) ?? new Set<Entry>()).add(entry));
    return entry;
  }

  #rest(entry: Entry): void {
    entry.isResting = true;
    this.list(entry.order.coin).put(entry.order);
  }

  #forget(entry: Entry): void {
    this.#byOid.delete(entry.order.oid);
    const own = this.#byUser.get(entry.user);
    if (own?.delete(entry) && own.size === 0) this.#byUser.delete(entry.user);
  }

  /**
   * A modify opens the new order without children, and then cancels the old one with them. If the
   * two statuses were not a modify, the children's own cancels follow and take them away again.
   */
  #handOnChildren(user: Address, old: OrderView): void {
    const heir = this.#justOpened;
    if (heir?.user !== user || heir.order.children.length > 0 || heir.order.isTrigger) return;
    if (heir.order.coin !== old.coin || heir.order.side !== old.side) return;
    const children = old.children.filter(({ oid }) => this.#byOid.has(oid));
    heir.order = { ...heir.order, children };
  }

  /** A parent has no new status when a child ends. */
  #disown(user: Address, child: number): void {
    for (const entry of this.#byUser.get(user) ?? []) {
      const children = entry.order.children.filter(({ oid }) => oid !== child);
      if (children.length < entry.order.children.length) entry.order = { ...entry.order, children };
    }
  }

  /** The protocol's own orders have no status, and a streamed status can come after its diff. */
  #withoutStatus({ coin, side, px, oid }: BookDiff, sz: string): OrderView {
    return {
      coin,
      side,
      limitPx: px,
      sz,
      oid,
      timestamp: this.time,
      triggerCondition: "N/A",
      isTrigger: false,
      triggerPx: "0.0",
      children: [],
      isPositionTpsl: false,
      reduceOnly: false,
      orderType: "Limit",
      origSz: sz,
      tif: null,
      cloid: null,
    };
  }
}

function fired(order: OrderView): OrderView {
  return {
    ...order,
    triggerCondition: "Triggered",
    isTrigger: false,
    triggerPx: "0.0",
    tif: "Gtc",
  };
}

function misfit(oid: number, what: string): InputError {
  const remedy =
    "The files have a hole, or the snapshot is not theirs. Start again from a new snapshot.";
  return new InputError("missingBlocks", `order ${oid} ${what}. ${remedy}`);
}
