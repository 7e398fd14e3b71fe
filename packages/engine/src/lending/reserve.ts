import { DAY, least, type Millis, notNegative, type Wei } from "@hl-replica/protocol";
import type { Token } from "../spot/token.ts";

/** Fine enough that a millisecond's interest on any balance loses nothing that shows in a wei. */
const INDEX_SCALE = 1_000_000_000_000_000_000_000_000_000_000_000_000n;
const UNIT_SCALE = INDEX_SCALE * INDEX_SCALE;
const YEAR: Millis = 365 * DAY;
const BASE_RATE = 0.05;
const KINK = 0.8;
const STEEP_SLOPE = 4.75;
/** Of the interest. The rest stays in the reserve as a buffer against bad debt. */
export const SUPPLIERS_PERCENT = 90;

/** A token is collateral, with a loan-to-value ratio, or it can be borrowed. Never both. */
export interface ReserveTerms {
  readonly token: Token;
  readonly ltv: number;
  readonly supplyCap: Wei;
  readonly userSupplyCap: Wei;
  readonly borrowCap: Wei;
  readonly userBorrowCap: Wei;
  /** The perp whose mark and oracle enter its price. */
  readonly perp: string | null;
}

/** The suppliers, or the borrowers, of one token. */
export class ReserveSide {
  /** What one wei has grown to. */
  index = INDEX_SCALE;
  /** The sum of its shares, each divided by the index at which it last changed. */
  units = 0n;
  /** A debt is rounded up and a supply down, so that the reserve never loses by a change. */
  readonly roundsUp: boolean;

  constructor(roundsUp: boolean) {
    this.roundsUp = roundsUp;
  }

  get total(): Wei {
    return (this.units * this.index + UNIT_SCALE / 2n) / UNIT_SCALE;
  }
}

/** One user's part of a side. */
export class Share {
  /** The value without the interest. */
  basis: Wei = 0n;
  /** The value without the interest that is still to be reported. */
  reported: Wei = 0n;
  readonly #side: ReserveSide;
  /** The value at the last change, and the side's index then. */
  wei: Wei = 0n;
  index: bigint;

  constructor(side: ReserveSide) {
    this.#side = side;
    this.index = side.index;
  }

  get value(): Wei {
    const { index, roundsUp } = this.#side;
    if (this.wei === 0n || index === this.index) return this.wei;
    return (this.wei * index + (roundsUp ? this.index - 1n : 0n)) / this.index;
  }

  /** Gives how much of a decrease is interest, which goes first. */
  change(wei: Wei): Wei {
    const { value } = this;
    const interest = wei < 0n ? least(-wei, notNegative(value - this.basis)) : 0n;
    this.#side.units -= this.#units;
    this.wei = value + wei;
    this.index = this.#side.index;
    this.#side.units += this.#units;
    this.basis = least(this.wei, this.basis + wei + interest);
    this.reported += wei;
    return interest;
  }

  /** The interest since this was last asked. */
  takeInterest(): Wei {
    const interest = this.value - this.reported;
    this.reported += interest;
    return interest;
  }

  get #units(): bigint {
    return (this.wei * UNIT_SCALE) / this.index;
  }
}

export class Reserve {
  readonly terms: ReserveTerms;
  readonly token: Token;
  /** The tokens that are here: supplied or repaid, and not lent out. */
  cash: Wei = 0n;
  /** The part of the cash that is kept for the suppliers whose perps depend on it. */
  onCall: Wei = 0n;
  readonly supply = new ReserveSide(false);
  readonly borrow = new ReserveSide(true);

  constructor(terms: ReserveTerms) {
    this.terms = terms;
    this.token = terms.token;
  }

  get utilization(): number {
    return this.#borrowedOf(this.supply.total);
  }

  /** For a year. Cash on call is left out, or the reserve could run dry with the rate still low. */
  get borrowRate(): number {
    const lent = this.#borrowedOf(this.supply.total - this.onCall);
    return BASE_RATE + STEEP_SLOPE * Math.max(0, lent - KINK);
  }

  accrue(elapsed: Millis): void {
    const { borrow, supply } = this;
    if (borrow.units === 0n) return;
    const factor = growth((this.borrowRate * elapsed) / YEAR) * Number(INDEX_SCALE);
    const rise = (borrow.index * BigInt(Math.floor(factor))) / INDEX_SCALE;
    borrow.index += rise;
    if (supply.units === 0n) return;
    supply.index += (borrow.units * rise * BigInt(SUPPLIERS_PERCENT)) / (100n * supply.units);
  }

  /** After a debt has been struck off: what the buffer does not cover falls on the suppliers. */
  coverShortfall(): void {
    const { borrow, supply } = this;
    if (supply.units === 0n) return;
    const assets = this.cash * UNIT_SCALE + borrow.units * borrow.index;
    supply.index = least(supply.index, assets / supply.units || 1n);
  }

  #borrowedOf(supplied: Wei): number {
    const { total } = this.borrow;
    if (total === 0n) return 0;
    return total >= supplied ? 1 : Number(total) / Number(supplied);
  }
}

/** e^x - 1 by its series, because `Math.expm1` differs between runtimes. */
function growth(x: number): number {
  let sum = 0;
  let term = 1;
  for (let n = 1; n <= 20; n++) {
    term *= x / n;
    sum += term;
  }
  return sum;
}
