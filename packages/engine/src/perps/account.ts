import type { Address, Micros } from "@hl-replica/protocol";
import type { Basis, Profile } from "../accounts/profile.ts";
import { invariant } from "../invariant.ts";
import { MarginTotals } from "./margin/margin-totals.ts";
import type { Market } from "./market.ts";
import type { Perps } from "./perps.ts";
import { Position } from "./position.ts";
import {
  CASH,
  FIRST_POSITION,
  NEXT_ACCOUNT,
  NEXT_POSITION,
  type PartialLiquidation,
  type PerpRows,
} from "./rows.ts";

/**
 * The handle of a user's cash and positions. A change to one position updates the totals in constant time.
 * A change of marks costs nothing until the account is next looked at.
 */
export class PerpAccount {
  readonly user: Address;
  readonly profile: Profile;
  readonly dex: Perps;
  readonly positions = new Map<number, Position>();
  /** 0 in the blank account that a query gets for a stranger. */
  readonly row: number;

  readonly #totals = new MarginTotals();
  #epoch: number;

  constructor(profile: Profile, dex: Perps, row: number) {
    this.user = profile.user;
    this.profile = profile;
    this.dex = dex;
    this.row = row;
    this.#epoch = dex.markEpoch;
    const { rows } = dex;
    let own = rows.accounts.int(row, FIRST_POSITION);
    for (; own !== 0; own = rows.positions.int(own, NEXT_POSITION)) {
      const market = rows.marketOf(dex, own);
      const position = new Position(this, market, own);
      this.positions.set(market.asset, position);
      this.#measure(position);
    }
    if (row !== 0) dex.accounts.awake.set(this.user, this);
  }

  /** Mainnet's cross `totalRawUsd`: a buy takes its notional out, and a sell puts it in. */
  get cash(): Micros {
    return this.dex.rows.accounts.float(this.row, CASH);
  }

  /** The block of the latest partial liquidation, from which its cooldown runs. */
  get lastPartial(): PartialLiquidation | null {
    return this.dex.rows.lastPartials.get(this.row) ?? null;
  }

  set lastPartial(partial: PartialLiquidation) {
    this.dex.rows.lastPartials.set(this.row, partial);
  }

  get totals(): Readonly<MarginTotals> {
    if (this.#epoch !== this.dex.markEpoch) {
      this.#epoch = this.dex.markEpoch;
      for (const position of this.positions.values()) this.#measure(position);
    }
    return this.#totals;
  }

  /** `totals.gross` at the marks of the last look. Its part for orders is up to date. */
  get lastGross(): Micros {
    return this.#totals.gross;
  }

  get crossValue(): Micros {
    return this.cash + this.totals.signedNtl;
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
    invariant(this.row !== 0, "a blank account is only read");
    this.dex.rows.addCash(this.dex, this.row, amount);
    this.profile.backer?.touch();
  }

  position(market: Market): Position {
    let position = this.positions.get(market.asset);
    if (!position) {
      invariant(this.row !== 0, "a blank account is only read");
      position = new Position(this, market, this.dex.rows.addPosition(this.row, market));
      this.positions.set(market.asset, position);
      this.dex.idle.add(position.row);
    }
    return position;
  }

  /** For a blank position, which must not be used again. */
  forget({ market, row }: Position): void {
    market.risks.abandon(row);
    this.dex.rows.removePosition(row);
    this.positions.delete(market.asset);
  }

  /** Flat ones too, by asset. */
  listPositions(): Position[] {
    return [...this.positions.values()].sort((a, b) => a.market.asset - b.market.asset);
  }

  /** Must follow every change to a position's size, leverage or orders. */
  refresh(position: Position): void {
    this.#measure(position);
    this.#noteChange(position);
  }

  /** Spares the figures of the position itself, which orders do not change. */
  refreshOrders(position: Position): void {
    const { share } = position;
    const { held, gross, openOrders } = share;
    share.measureOrders(position);
    const totals = this.#totals;
    totals.held += share.held - held;
    totals.gross += share.gross - gross;
    totals.openOrders += share.openOrders - openOrders;
    this.profile.openOrders += share.openOrders - openOrders;
    this.#noteChange(position);
  }

  #noteChange(position: Position): void {
    this.profile.backer?.touch();
    if (position.share.openOrders === 0 && position.lots === 0) this.dex.idle.add(position.row);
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

/** Handles for the accounts of a user who has woken. */
export function wakeAccounts(rows: PerpRows, profile: Profile): PerpAccount[] {
  const accounts: PerpAccount[] = [];
  let row = profile.id < 0 ? 0 : rows.firstAccounts.int(profile.id, 0);
  for (; row !== 0; row = rows.accounts.int(row, NEXT_ACCOUNT)) {
    accounts.push(new PerpAccount(profile, rows.dexOf(row), row));
  }
  return accounts;
}
