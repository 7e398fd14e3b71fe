// What the traders know of the exchange: their quotes, their positions and the next oid. It shares
// no code with the engine, so blocks do not depend on it and the engine can be checked against it.
import type { Hex, Lots } from "@hl-replica/protocol";
import type { Perp, Trader } from "./cast.ts";

export interface Quote {
  readonly trader: Trader;
  readonly book: QuoteBook;
  readonly isBuy: boolean;
  readonly ticks: number;
  readonly cloid: Hex | undefined;
  readonly oid: number;
  lots: Lots;
}

export class QuoteBook {
  readonly perp: Perp;
  /** In ticks. */
  fairPx: number;
  readonly positions = new Map<Trader, Lots>();
  // The first to trade is last.
  readonly bids: Quote[] = [];
  readonly asks: Quote[] = [];

  constructor(perp: Perp) {
    this.perp = perp;
    this.fairPx = perp.anchor;
  }

  side(isBuy: boolean): Quote[] {
    return isBuy ? this.bids : this.asks;
  }

  best(isBuy: boolean): Quote | undefined {
    return this.side(isBuy).at(-1);
  }

  /** The quote that an order would trade with first. */
  crossed(isBuy: boolean, ticks: number): Quote | undefined {
    const best = this.best(!isBuy);
    return best && (isBuy ? ticks >= best.ticks : ticks <= best.ticks) ? best : undefined;
  }

  position(trader: Trader): Lots {
    return this.positions.get(trader) ?? 0;
  }
}

export class Ledger {
  nextOid = 1;
  readonly #quotes = new Map<Trader, Quote[]>();

  /** Oldest first. */
  quotesOf(trader: Trader): Quote[] {
    const quotes = this.#quotes.get(trader) ?? [];
    if (quotes.length === 0) this.#quotes.set(trader, quotes);
    return quotes;
  }

  rest(quote: Quote): void {
    const { book, isBuy, ticks } = quote;
    const side = book.side(isBuy);
    const worse = side.findLastIndex((other) =>
      isBuy ? other.ticks < ticks : other.ticks > ticks,
    );
    side.splice(worse + 1, 0, quote);
    this.quotesOf(quote.trader).push(quote);
  }

  remove(quote: Quote): void {
    for (const list of [quote.book.side(quote.isBuy), this.quotesOf(quote.trader)]) {
      list.splice(list.lastIndexOf(quote), 1);
    }
  }

  /** Leaves in `taker` the lots that did not trade. */
  match(taker: Quote): void {
    const { book, isBuy, ticks, trader } = taker;
    for (let maker = book.crossed(isBuy, ticks); maker; maker = book.crossed(isBuy, ticks)) {
      if (maker.trader !== trader) trade(taker, maker);
      if (maker.trader === trader || maker.lots === 0) this.remove(maker);
      if (taker.lots === 0) return;
    }
  }
}

function trade(taker: Quote, maker: Quote): void {
  const lots = Math.min(taker.lots, maker.lots);
  for (const order of [taker, maker]) {
    const { book, trader, isBuy } = order;
    order.lots -= lots;
    book.positions.set(trader, book.position(trader) + (isBuy ? lots : -lots));
  }
}
