// HIP-2. The strategy's orders follow from its base balance alone: that fills the ladder with asks
// from the top down, and every rung below them is a bid. A rung is bought back at the price that
// it was sold for, and no fee is charged, so the USDC for the bids is always there.
import {
  type ActionResponse,
  type Address,
  floorDiv,
  type Lots,
  least,
  type Millis,
  mulDiv,
  type Px,
  SECOND,
  tickAt,
  type VariantOf,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { cancel } from "../orders/cancel.ts";
import { isOnTick, readPx, readSize } from "../orders/order-request.ts";
import { sendProtocolOrder } from "../orders/protocol-order.ts";
import { MAX_PX } from "../orders/traded-market.ts";
import { burn, spotPocket } from "../transfers/pockets.ts";
import { OK, reject } from "../wording.ts";
import type { SpotMarket } from "./market.ts";

export const HYPERLIQUIDITY: Address = `0x${"f".repeat(40)}`;

const PERIOD: Millis = 3 * SECOND;
const MAX_ORDERS = 4000;
/** $40 million in quote wei, well within what one trader may rest. */
const MAX_LADDER_NTL = 4e15;

export interface Strategy {
  /** Ascending. */
  readonly pxs: readonly Px[];
  readonly lots: Lots;
  lastUpdate: Millis;
}

export function registerHyperliquidity(
  ctx: BlockContext,
  user: Address,
  action: VariantOf<"spotDeploy", "registerHyperliquidity">,
): ActionResponse {
  const { state } = ctx;
  const { nOrders, nSeededLevels: seeded = 0 } = action;
  const market = state.spot.pairs.get(action.spot);
  const launch = market?.base.launch;
  if (!market || launch?.deployer !== user) return reject("spotDeploy", "not the token's deployer");
  if (launch.isComplete) return reject("spotDeploy", "the token is deployed");
  const startPx = readPx(market, action.startPx);
  const lots = nOrders === 0 ? 0 : readSize(market, action.orderSz);
  if (startPx === null || !isOnTick(market, startPx) || typeof lots === "string") {
    return reject("spotDeploy", "startPx or orderSz is invalid");
  }
  if (nOrders > MAX_ORDERS || seeded > nOrders) {
    return reject("spotDeploy", `nOrders is at most ${MAX_ORDERS}, and at least nSeededLevels`);
  }
  const pxs = ladder(market, startPx, nOrders);
  const worthOf = (rungs: readonly Px[]): number => rungs.reduce((sum, px) => sum + px * lots, 0);
  if (worthOf(pxs) > MAX_LADDER_NTL || (pxs.at(-1) ?? 0) > MAX_PX) {
    return reject("spotDeploy", "the orders are worth more than 40000000 USDC");
  }
  const asked = market.weiOf(lots) * BigInt(nOrders - seeded);
  if (asked > launch.hyperliquidityWei || (nOrders > 0 && launch.hyperliquidityWei === 0n)) {
    return reject("spotDeploy", "the genesis left Hyperliquidity too few tokens for these orders");
  }
  const purse = spotPocket(state, user, market.quote);
  const seed = BigInt(worthOf(pxs.slice(0, seeded)));
  if (seed > purse.available) return reject("insufficientTokens");

  purse.take(seed);
  spotPocket(state, HYPERLIQUIDITY, market.quote).give(seed);
  const stock = spotPocket(state, HYPERLIQUIDITY, market.base);
  burn(stock, stock.available - asked);
  launch.seededUsdc = seed;
  launch.isComplete = true;
  market.isHalted = false;
  market.markPx = pxs[seeded] ?? pxs.at(-1) ?? startPx;
  if (nOrders === 0) return OK;
  const strategy = { pxs, lots, lastUpdate: 0 };
  state.spot.strategies.set(market, strategy);
  requote(ctx, market, strategy);
  return OK;
}

export function updateHyperliquidity(ctx: BlockContext): void {
  for (const [market, strategy] of ctx.state.spot.strategies) {
    if (ctx.now - strategy.lastUpdate >= PERIOD) requote(ctx, market, strategy);
  }
}

/** Each rung is 0.3% above the last, rounded to the nearest valid price. */
function ladder(market: SpotMarket, startPx: Px, count: number): Px[] {
  const pxs: Px[] = [];
  for (let px = startPx; pxs.length < count; ) {
    pxs.push(px);
    // Doubled, so that a half survives the division even where the tick is one unit.
    const doubled = mulDiv(Math.min(px, MAX_PX), 2 * 1003, 1000);
    const tick = tickAt(floorDiv(doubled, 2), market);
    px = Math.max(px + tickAt(px, market), floorDiv(doubled + tick, 2 * tick) * tick);
  }
  return pxs;
}

function requote(ctx: BlockContext, market: SpotMarket, strategy: Strategy): void {
  strategy.lastUpdate = ctx.now;
  const holding = market.participant(HYPERLIQUIDITY);
  const owned = holding.profile.balance(market.base).total / market.base.lotWei;
  // Anyone can send it more than the ladder has room for.
  const stock = least(owned, BigInt(strategy.lots) * BigInt(strategy.pxs.length));
  const { count = 0, askLots = 0 } = holding.orders ?? {};
  if (count === strategy.pxs.length && BigInt(askLots) === stock) return;

  const wanted = targets(strategy, stock);
  for (const order of holding.orders?.list() ?? []) {
    if (wanted.get(order.px) === (order.isBuy ? order.lots : -order.lots)) wanted.delete(order.px);
    else cancel(ctx, order, "canceled");
  }
  for (const [px, signedLots] of wanted) {
    const isBuy = signedLots > 0;
    // An order in the way is left alone, and the rung is tried again with the next update.
    if (market.book.crossedLevel(isBuy, px)) continue;
    sendProtocolOrder(ctx, holding, { isBuy, px, lots: Math.abs(signedLots), tif: "Alo" });
  }
}

/** The size of each rung: positive for a bid. */
function targets({ pxs, lots }: Strategy, stock: bigint): Map<Px, Lots> {
  const wanted = new Map<Px, Lots>();
  let left = stock;
  for (const px of pxs.toReversed()) {
    const ask = least(left, BigInt(lots));
    wanted.set(px, ask > 0n ? -Number(ask) : lots);
    left -= ask;
  }
  return wanted;
}
