// Makes the traders' orders, cancels and modifies. They must be asked for in execution order.
import {
  type Action,
  formatExact,
  type Hex,
  type ModifyWire,
  type OrderWire,
  padded,
} from "@hl-replica/protocol";
import type { Random } from "../random.ts";
import { lotsWorth, pxText, type Trader, theCast } from "./cast.ts";
import { Ledger, type Quote, QuoteBook } from "./ledger.ts";
import {
  MAX_CANCELS,
  PROBE_BATCH,
  type Profile,
  pick,
  QUOTES_PER_TRADER,
  Weighted,
} from "./shape.ts";

/** How far the fair price wanders from the anchor, and how far behind it a quote can be. */
const DRIFT_TICKS = 100;
const QUOTE_TICKS = 150;
/** Past this, a trader only reduces. */
const POSITION_USD = 200_000;
/** The targets of a cancel that comes too late. */
const NO_OID = 0;
const NO_CLOID = padded(0, 16);

export interface Move {
  readonly trader: Trader;
  readonly action: Action;
}

export class OrderFlow {
  readonly ledger = new Ledger();
  readonly books = theCast().perps.map((perp) => new QuoteBook(perp));
  readonly #random: Random;
  readonly #profile: Profile;
  // A market's share falls with its rank, and for probes with the square: BTC has three in five.
  readonly #busyBooks = this.#byRank((rank) => 1000 / rank);
  readonly #probedBooks = this.#byRank((rank) => 20_000 / (rank * rank));

  constructor(random: Random, profile: Profile) {
    this.#random = random;
    this.#profile = profile;
  }

