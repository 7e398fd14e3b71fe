import { MINUTE } from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";

/** Once a minute, forgets the positions that say nothing which a new one would not. */
export function pruneIdlePositions(ctx: BlockContext): void {
  if (periodsBegun(ctx, MINUTE) === 0) return;
  const { dexes, twaps } = ctx.state;
  for (const { idle } of dexes.all) {
    for (const position of idle) {
      const { account, market, user } = position;
      // A TWAP keeps hold of its position between slices.
      if (position.isBlank && twaps.countOf(user) === 0) account.positions.delete(market.asset);
    }
    idle.clear();
  }
}
