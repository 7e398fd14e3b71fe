import { type Address, type Px, pow10, type Scale } from "@hl-replica/protocol";
import type { Book } from "../book/book.ts";
import type { Listing, Tif } from "../book/order.ts";
import type { Tariff } from "../fees/tariff.ts";
import { PriceWatch } from "../ordered-index.ts";
import { DayStats } from "./day-stats.ts";
import type { OpenOrder, Participant } from "./participant.ts";

/** Twenty times this is still exact, so the price band is too. */
export const MAX_PX: Px = 1e14;

/** What perps, spot pairs and outcomes share: a book, waiting orders and a mark. */
export abstract class TradedMarket implements Listing {
  abstract readonly kind: "perp" | "spot";
  abstract readonly book: Book<Participant>;
  abstract readonly tariff: Tariff;

  readonly asset: number;
  readonly coin: string;
  readonly szDecimals: number;
  readonly pxDecimals: number;
  /** Of lots times price: 6 for a perp, and 8 for spot. */
  readonly ntlDecimals: number;
  readonly ntlPerUsd: number;
  /** Zero on a spot pair that has had no price yet. */
  markPx: Px;
  /** An outcome's prices lie on a coarser grid, and between fixed bounds. */
  finestTick: Px = 1;
  pxBounds: { readonly min: Px; readonly max: Px } | null = null;
  /** It takes no new orders. */
  isHalted = false;

  /** The orders that wait for a trigger or for their parent, by oid. */
  readonly waiting = new Map<number, OpenOrder>();
  readonly triggers = new PriceWatch<OpenOrder>();
  readonly trailingStops = new Set<OpenOrder>();
  readonly stats: DayStats;

  constructor(asset: number, coin: string, { szDecimals, pxDecimals }: Scale, markPx: Px) {
    this.asset = asset;
    this.coin = coin;
    this.szDecimals = szDecimals;
    this.pxDecimals = pxDecimals;
    this.ntlDecimals = szDecimals + pxDecimals;
    this.ntlPerUsd = pow10(this.ntlDecimals);
    this.markPx = markPx;
    this.stats = new DayStats(markPx);
  }

  /** For good, as only an outcome is. */
  get isSettled(): boolean {
    return false;
  }

  /** Created if the user has none yet. */
  abstract participant(user: Address): Participant;
  abstract findParticipant(user: Address): Participant | undefined;
  abstract maxOrderUsd(tif: Tif): number;

  orderWithOid(oid: number): OpenOrder | undefined {
    return this.book.withOid(oid) ?? this.waiting.get(oid);
  }
}
