import { MINUTE } from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { ACCOUNT } from "./rows.ts";

/** Once a minute, forgets the positions that say nothing which a new one would not. */
export function pruneIdlePositions(ctx: BlockContext): void {
  if (periodsBegun(ctx, MINUTE) === 0) return;
  const { dexes, twaps } = ctx.state;
  for (const dex of dexes.all) {
    const { rows } = dex;
    for (const row of dex.idle.take()) {
      const market = rows.marketOf(dex, row);
      if (!rows.isUnused(row, market)) continue;
      dex.accounts.visit(rows.positions.int(row, ACCOUNT), (account) => {
        const position = account.position(market);
        // A TWAP keeps hold of its position between slices.
        if (position.isBlank && twaps.countOf(account.user) === 0) account.forget(position);
      });
    }
  }
}
