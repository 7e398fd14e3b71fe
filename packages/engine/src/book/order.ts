import type { Address, Builder, Hex, Lots, Micros, Millis, Px, Scale } from "@hl-replica/protocol";
import type { Slot } from "../ordered-index.ts";
import type { Level } from "./book-side.ts";
import type { OwnOrders } from "./own-orders.ts";

export type Tif = "Gtc" | "Alo" | "Ioc" | "FrontendMarket" | "LiquidationMarket";

/** What a book needs to know of its market. */
export interface Listing extends Scale {
  readonly coin: string;
}

/** One user in one market. Two orders of the same trader never trade with each other. */
export interface Trader<Self extends Trader<Self>> {
  readonly user: Address;
  /** Kept by the book. Null while the trader has no resting order. */
  orders: OwnOrders<Self> | null;
}

export interface OrderTerms {
  readonly isBuy: boolean;
  readonly px: Px;
  readonly lots: Lots;
  readonly tif: Tif;
  readonly reduceOnly: boolean;
  readonly cloid: Hex | null;
  readonly builder: Builder | null;
}

/** How a trailing stop follows the mark. */
export interface Trail {
  readonly activationPx: Px | null;
  /** In price units, or in thousandths of a percent. */
  readonly retracement: number;
  readonly isPercent: boolean;
  /** Null until the stop is active. */
  bestPx: Px | null;
}

export interface Trigger {
  /** Only a trailing stop's moves. */
  px: Px;
  readonly isAbove: boolean;
  readonly tpsl: "tp" | "sl";
  readonly isMarket: boolean;
  readonly trail: Trail | null;
}

/** A sell takes profit on a rise, and a buy stops a loss on one. */
export function firesAbove(tpsl: Trigger["tpsl"], isBuy: boolean): boolean {
  return (tpsl === "tp") !== isBuy;
}

/** An order and its TP/SL children, which wait for as long as there is a parent. */
export interface Family<T extends Trader<T>> {
  parent: Order<T> | null;
  children: readonly Order<T>[];
}

/** An order is its own node in every list that holds it, so it leaves each in constant time. */
export class Order<T extends Trader<T>> implements OrderTerms {
  // Other orders' comings and goings read and write these, so they share the first cache lines.
  ahead: Order<T> | null = null;
  behind: Order<T> | null = null;
  older: Order<T> | null = null;
  newer: Order<T> | null = null;
  sameBucket: Order<T> | null = null;
  sameCloidBucket: Order<T> | null = null;
  cloidHash = 0;
  readonly oid: number = 0;
  /** Null unless the order rests. */
  level: Level<T> | null = null;

  readonly listing: Listing;
  readonly trader: T;
  readonly isBuy: boolean;
  readonly px: Px;
  readonly origLots: Lots;
  readonly tif: Tif;
  readonly reduceOnly: boolean;
  readonly cloid: Hex | null;
  readonly builder: Builder | null;

  /** When it was placed, or when its trigger fired. */
  timestamp: Millis;
  /** What is left to fill. A reduce-only order is cut to its position before it meets the book. */
  lots: Lots;
  /** What the order has filled as a taker. */
  takenLots: Lots = 0;
  takenNtl: Micros = 0;

  /** The price and the original size as events print them, if the request has spared that work. */
  pxText: string | null = null;
  szText: string | null = null;

  // The book carries these for the market, and shows them, but does not act on them.
  priority = 0;
  trigger: Trigger | null = null;
  triggerSlot: Slot<Order<T>> | null = null;
  hasFired = false;
  isPositionTpsl = false;
  family: Family<T> | null = null;
  /** The order type of an order that the protocol sent. */
  label: "Vault Close" | "Spot Dust Conversion" | "Borrow Liquidation" | null = null;

  constructor(listing: Listing, trader: T, oid: number, timestamp: Millis, terms: OrderTerms) {
    this.listing = listing;
    this.trader = trader;
    this.oid = oid;
    this.timestamp = timestamp;
    this.isBuy = terms.isBuy;
    this.px = terms.px;
    this.origLots = terms.lots;
    this.tif = terms.tif;
    this.reduceOnly = terms.reduceOnly;
    this.cloid = terms.cloid;
    this.builder = terms.builder;
    this.lots = terms.lots;
  }
}

interface Nobody extends Trader<Nobody> {}

/** Of no market and no trader: a specimen for `settleShape`. */
export function blankOrder(): Order<Nobody> {
  const listing = { coin: "", szDecimals: 0, pxDecimals: 0 };
  const terms = { isBuy: true, px: 0, lots: 0, reduceOnly: false, cloid: null, builder: null };
  return new Order<Nobody>(listing, { user: "0x", orders: null }, 0, 0, { ...terms, tif: "Gtc" });
}

/** Whether what the order cannot fill at once is dropped. */
export function isImmediate(tif: Tif): boolean {
  return tif !== "Gtc" && tif !== "Alo";
}
