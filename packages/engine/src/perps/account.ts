import type { Address, Micros, Millis } from "@hl-replica/protocol";
import { invariant } from "../invariant.ts";
import { MarginTotals } from "./margin/margin-totals.ts";
import type { Market } from "./market.ts";
import { Position } from "./position.ts";

/** What an account needs of its clearinghouse. */
export interface AccountHost {
  /** Counts changes of any mark, so that an account can tell whether its totals are stale. */
  readonly markEpoch: number;
  /** The accounts whose cash has moved since liquidations were last looked for. */
  readonly changed: Set<PerpAccount>;
}

/**
 * A user's cash and positions. A change to one position updates the totals in constant time.
 * A change of marks costs nothing until the account is next looked at.
 */
export class PerpAccount {
  readonly user: Address;
  readonly positions = new Map<number, Position>();
  /** The block of the latest partial liquidation, from which its cooldown runs. */
  lastPartial: { readonly height: number; readonly time: Millis } | null = null;

  readonly #host: AccountHost;
  readonly #totals = new MarginTotals();
  #cash: Micros = 0;
  #epoch: number;

  constructor(user: Address, host: AccountHost) {
    this.user = user;
    this.#host = host;
    this.#epoch = host.markEpoch;
  }

  /** Mainnet's cross `totalRawUsd`: a buy takes its notional out, and a sell puts it in. */
  get cash(): Micros {
    return this.#cash;
  }

  get totals(): Readonly<MarginTotals> {
    if (this.#epoch !== this.#host.markEpoch) {
      this.#epoch = this.#host.markEpoch;
      for (const position of this.positions.values()) this.refresh(position);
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
    return Math.max(0, this.crossValue - this.totals.initial);
  }

  /** What new orders may use. Negative once losses have eaten into initial margin. */
  get available(): Micros {
    const { initial, held } = this.totals;
    return this.crossValue - initial - held;
  }

  get withdrawable(): Micros {
    const { initial, held, transferFloor } = this.totals;
    return Math.max(0, this.crossValue - Math.max(initial + held, transferFloor));
  }

  addCash(amount: Micros): void {
    this.#cash += amount;
    invariant(Number.isSafeInteger(this.#cash), "cash stays exact");
    this.#host.changed.add(this);
  }

  position(market: Market): Position {
    let position = this.positions.get(market.asset);
    if (!position) {
      position = new Position(this, market);
      this.positions.set(market.asset, position);
    }
    return position;
  }

  /** Flat ones too, by asset. */
  listPositions(): Position[] {
    return [...this.positions.values()].sort((a, b) => a.market.asset - b.market.asset);
  }

  /** Must follow every change to a position's size, leverage or orders. */
  refresh(position: Position): void {
    this.#totals.add(position.share, -1);
    position.share.measure(position);
    this.#totals.add(position.share, 1);
  }
}
