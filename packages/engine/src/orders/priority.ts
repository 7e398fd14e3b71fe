import { type Address, least, type Micros, type Millis } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { type Refusal, reject } from "../wording.ts";
import type { OrderRequest } from "./order-request.ts";
import type { OpenOrder } from "./participant.ts";

/** 8 basis points. A priority is a fraction of the notional, in units of 10^-8. */
const MAX_PRIORITY = 80_000;
/** An order that has rested this long can no longer be passed. */
const PASSABLE_AGE: Millis = 400;

/** Why an order action may not have this priority. */
export function checkPriority(
  ctx: BlockContext,
  user: Address,
  requests: readonly OrderRequest[],
  priority: number,
): Refusal | null {
  if (priority === 0) return null;
  if (priority > MAX_PRIORITY) return reject("priorityTooHigh", MAX_PRIORITY);
  const areAll = (tif: string): boolean => requests.every((r) => r.tif === tif && !r.trigger);
  if (requests.some(({ market }) => market.kind === "spot")) return reject("priorityOnSpot");
  if (!areAll("Ioc") && !areAll("Alo")) return reject("priorityKind");

  let fee = 0n;
  for (const { lots, px } of requests) fee += feeWei(ctx, BigInt(lots) * BigInt(px), priority);
  const balance = ctx.state.staking.stakes.get(user)?.undelegated ?? 0n;
  return fee > balance ? reject("priorityUnfunded") : null;
}

/** An IOC pays for what it fills. Returns the HYPE paid, as its fill shows it. */
export function chargeTakerPriority(
  ctx: BlockContext,
  order: OpenOrder,
  notional: Micros,
): string | undefined {
  if (order.priority === 0) return undefined;
  return ctx.state.spot.hype.format(burnFee(ctx, order, notional));
}

/** A post-only order pays for what it rests. */
export function chargeRestingPriority(ctx: BlockContext, order: OpenOrder): void {
  if (order.priority > 0) burnFee(ctx, order, order.lots * order.px);
}

/** From the back of its level, an order passes each young one of lower priority, until it meets another. */
export function passedBy(order: OpenOrder): OpenOrder | null {
  if (order.priority === 0) return null;
  const { bids, asks } = order.trader.market.book;
  let passed: OpenOrder | null = null;
  let next = (order.isBuy ? bids : asks).levelAt(order.px)?.last ?? null;
  while (
    next &&
    next.priority < order.priority &&
    order.timestamp - next.timestamp < PASSABLE_AGE
  ) {
    passed = next;
    next = next.ahead;
  }
  return passed;
}

// The priority's 10^-8 and the wei's 10^8 cancel, and so do the micros of notional and price.
function feeWei({ state }: BlockContext, notional: bigint, priority: number): bigint {
  return (notional * BigInt(priority)) / BigInt(state.nativePx);
}

/** A sell can fill above its limit, so the fee can be more than was checked; it stops at the balance. */
function burnFee(ctx: BlockContext, { trader, priority }: OpenOrder, notional: Micros): bigint {
  const { staking, spot } = ctx.state;
  const stake = staking.stakes.get(trader.user);
  if (!stake) return 0n;
  const due = feeWei(ctx, BigInt(notional), priority);
  const paid = least(due, stake.undelegated);
  stake.undelegated -= paid;
  spot.hype.supply -= paid;
  return paid;
}
