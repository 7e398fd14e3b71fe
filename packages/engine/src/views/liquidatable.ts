import type { Address, Micros } from "@hl-replica/protocol";
import type { PerpAccount } from "../perps/account.ts";
import { MarginPool } from "../perps/margin/pool.ts";
import type { ExchangeState } from "../state.ts";

interface FailingPool {
  readonly user: Address;
  readonly positionIndex: "cross" | { readonly isolated: { readonly asset: number } };
  readonly marginAvailable: readonly Micros[];
}

/**
 * The pools that are below maintenance. Each price update liquidates what it can, so these are
 * the ones that the book could not take, or that wait out the pause after a partial liquidation.
 */
export function liquidatable({ dexes }: ExchangeState): FailingPool[] {
  return dexes.all.flatMap(({ changed, accounts }) =>
    changed.list().flatMap((row) => accounts.visit(row, failingPools)),
  );
}

function failingPools(owner: PerpAccount): FailingPool[] {
  return MarginPool.allOf(owner)
    .filter((pool) => pool.notional > 0 && pool.backedEquity < pool.maintenance)
    .map(({ account, isolated, equity, maintenance }) => ({
      user: account.user,
      positionIndex: isolated ? { isolated: { asset: isolated.market.asset } } : "cross",
      marginAvailable: [equity - maintenance, equity],
    }));
}
