// Ends every order and TWAP of a market, or of a user.
import type { Profile } from "../accounts/profile.ts";
import type { BlockContext } from "../block/context.ts";
import type { CancelReason } from "../book/matching.ts";
import { cancel, cancelAll } from "./cancel.ts";
import type { TradedMarket } from "./traded-market.ts";
import { endTwap } from "./twap.ts";

export function clearMarket(ctx: BlockContext, market: TradedMarket, reason: CancelReason): void {
  for (const twap of ctx.state.twaps.inMarket(market)) endTwap(ctx, twap, "terminated");
  // Waiting orders first, so that a child goes for this reason and not because its parent went.
  const resting = market.book.orders().sort((a, b) => a.oid - b.oid);
  for (const order of [...market.waiting.values(), ...resting]) cancel(ctx, order, reason);
}

export function clearUser(ctx: BlockContext, profile: Profile, reason: CancelReason): void {
  for (const twap of ctx.state.twaps.of(profile.user)) endTwap(ctx, twap, "terminated");
  for (const participant of profile.participants()) cancelAll(ctx, participant, reason);
}
