import type { Micros } from "@hl-replica/protocol";
import type { PerpAccount } from "../account.ts";
import type { Position } from "../position.ts";

/** What stands or falls together: an account's cross positions, or one isolated position. */
export class MarginPool {
  readonly account: PerpAccount;
  readonly isolated: Position | null;

  constructor(account: PerpAccount, isolated: Position | null) {
    this.account = account;
    this.isolated = isolated;
  }

  static of(position: Position): MarginPool {
    return new MarginPool(position.account, position.isCross ? null : position);
  }

  static allOf(account: PerpAccount): MarginPool[] {
    const isolated = account.listPositions().filter(({ isCross, lots }) => !isCross && lots !== 0);
    return [null, ...isolated].map((position) => new MarginPool(account, position));
  }

  get equity(): Micros {
    return this.isolated?.isolatedEquity ?? this.account.crossValue;
  }

  /** With what a shared balance would pay in before the pool is liquidated. */
  get backedEquity(): Micros {
    return this.isolated?.isolatedEquity ?? this.account.backedValue("liquidation");
  }

  get notional(): Micros {
    return this.isolated?.notional ?? this.account.totals.notional;
  }

  get maintenance(): Micros {
    return this.isolated?.maintenance ?? this.account.totals.maintenance;
  }

  get isLiquidatable(): boolean {
    return this.notional > 0 && this.equity < this.maintenance;
  }

  /** Flat ones too, since they can have orders. */
  get members(): Position[] {
    if (this.isolated) return [this.isolated];
    return this.account.listPositions().filter(({ isCross }) => isCross);
  }

  get positions(): Position[] {
    return this.members.filter(({ lots }) => lots !== 0);
  }
}