  /** Each trader's first quotes, in the markets that it makes. */
  open(): Move[] {
    const orders = new Map<Trader, QuoteBook[]>(theCast().traders.map((trader) => [trader, []]));
    for (let count = 0; count < orders.size * QUOTES_PER_TRADER; count++) {
      const { book, trader } = this.maker();
      const books = orders.get(trader);
      if (books && books.length < QUOTES_PER_TRADER) books.push(book);
    }
    return [...orders]
      .filter(([, books]) => books.length > 0)
      .map(([trader, books]) =>
        ordering(
          trader,
          books.map((book) => this.#rest(book, trader, this.#side(book, trader))),
        ),
      );
  }

  maker(books = this.#busyBooks): { book: QuoteBook; trader: Trader } {
    const book = books.draw(this.#random);
    return { book, trader: pick(this.#random, book.perp.makers) };
  }

  movePrices(): void {
    for (const book of this.books) {
      const next = book.fairPx + this.#random(-3, 3);
      if (Math.abs(next - book.perp.anchor) <= DRIFT_TICKS) book.fairPx = next;
    }
  }

  quote(): Move {
    const { book, trader } = this.maker();
    const length = this.#profile.quoteBatch.draw(this.#random);
    const rest = (): OrderWire => this.#rest(book, trader, this.#side(book, trader));
    return ordering(trader, Array.from({ length }, rest));
  }

  /** A ladder of post-only orders through the other side. */
  probe(): Move {
    const { book, trader } = this.maker(this.#probedBooks);
    const isBuy = this.#random(0, 1) === 0;
    const best = book.best(!isBuy);
    if (!best) return ordering(trader, [this.#rest(book, trader, !isBuy)]);
    const reduces = book.position(trader) * signOf(isBuy) < 0 && this.#random(0, 2) === 0;
    const lots = this.#lots(book);
    const length = PROBE_BATCH.draw(this.#random);
    const orders = Array.from({ length }, (_, step) => {
      const order = this.#order(book, trader, isBuy, best.ticks + signOf(isBuy) * step, lots);
      return wire(order, "Alo", reduces);
    });
    return ordering(trader, orders);
  }

  take(): Move {
    const { book, trader } = this.maker();
    const isBuy = this.#side(book, trader);
    const ticks = this.#touch(book, isBuy) + signOf(isBuy) * this.#random(0, 3);
    const order = this.#order(book, trader, isBuy, ticks, this.#lots(book));
    // What is left of an order that rests must not be ahead of the fair price.
    const mayRest = (book.fairPx - ticks) * signOf(isBuy) >= -3 && this.#random(0, 2) === 0;
    const move = ordering(trader, [wire(order, mayRest ? "Gtc" : "Ioc")]);
    this.ledger.match(order);
    if (mayRest && order.lots > 0) this.ledger.rest(order);
    return move;
  }

  miss(): Move {
    const { book, trader } = this.maker();
    const isBuy = this.#side(book, trader);
    const ticks = this.#touch(book, isBuy) - signOf(isBuy);
    return ordering(trader, [
      wire(this.#order(book, trader, isBuy, ticks, this.#lots(book)), "Ioc"),
    ]);
  }

  overreach(): Move {
    const { book } = this.maker(this.#probedBooks);
    const trader = pick(this.#random, theCast().unfunded);
    const isBuy = this.#random(0, 1) === 0;
    const order = this.#order(book, trader, isBuy, this.#touch(book, isBuy), this.#lots(book));
    return ordering(trader, [wire(order, "Ioc")]);
  }

  cancel(): Move {
    const { book, trader } = this.maker();
    const cancels = this.#withdraw(trader).map(({ book, oid }) => ({ a: book.perp.asset, o: oid }));
    if (cancels.length === 0) cancels.push({ a: book.perp.asset, o: NO_OID });
    return { trader, action: { type: "cancel", cancels } };
  }

  cancelByCloid(): Move {
    const { book, trader } = this.maker();
    if (!trader.usesCloids) return this.cancelByCloid();
    const cancels = this.#withdraw(trader).map(({ book, cloid = NO_CLOID }) => ({
      asset: book.perp.asset,
      cloid,
    }));
    if (cancels.length === 0) cancels.push({ asset: book.perp.asset, cloid: NO_CLOID });
    return { trader, action: { type: "cancelByCloid", cancels } };
  }

  modify(): Move {
    const trader = this.#quoter();
    return { trader, action: { type: "modify", ...this.#replace(trader) } };
  }

  batchModify(): Move {
    const trader = this.#quoter();
    const length = this.#profile.quoteBatch.draw(this.#random);
    const modifies = Array.from({ length }, () => this.#replace(trader));
    return { trader, action: { type: "batchModify", modifies } };
  }

  #quoter(): Trader {
    const { trader } = this.maker();
    return this.ledger.quotesOf(trader).length > 0 ? trader : this.#quoter();
  }

  #replace(trader: Trader): ModifyWire {
    const old = pick(this.#random, this.ledger.quotesOf(trader));
    this.ledger.remove(old);
    return { oid: old.cloid ?? old.oid, order: this.#rest(old.book, trader, old.isBuy) };
  }

  /** All that the trader has too many, or else one; or none, if it has few. This keeps the books flat. */
  #withdraw(trader: Trader): Quote[] {
    const quotes = this.ledger.quotesOf(trader);
    if (quotes.length < QUOTES_PER_TRADER / 2) return [];
    const usual = Math.min(MAX_CANCELS, Math.max(1, quotes.length - QUOTES_PER_TRADER));
    // A trader without cloids cancels less often, and would fall ever further behind.
    const length = Math.max(usual, quotes.length - 4 * QUOTES_PER_TRADER);
    return Array.from({ length }, () => {
      const quote = pick(this.#random, quotes);
      this.ledger.remove(quote);
      return quote;
    });
  }

  #rest(book: QuoteBook, trader: Trader, isBuy: boolean): OrderWire {
    const sign = signOf(isBuy);
    // This leaves four or five orders to a level in BTC, as near the best prices of mainnet's book.
    const depth = Math.ceil(QUOTE_TICKS / Math.sqrt(book.perp.asset + 1));
    const wanted = book.fairPx - sign * this.#random(1, depth);
    const ticks = (book.crossed(isBuy, wanted)?.ticks ?? wanted + sign) - sign;
    const quote = this.#order(book, trader, isBuy, ticks, this.#lots(book));
    this.ledger.rest(quote);
    return wire(quote, "Alo");
  }

  #order(book: QuoteBook, trader: Trader, isBuy: boolean, ticks: number, lots: number): Quote {
    const oid = this.ledger.nextOid++;
    return { trader, book, isBuy, ticks, lots, oid, cloid: this.#cloid(trader, oid) };
  }

  #cloid({ usesCloids, user }: Trader, oid: number): Hex | undefined {
    return usesCloids ? `0x${user.slice(2, 20)}${oid.toString(16).padStart(14, "0")}` : undefined;
  }

  /** The price at which an order would trade first. */
  #touch(book: QuoteBook, isBuy: boolean): number {
    return book.best(!isBuy)?.ticks ?? book.fairPx;
  }

  #side(book: QuoteBook, trader: Trader): boolean {
    const position = book.position(trader);
    const isLarge = Math.abs(position) > lotsWorth(book.perp, POSITION_USD);
    return isLarge ? position < 0 : this.#random(0, 1) === 0;
  }

  /** Worth $20 to $80,000. */
  #lots({ perp }: QuoteBook): number {
    return lotsWorth(perp, this.#random(20, 200) * pick(this.#random, [1, 10, 100, 400]));
  }

  #byRank(weight: (rank: number) => number): Weighted<QuoteBook> {
    return new Weighted(this.books.map((book, at) => [book, Math.round(weight(at + 1))]));
  }
}

function signOf(isBuy: boolean): number {
  return isBuy ? 1 : -1;
}

function ordering(trader: Trader, orders: OrderWire[]): Move {
  return { trader, action: { type: "order", orders, grouping: "na" } };
}

function wire(order: Quote, tif: "Alo" | "Ioc" | "Gtc", reduceOnly = false): OrderWire {
  const { perp } = order.book;
  const terms: OrderWire = {
    a: perp.asset,
    b: order.isBuy,
    p: pxText(perp, order.ticks),
    s: formatExact(order.lots, perp.szDecimals),
    r: reduceOnly,
    t: { limit: { tif } },
  };
  if (order.cloid) terms.c = order.cloid;
  return terms;
}
