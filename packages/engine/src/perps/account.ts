import type { Address, Micros } from "@hl-replica/protocol";
import { MarginTotals } from "./margin-totals.ts";
import type { Market } from "./market.ts";
import { Position } from "./position.ts";

/** Counts changes of any mark, so that an account can tell whether its totals are stale. */
export interface MarkClock {
  readonly markEpoch: number;
}

/**
 * A user's cash and positions. A change to one position updates the totals in constant time.
 * A change of marks costs nothing until the account is next looked at.
 */
export class PerpAccount {
  readonly user: Address;
  /** Mainnet's `totalRawUsd`: a buy takes its notional out, and a sell puts it in. */
  cash: Micros = 0;
  readonly positions = new Map<number, Position>();

  readonly #clock: MarkClock;
  readonly #totals = new MarginTotals();
  #epoch: number;

  constructor(user: Address, clock: MarkClock) {
    this.user = user;
    this.#clock = clock;
    this.#epoch = clock.markEpoch;
  }

  get totals(): Readonly<MarginTotals> {
    if (this.#epoch !== this.#clock.markEpoch) {
      this.#epoch = this.#clock.markEpoch;
      for (const position of this.positions.values()) this.refresh(position);
    }
    return this.#totals;
  }

  get accountValue(): Micros {
    return this.cash + this.totals.signedNtl;
  }

  /** What new orders may use. Negative once losses have eaten into initial margin. */
  get available(): Micros {
    const { initial, held } = this.totals;
    return this.accountValue - initial - held;
  }

  get withdrawable(): Micros {
    const { initial, held, transferFloor } = this.totals;
    return Math.max(0, this.accountValue - Math.max(initial + held, transferFloor));
  }

  position(market: Market): Position {
    let position = this.positions.get(market.asset);
    if (!position) {
      position = new Position(this, market);
      this.positions.set(market.asset, position);
    }
    return position;
  }

  /** Must follow every change to a position's size, leverage or resting orders. */
  refresh(position: Position): void {
    this.#totals.add(position.share, -1);
    position.share.measure(position);
    this.#totals.add(position.share, 1);
  }
}
