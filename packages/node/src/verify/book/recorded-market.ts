import { Book, type Listing, Order, type Tif, type Trader } from "@hl-replica/engine";
import {
  type Address,
  type Lots,
  type OrderView,
  type Px,
  type Side,
  tickAt,
} from "@hl-replica/protocol";
import { unitsOf } from "./scales.ts";

export interface RecordedTrader extends Trader<RecordedTrader> {}
export type RecordedOrder = Order<RecordedTrader>;

export interface OrderFacts {
  readonly oid: number;
  readonly side: Side;
  readonly limitPx: string;
  readonly sz: string;
  readonly tif: string | null;
  readonly reduceOnly: boolean;
}

/** The engine's book for one coin, filled from the text of official files. */
export class RecordedMarket {
  readonly listing: Listing;
  readonly book = new Book<RecordedTrader>();
  readonly #traders = new Map<Address, RecordedTrader>();

  constructor(listing: Listing) {
    this.listing = listing;
  }

  px(text: string): Px {
    return unitsOf(text, this.listing.pxDecimals);
  }

  lots(text: string): Lots {
    return unitsOf(text, this.listing.szDecimals);
  }

  isOnTick({ limitPx }: OrderView): boolean {
    const px = this.px(limitPx);
    return px % tickAt(px, this.listing) === 0;
  }

  order(user: Address, { oid, side, limitPx, sz, tif, reduceOnly }: OrderFacts): RecordedOrder {
    const trader = this.#traders.get(user) ?? { user, orders: null };
    this.#traders.set(user, trader);
    return new Order(this.listing, trader, oid, 0, {
      isBuy: side === "B",
      px: this.px(limitPx),
      lots: this.lots(sz),
      tif: tifOf(tif),
      reduceOnly,
      cloid: null,
      builder: null,
    });
  }
}

function tifOf(text: string | null): Tif {
  if (text === null || text === "Gtc") return "Gtc";
  return text === "Alo" || text === "FrontendMarket" ? text : "Ioc";
}
