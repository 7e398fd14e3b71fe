import type { ActionResponse, Address, PlainAction } from "@hl-replica/protocol";
import { rebalance, rebalanceTouched } from "../accounts/shared-collateral.ts";
import { checkStanding } from "../accounts/standing.ts";
import type { BlockContext } from "./context.ts";
import { handle } from "./handlers.ts";

/** Runs an action that is known to come from the user, by a signature or from HyperEVM. */
export function act(ctx: BlockContext, user: Address, action: PlainAction): ActionResponse {
  // Marks may have moved since the user's shared collateral was last put in its place.
  const profile = ctx.state.accounts.profiles.get(user);
  if (profile?.backer) rebalance(ctx, profile);
  const res = checkStanding(ctx, user, action) ?? handle(ctx, user, action.type, action);
  rebalanceTouched(ctx);
  return res;
}
