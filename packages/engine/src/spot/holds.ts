import type { Profile } from "../accounts/profile.ts";
import type { BlockContext } from "../block/context.ts";
import type { CancelReason } from "../book/matching.ts";
import { cancel } from "../orders/cancel.ts";
import type { Token } from "./token.ts";

/** Frees all of a balance, by cancelling the spot orders that hold it. */
export function cancelHoldsOn(
  ctx: BlockContext,
  profile: Profile,
  token: Token,
  reason: CancelReason,
): void {
  if (profile.peekBalance(token).hold === 0n) return;
  for (const { market, orders } of profile.holdings?.values() ?? []) {
    for (const order of orders?.list() ?? []) {
      if ((order.isBuy ? market.quote : market.base) === token) cancel(ctx, order, reason);
    }
  }
}
