import {
  type Address,
  formatUnits,
  type Lots,
  type Micros,
  type Millis,
  type Px,
  SECOND,
  type TwapView,
} from "@hl-replica/protocol";
import { OrderedIndex, removeSlot, type Slot } from "../ordered-index.ts";
import type { Participant } from "./participant.ts";
import type { TradedMarket } from "./traded-market.ts";

export const SLICE_PERIOD: Millis = 30 * SECOND;

export interface Twap {
  readonly id: number;
  readonly position: Participant;
  readonly isBuy: boolean;
  readonly lots: Lots;
  readonly reduceOnly: boolean;
  readonly minutes: number;
  readonly randomize: boolean;
  /** The mark that starts it, and the mark that ends it. */
  readonly trigger: { readonly px: Px; readonly isAbove: boolean } | null;
  readonly stopPx: Px | null;

  timestamp: Millis;
  /** When slice 0 is due. Null until the trigger has started it. */
  firstSliceTime: Millis | null;
  slicesRun: number;
  doneLots: Lots;
  doneNtl: Micros;
  slot: Slot<Twap> | null;
}

/** The TWAPs that run or wait. */
export class Twaps {
  nextId = 1;
  readonly slices = new OrderedIndex<Twap>();
  readonly byId = new Map<number, Twap>();
  /** Those with a trigger or a stop, which each new mark of their market must look at. */
  readonly #priced = new Map<TradedMarket, Set<Twap>>();
  readonly #counts = new Map<Address, number>();

  countOf(user: Address): number {
    return this.#counts.get(user) ?? 0;
  }

  inMarket(market: TradedMarket): Twap[] {
    return [...this.byId.values()].filter(({ position }) => position.market === market);
  }

  of(user: Address): Twap[] {
    if (this.countOf(user) === 0) return [];
    return [...this.byId.values()].filter(({ position }) => position.user === user);
  }

  pricedIn(market: TradedMarket): Twap[] {
    return [...(this.#priced.get(market) ?? [])];
  }

  add(twap: Twap): void {
    const { market, user } = twap.position;
    this.byId.set(twap.id, twap);
    this.#counts.set(user, this.countOf(user) + 1);
    if (twap.trigger === null && twap.stopPx === null) return;
    this.#priced.set(market, (this.#priced.get(market) ?? new Set<Twap>()).add(twap));
  }

  remove(twap: Twap): void {
    const { market, user } = twap.position;
    this.byId.delete(twap.id);
    this.#priced.get(market)?.delete(twap);
    removeSlot(twap.slot);
    if (this.countOf(user) === 1) this.#counts.delete(user);
    else this.#counts.set(user, this.countOf(user) - 1);
  }
}

export function twapView(twap: Twap): TwapView {
  const { market, user } = twap.position;
  const { trigger, stopPx } = twap;
  return {
    coin: market.coin,
    user,
    side: twap.isBuy ? "B" : "A",
    sz: formatUnits(twap.lots, market.szDecimals),
    executedSz: formatUnits(twap.doneLots, market.szDecimals),
    executedNtl: formatUnits(twap.doneNtl, market.ntlDecimals),
    minutes: twap.minutes,
    reduceOnly: twap.reduceOnly,
    randomize: twap.randomize,
    timestamp: twap.timestamp,
    trigger: trigger && { px: formatUnits(trigger.px, market.pxDecimals), above: trigger.isAbove },
    stopPx: stopPx === null ? null : formatUnits(stopPx, market.pxDecimals),
  };
}
