import { HOUR } from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";

/** Must be a block's first step, so that the time since the last is paid by those who held a loan. */
export function accrueInterest({ state, now, previous }: BlockContext): void {
  if (now === previous) return;
  for (const reserve of state.lending.reserves.values()) reserve.accrue(now - previous);
}

/** With each hour's funding, for the loans that have ended during the hour too. */
export function reportInterest(ctx: BlockContext): void {
  if (periodsBegun(ctx, HOUR) === 0) return;
  for (const [{ user }, loans] of ctx.state.lending.loans) {
    for (const [{ token }, loan] of loans) {
      const [borrow, supply] = [loan.borrow.takeInterest(), loan.supply.takeInterest()];
      if (borrow === 0n && supply === 0n) continue;
      const amounts = { borrow: token.format(borrow), supply: token.format(supply) };
      ctx.events.interestPayments.push({ user, time: ctx.now, token: token.name, ...amounts });
    }
  }
}
