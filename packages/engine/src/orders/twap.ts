import {
  type ActionOf,
  type ActionResponse,
  type Address,
  type Lots,
  type Millis,
  mulDiv,
  SECOND,
  type TwapStatus,
} from "@hl-replica/protocol";
import { type BlockContext, periodsBegun } from "../block/context.ts";
import { takeOid, takeTwapId } from "../block/ids.ts";
import { Order } from "../book/order.ts";
import { BATCH_ERRORS } from "../wording.ts";
import { executeOrder } from "./execution.ts";
import { isPostOnlyPeriod, readMarket, readPx, readSize } from "./order-request.ts";
import { errorFor, lotsToTrade } from "./placement.ts";
import type { TradedMarket } from "./traded-market.ts";
import { slippagePx } from "./triggers.ts";
import { SLICE_PERIOD, type Twap, twapView } from "./twaps.ts";

const MIN_MINUTES = 5;
const MAX_MINUTES = 1440;
const MIN_USD_PER_MINUTE = 10;
const MAX_TWAPS_PER_USER = 100;
const SLIPPAGE_PERCENT = 3;
const MAX_CATCH_UP_SLICES = 3;

export function placeTwap(
  ctx: BlockContext,
  user: Address,
  action: ActionOf<"twapOrder">,
): ActionResponse {
  const twap = readTwap(ctx, user, action);
  if (typeof twap === "string") {
    return { status: "ok", response: { type: "twapOrder", data: { status: { error: twap } } } };
  }

  ctx.state.twaps.add(twap);
  if (twap.trigger) ctx.events.twapStatus(twap.id, twapView(twap), "waitingForTrigger");
  else activate(ctx, twap, ctx.now + SECOND);
  const status = { running: { twapId: twap.id } };
  return { status: "ok", response: { type: "twapOrder", data: { status } } };
}

export function cancelTwap(
  ctx: BlockContext,
  user: Address,
  { a: asset, t: id }: ActionOf<"twapCancel">,
): ActionResponse {
  const twap = ctx.state.twaps.byId.get(id);
  const isOwn = twap?.position.user === user && twap.position.market.asset === asset;
  if (isOwn) endTwap(ctx, twap, "terminated");
  const status = isOwn ? "success" : { error: BATCH_ERRORS.missingTwap };
  return { status: "ok", response: { type: "twapCancel", data: { status } } };
}

/** Slices that are due run in the first block of a second. */
export function runTwapSlices(ctx: BlockContext): void {
  if (periodsBegun(ctx, SECOND) === 0) return;
  const due = ctx.state.twaps.slices.takeUpTo(ctx.now);
  for (const twap of due) runSlice(ctx, twap);
}

/** Starts and stops the TWAPs whose prices the mark has reached. */
export function checkTwapPrices(ctx: BlockContext, market: TradedMarket): void {
  const hasReached = (px: number, isAbove: boolean): boolean =>
    isAbove ? market.markPx >= px : market.markPx <= px;
  for (const twap of ctx.state.twaps.pricedIn(market)) {
    const { trigger, stopPx } = twap;
    if (twap.firstSliceTime === null && trigger && hasReached(trigger.px, trigger.isAbove)) {
      activate(ctx, twap, ctx.now);
    }
    const isRunning = twap.firstSliceTime !== null;
    if (isRunning && stopPx !== null && hasReached(stopPx, twap.isBuy))
      endTwap(ctx, twap, "stopped");
  }
}

export function endTwap(ctx: BlockContext, twap: Twap, status: TwapStatus): void {
  ctx.state.twaps.remove(twap);
  ctx.events.twapStatus(twap.id, twapView(twap), status);
}

function activate(ctx: BlockContext, twap: Twap, firstSliceTime: Millis): void {
  twap.timestamp = ctx.now;
  twap.firstSliceTime = firstSliceTime;
  twap.slot = ctx.state.twaps.slices.add(firstSliceTime, twap);
  ctx.events.twapStatus(twap.id, twapView(twap), "activated");
}

