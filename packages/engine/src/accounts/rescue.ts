// What a user's shared funds do for a dex account that is about to be liquidated.
import { type Micros, mulDiv } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { settleIdleFunds, type Use } from "../lending/portfolio.ts";
import type { PerpAccount } from "../perps/account.ts";
import { cancelHoldsOn } from "../spot/holds.ts";
import type { Token } from "../spot/token.ts";
import type { Profile } from "./profile.ts";
import { type CashLevel, drain, fill, linkedAccounts, purseOf } from "./shared-collateral.ts";

const NOTHING: CashLevel = () => 0;

/** Brings accounts up to their maintenance margin: from the purse, their siblings, then spot orders. */
export function rescue(ctx: BlockContext, profile: Profile, token: Token): void {
  const accounts = linkedAccounts(profile, token);
  const isInDanger = (): boolean => !raise(ctx, profile, token, "rescue", maintenanceOf);
  if (!isInDanger() || !profile.isUnified) return;
  drain(accounts, purseOf(ctx.state, profile, token, "rescue"), maintenanceOf);
  if (!isInDanger()) return;
  cancelHoldsOn(ctx, profile, token, "marginCanceled");
  raise(ctx, profile, token, "rescue", maintenanceOf);
}

/**
 * An account under water is deleveraged at its counterparties' cost, so first the user pays all that
 * it can: a loan up to its collateral's price, its siblings' margin, and what its other loans hold.
 */
export function coverLosses(ctx: BlockContext, profile: Profile, token: Token): void {
  const { state } = ctx;
  const isCovered = (): boolean => raise(ctx, profile, token, "insolvency", NOTHING);
  const empty = (each: Token): void => {
    cancelHoldsOn(ctx, profile, each, "marginCanceled");
    drain(linkedAccounts(profile, each), purseOf(state, profile, each, "rescue"), NOTHING);
  };
  if (isCovered()) return;
  empty(token);
  if (isCovered() || !state.lending.borrowers.has(profile)) return;
  for (const [other, reserve] of state.lending.reserves) {
    if (other !== token && state.lending.borrowed(profile, reserve) > 0n) empty(other);
  }
  settleIdleFunds(state, profile);
  isCovered();
}

/** With no equity an account could not pay to close on the book, and would go to the backstop. */
export function fundLiquidation(ctx: BlockContext, profile: Profile, token: Token): void {
  raise(ctx, profile, token, "liquidation", ({ totals }) => -mulDiv(-totals.maintenance, 2, 3));
}

/** Tells whether every account has reached the level. */
function raise(
  { state }: BlockContext,
  profile: Profile,
  token: Token,
  use: Use,
  level: CashLevel,
): boolean {
  const accounts = linkedAccounts(profile, token);
  fill(accounts, purseOf(state, profile, token, use), level);
  return accounts.every((account) => account.crossValue >= level(account));
}

function maintenanceOf({ totals }: PerpAccount): Micros {
  return totals.maintenance;
}
