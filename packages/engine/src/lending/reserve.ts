import { DAY, least, type Millis, notNegative, type Wei } from "@hl-replica/protocol";
import type { Token } from "../spot/token.ts";

const INDEX_SCALE = 1_000_000_000_000_000_000n;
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
export class Side {
  total: Wei = 0n;
  /** What one wei has grown to. It moves hourly, so amounts within an hour are exact. */
  index = INDEX_SCALE;

  /** Spreads a gain or a loss over everyone on this side. */
  spread(wei: Wei): void {
    if (this.total === 0n) return;
    this.index = (this.index * (this.total + wei)) / this.total || 1n;
    this.total += wei;
  }
}

/** One user's part of a side. */
export class Share {
  /** The value without the interest. */
  basis: Wei = 0n;
  readonly #side: Side;
  /** The value at the last change, and the side's index then. */
  wei: Wei = 0n;
  index: bigint;

  constructor(side: Side) {
    this.#side = side;
    this.index = side.index;
  }

  get value(): Wei {
    return (this.wei * this.#side.index) / this.index;
  }

  /** Gives how much of a decrease is interest, which goes first. */
  change(wei: Wei): Wei {
    const side = this.#side;
    const interest = wei < 0n ? least(-wei, notNegative(this.value - this.basis)) : 0n;
    this.wei = this.value + wei;
    this.index = side.index;
    this.basis = least(this.wei, this.basis + wei + interest);
    side.total = notNegative(side.total + wei);
    return interest;
  }
}

export class Reserve {
  readonly terms: ReserveTerms;
  readonly token: Token;
  /** The tokens that are here: supplied or repaid, and not lent out. */
  cash: Wei = 0n;
  readonly supply = new Side();
  readonly borrow = new Side();
  /** The borrow rate, summed over the time since interest was last added. */
  accrued = 0;
  accruedTo: Millis | null = null;

  constructor(terms: ReserveTerms) {
    this.terms = terms;
    this.token = terms.token;
  }

  get utilization(): number {
    const { total } = this.supply;
    return total === 0n ? 0 : Math.min(1, Number(this.borrow.total) / Number(total));
  }

  /** For a year. */
  get borrowRate(): number {
    return BASE_RATE + STEEP_SLOPE * Math.max(0, this.utilization - KINK);
  }

  /** Must precede every change of the totals. */
  advance(now: Millis): void {
    if (this.borrow.total > 0n) {
      this.accrued += (this.borrowRate * (now - (this.accruedTo ?? now))) / YEAR;
    }
    this.accruedTo = now;
  }

  addInterest(now: Millis): void {
    this.advance(now);
    const interest = BigInt(Math.floor(Number(this.borrow.total) * growth(this.accrued)));
    this.accrued = 0;
    this.borrow.spread(interest);
    this.supply.spread((interest * BigInt(SUPPLIERS_PERCENT)) / 100n);
  }

  /** After a debt has been struck off: what the buffer does not cover falls on the suppliers. */
  coverShortfall(): void {
    const shortfall = this.supply.total - this.cash - this.borrow.total;
    if (shortfall > 0n) this.supply.spread(-shortfall);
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