/** A slice that finds no liquidity only falls behind. Any other refusal ends the TWAP. */
function runSlice(ctx: BlockContext, twap: Twap): void {
  const { position, isBuy, reduceOnly } = twap;
  const { market } = position;
  const lots = sliceLots(twap, ctx.now);
  if (lots > 0) {
    const px = slippagePx(market, isBuy, market.markPx, SLIPPAGE_PERCENT);
    const terms = { isBuy, px, lots, tif: "Ioc", reduceOnly, cloid: null, builder: null } as const;
    const order = new Order(market, position, takeOid(ctx), ctx.now, terms);
    order.lots = lotsToTrade(position, terms);
    const rejection = executeOrder(ctx, order, { kind: "twap", notes: { twapId: twap.id } });
    twap.doneLots += order.takenLots;
    twap.doneNtl += order.takenNtl;
    if (rejection && rejection !== "iocCancelRejected") {
      endTwap(ctx, twap, { error: errorFor(order, rejection) });
      return;
    }
  }

  twap.slicesRun++;
  if (twap.slicesRun === sliceCount(twap) || twap.doneLots === twap.lots) {
    endTwap(ctx, twap, "finished");
    return;
  }
  const nextTime = (twap.firstSliceTime ?? ctx.now) + twap.slicesRun * SLICE_PERIOD;
  twap.slot = ctx.state.twaps.slices.add(nextTime, twap);
}

function sliceCount({ minutes }: Twap): number {
  return 2 * minutes + 1;
}

/** What brings the TWAP up to its target. Randomizing moves that by up to a fifth of a slice. */
function sliceLots(twap: Twap, now: Millis): Lots {
  const count = sliceCount(twap);
  const isLast = twap.slicesRun + 1 === count;
  const jitterPercent = twap.randomize && !isLast ? (now % 40) - 20 : 0;
  const target = mulDiv(twap.lots, 100 * (twap.slicesRun + 1) + jitterPercent, 100 * count);
  const cap = Math.max(1, mulDiv(twap.lots, MAX_CATCH_UP_SLICES, count));
  return Math.min(target - twap.doneLots, cap);
}

/** One that is accepted takes the next id. */
function readTwap(
  ctx: BlockContext,
  user: Address,
  { twap: wire, details }: ActionOf<"twapOrder">,
): Twap | string {
  const { twaps } = ctx.state;
  const market = readMarket(ctx, wire.a);
  if (typeof market === "string") return market;
  if (isPostOnlyPeriod(ctx)) return BATCH_ERRORS.postOnlyPeriod;
  const lots = readSize(market, wire.s);
  if (typeof lots === "string") return lots;
  const triggerPx = details?.t ? readPx(market, details.t.p) : undefined;
  const stopPx = details?.s ? readPx(market, details.s) : undefined;
  if (triggerPx === null || stopPx === null) return BATCH_ERRORS.invalidPrice;

  const position = market.participant(user);
  const valueUsd = (lots * market.markPx) / market.ntlPerUsd;
  const maxUsd = market.maxOrderUsd("Ioc");
  if (wire.m < MIN_MINUTES || wire.m > MAX_MINUTES) return BATCH_ERRORS.twapDuration(wire.m);
  if (valueUsd < wire.m * MIN_USD_PER_MINUTE)
    return BATCH_ERRORS.twapTooSmall(wire.m * MIN_USD_PER_MINUTE);
  if (valueUsd > maxUsd) return BATCH_ERRORS.valueTooLarge(maxUsd);
  if (wire.r && position.closableLots(wire.b) === 0) return BATCH_ERRORS.twapIncreases;
  if (twaps.countOf(user) >= MAX_TWAPS_PER_USER) return BATCH_ERRORS.tooManyTwaps;

  return {
    id: takeTwapId(ctx),
    position,
    isBuy: wire.b,
    lots,
    reduceOnly: wire.r,
    minutes: wire.m,
    randomize: wire.t,
    trigger: triggerPx && details?.t ? { px: triggerPx, isAbove: details.t.a } : null,
    stopPx: stopPx ?? null,
    timestamp: ctx.now,
    firstSliceTime: null,
    slicesRun: 0,
    doneLots: 0,
    doneNtl: 0,
    slot: null,
  };
}
