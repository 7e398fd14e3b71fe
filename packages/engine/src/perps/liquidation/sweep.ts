import type { ActionOf, ActionResponse, Address } from "@hl-replica/protocol";
import { rebalance } from "../../accounts/shared-collateral.ts";
import type { BlockContext } from "../../block/context.ts";
import { cancelAll } from "../../orders/cancel.ts";
import { OK, reject } from "../../wording.ts";
import type { PerpAccount } from "../account.ts";
import { MarginPool } from "../margin/pool.ts";
import type { Perps } from "../perps.ts";
import { tryBackstop } from "./backstop.ts";
import { deleverage } from "./deleverage.ts";
import { DeleverageQueues } from "./deleverage-queues.ts";
import { liquidateOnBook } from "./on-book.ts";
import { takeCandidates, watch } from "./risk-index.ts";
import { turnsOf } from "./round.ts";

/**
 * Runs after marks or funding have moved. It leaves no pool with negative equity, unless
 * validators have turned deleveraging off.
 */
export function liquidateUnhealthy(ctx: BlockContext, perps: Perps): void {
  const sweep = new Sweep(ctx, perps.backstop);
  const unhealthy = new Set<number>();

  // A liquidation changes its counterparties, who may then need one themselves.
  for (let round = takeCandidates(perps); round.length > 0; round = takeCandidates(perps)) {
    const failing = new Set<number>();
    for (const row of turnsOf(perps, round)) {
      const account = perps.accounts.at(row);
      if (account.crossValue < account.totals.maintenance) rebalance(ctx, account.profile);
      sweep.liquidate(account, MarginPool.allOf(account));
      if (watch(perps, row) === "liquidatable") failing.add(row);
    }
    // One that still fails keeps its place, which the `liquidatable` answer shows.
    if (unhealthy.size > 0) for (const row of round) if (!failing.has(row)) unhealthy.delete(row);
    for (const row of failing) unhealthy.add(row);
  }
  for (const row of unhealthy) perps.changed.add(row);
}

/** Liquidates one pool now, with the sender in the backstop's place. */
export function liquidate(
  ctx: BlockContext,
  liquidator: Address,
  { user, asset }: ActionOf<"liquidate">,
): ActionResponse {
  const { perps } = ctx.state;
  if (!perps.liquidators.has(liquidator)) return reject("notLiquidator");
  const account = perps.peek(user);
  const pool = MarginPool.allOf(account).find(({ isolated }) => isolated?.market.asset === asset);
  if (!pool?.isLiquidatable || pool.backedEquity >= pool.maintenance)
    return reject("notLiquidatable");

  rebalance(ctx, account.profile);
  perps.forgetPreviousMarks();
  new Sweep(ctx, liquidator).liquidate(account, [pool]);
  return OK;
}

class Sweep {
  readonly #ctx: BlockContext;
  readonly #backstop: Address | null;
  readonly #queues = new DeleverageQueues();
  /** An account goes to the book once a sweep, or a partial liquidation would not be partial. */
  readonly #sentToBook = new Set<PerpAccount>();

  constructor(ctx: BlockContext, backstop: Address | null) {
    this.#ctx = ctx;
    this.#backstop = backstop;
  }

  /** The book first, then the backstop, then the other side's positions. */
  liquidate(account: PerpAccount, pools: readonly MarginPool[]): void {
    const ctx = this.#ctx;
    const failing = pools.filter((pool) => pool.isLiquidatable);
    if (failing.length === 0) return;

    for (const pool of failing) {
      for (const position of pool.members) cancelAll(ctx, position, "liquidatedCanceled");
    }
    if (!this.#sentToBook.has(account)) liquidateOnBook(ctx, account, failing);
    this.#sentToBook.add(account);

    for (const pool of failing) {
      if (pool.equity < 0 && ctx.state.governance.settings.isDeleveraging)
        deleverage(ctx, pool, this.#queues);
      else if (this.#backstop !== null) tryBackstop(ctx, pool, this.#backstop);
    }
  }
}
