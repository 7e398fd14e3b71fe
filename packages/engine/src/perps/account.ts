import type { Address, Micros, Millis } from "@hl-replica/protocol";
import type { Basis, Profile } from "../accounts/profile.ts";
import { invariant } from "../invariant.ts";
import { MarginTotals } from "./margin/margin-totals.ts";
import type { Market } from "./market.ts";
import type { Perps } from "./perps.ts";
import { Position } from "./position.ts";

/**
 * A user's cash and positions. A change to one position updates the totals in constant time.
 * A change of marks costs nothing until the account is next looked at.
 */
export class PerpAccount {
  readonly user: Address;
  readonly profile: Profile;
  readonly dex: Perps;
  readonly positions = new Map<number, Position>();
  /** The block of the latest partial liquidation, from which its cooldown runs. */
  lastPartial: { readonly height: number; readonly time: Millis } | null = null;

  readonly #totals = new MarginTotals();
  #cash: Micros = 0;
  #epoch: number;

  constructor(profile: Profile, dex: Perps) {
    this.user = profile.user;
    this.profile = profile;
    this.dex = dex;
    this.#epoch = dex.markEpoch;
  }

  /** Mainnet's cross `totalRawUsd`: a buy takes its notional out, and a sell puts it in. */
  get cash(): Micros {
    return this.#cash;
  }

  get totals(): Readonly<MarginTotals> {
    if (this.#epoch !== this.dex.markEpoch) {
      this.#epoch = this.dex.markEpoch;
      for (const position of this.positions.values()) this.#measure(position);
    }
    return this.#totals;
  }

  get crossValue(): Micros {
    return this.#cash + this.totals.signedNtl;
  }

  /** With the isolated positions. */
  get wholeValue(): Micros {
    return this.crossValue + this.totals.isolatedEquity;
  }

  /** What a fill may draw on. Resting orders are left out, since the fill is one of them. */
  get freeMargin(): Micros {
    return Math.max(0, this.backedValue("initial") - this.totals.initial);
  }

  /** What new orders may use. Negative once losses have eaten into initial margin. */
  get available(): Micros {
    const { initial, held } = this.totals;
    return this.backedValue("initial") - initial - held;
  }

  /** What a transfer must leave behind. */
  get reserved(): Micros {
    const { initial, held, transferFloor } = this.totals;
    return Math.max(initial + held, transferFloor);
  }

  /** Of the cash that is in this dex. */
  get withdrawable(): Micros {
    return Math.max(0, this.crossValue - this.reserved);
  }

  /** The cross value with all that the user's mode lets this account draw on. */
  backedValue(basis: Basis): Micros {
    return this.crossValue + (this.profile.backer?.backing(this, basis) ?? 0);
  }

  addCash(amount: Micros): void {
    this.#cash += amount;
    invariant(Number.isSafeInteger(this.#cash), "cash stays exact");
    this.dex.changed.add(this);
    this.profile.backer?.touch();
  }

  position(market: Market): Position {
    let position = this.positions.get(market.asset);
    if (!position) {
      position = new Position(this, market);
      this.positions.set(market.asset, position);
      this.dex.idle.add(position);
    }
    return position;
  }

  /** Flat ones too, by asset. */
  listPositions(): Position[] {
    return [...this.positions.values()].sort((a, b) => a.market.asset - b.market.asset);
  }

  /** Must follow every change to a position's size, leverage or orders. */
  refresh(position: Position): void {
    this.#measure(position);
    this.profile.backer?.touch();
    if (position.share.openOrders === 0 && position.lots === 0) this.dex.idle.add(position);
  }

  #measure(position: Position): void {
    const { share } = position;
    this.profile.openOrders -= share.openOrders;
    this.#totals.add(share, -1);
    share.measure(position);
    this.#totals.add(share, 1);
    this.profile.openOrders += share.openOrders;
  }
}
