import {
  type Fill,
  formatUnits,
  HUNDRED_PERCENT,
  type Lots,
  type Px,
  tradeId,
  type Wei,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { Order } from "../book/order.ts";
import { type Fee, NO_FEE, quoteFee, shareFee } from "../fees/charge.ts";
import { ASSISTANCE_FUND } from "../fees/collect.ts";
import { countVolume } from "../fees/volume.ts";
import type { TradeNotes } from "../orders/clearinghouse.ts";
import type { ExchangeState } from "../state.ts";
import { spotPocket } from "../transfers/pockets.ts";
import { HYPERLIQUIDITY } from "./hyperliquidity.ts";
import type { Holding } from "./market.ts";
import type { Token } from "./token.ts";

interface Leg {
  readonly order: Order<Holding>;
  readonly isTaker: boolean;
  readonly px: Px;
}

interface Trade {
  readonly lots: Lots;
  readonly tid: number;
  readonly notes: TradeNotes;
  /** What the two legs have paid, less their rebates. */
  readonly collected: { base: Wei; quote: Wei };
}

/**
 * Each leg settles at its own price. On an outcome's merged book both can be buys, which mint a
 * pair of shares, or both sells, which burn one.
 */
export function settleSpotTrade(
  ctx: BlockContext,
  takerOrder: Order<Holding>,
  makerOrder: Order<Holding>,
  { lots, px, notes }: { readonly lots: Lots; readonly px: Px; readonly notes: TradeNotes },
): void {
  const { market } = takerOrder.trader;
  const taker = { order: takerOrder, isTaker: true, px };
  const maker = { order: makerOrder, isTaker: false, px: makerOrder.px };
  const legs = takerOrder.isBuy ? ([taker, maker] as const) : ([maker, taker] as const);
  const tid = tradeId(legs[0].order.oid, legs[1].order.oid);
  const trade = { lots, tid, notes, collected: { base: 0n, quote: 0n } };

  makerOrder.trader.refresh();
  market.stats.recordTrade(ctx.now, lots, px);
  const dual = makerOrder.trader.market;
  if (dual !== market) dual.stats.recordTrade(ctx.now, lots, maker.px);

  let feePayingNtl = 0;
  for (const leg of legs) if (settleLeg(ctx, leg, trade) > 0) feePayingNtl += lots * leg.px;
  const volume = market.outcome ? feePayingNtl : lots * px;
  for (const { order, isTaker } of legs) {
    countVolume(ctx, { user: order.trader.user, isTaker }, volume, market);
  }
  collectSpotFee(ctx.state, market.base, trade.collected.base);
  collectSpotFee(ctx.state, market.quote, trade.collected.quote);
}

/** Gives the fee without the builder's part. */
function settleLeg(ctx: BlockContext, leg: Leg, trade: Trade): number {
  const { order, isTaker, px } = leg;
  const { trader, isBuy } = order;
  const { market, user, profile } = trader;
  const notional = BigInt(trade.lots * px);
  const wei = market.weiOf(trade.lots);
  const base = profile.balance(market.base);
  const quote = profile.balance(market.quote);
  const start = base.total;

  // A fee is taken from the token received, and a rebate is given in the token paid.
  const fee = feeOf(ctx, leg, trade.lots * px);
  const isInBase = fee.total < 0 ? !isBuy : isBuy;
  const baseFee = isInBase ? (BigInt(fee.total) * market.base.lotWei) / BigInt(px) : 0n;
  const quoteFee = isInBase ? 0n : BigInt(fee.total);
  const payer = { user, isTaker, builder: order.builder };
  if (isInBase) trade.collected.base += baseFee;
  else trade.collected.quote += BigInt(shareFee(ctx, payer, fee, market.quote, 1n));

  let closedPnl = 0n;
  if (isBuy) {
    quote.debit(notional + quoteFee);
    base.credit(wei - baseFee, notional);
  } else {
    closedPnl = notional - base.debit(wei);
    if (baseFee < 0n) base.credit(-baseFee, 0n);
    quote.credit(notional - quoteFee, notional - quoteFee);
  }
  if (market.outcome) {
    market.base.supply += isBuy ? wei : -wei;
    market.outcome.pot.wei += isBuy ? notional : -notional;
  }

  const fill: Fill = {
    coin: market.coin,
    px: formatUnits(px, market.pxDecimals),
    sz: formatUnits(trade.lots, market.szDecimals),
    side: isBuy ? "B" : "A",
    time: ctx.now,
    startPosition: market.base.format(start),
    dir: isBuy ? "Buy" : "Sell",
    closedPnl: market.quote.format(closedPnl),
    hash: ctx.events.txHash,
    oid: order.oid,
    crossed: isTaker,
    fee: isInBase ? market.base.format(baseFee) : market.quote.format(quoteFee),
    builderFee: fee.builder > 0 ? formatUnits(fee.builder, market.ntlDecimals) : undefined,
    tid: trade.tid,
    cloid: order.cloid ?? undefined,
    liquidation: trade.notes.liquidation,
    feeToken: (isInBase ? market.base : market.quote).name,
    builder: order.builder?.b,
    twapId: (isTaker ? trade.notes.twapId : undefined) ?? null,
  };
  ctx.events.fill(user, fill, trade.notes.category ?? "Na");
  return fee.total - fee.builder;
}

/**
 * In quote wei. Buying an outcome is free. A builder is paid only where the fee is in the quote
 * token: not by a buyer, nor by a seller who gets a rebate.
 */
function feeOf(ctx: BlockContext, { order, isTaker }: Leg, notional: number): Fee {
  const { user, market } = order.trader;
  if (user === HYPERLIQUIDITY || (market.outcome && order.isBuy)) return NO_FEE;
  const builder = order.isBuy ? null : order.builder;
  const fee = quoteFee(ctx, { user, isTaker, builder }, notional, market.tariff);
  const own = fee.total - fee.builder;
  return own < 0 ? { ...fee, total: own, builder: 0 } : fee;
}

/** Quote tokens go to the assistance fund. Of any other the deployer has a share, and the rest burns. */
export function collectSpotFee(state: ExchangeState, token: Token, wei: Wei): void {
  if (wei === 0n) return;
  const receiver = token.isQuote ? ASSISTANCE_FUND : token.deployer;
  // A token of the genesis can have a share and no deployer.
  const share = receiver ? BigInt(token.feeShare) : 0n;
  const kept = token.isQuote ? wei : (wei * share) / BigInt(HUNDRED_PERCENT);
  if (receiver) spotPocket(state, receiver, token).give(kept);
  token.supply -= wei - kept;
}
