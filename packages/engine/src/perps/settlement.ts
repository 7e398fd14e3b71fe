import {
  type Builder,
  type Fill,
  floorDiv,
  formatUnits,
  formatUsd,
  type Hex,
  type Lots,
  MINUTE,
  type Micros,
  type Px,
  tradeId,
} from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import { takeOid } from "../block/ids.ts";
import { type Fee, type FeePayer, NO_FEE, quoteFee, shareFee } from "../fees/charge.ts";
import { collectFee, payFee } from "../fees/collect.ts";
import { countVolume } from "../fees/volume.ts";
import type { TradeNotes } from "../orders/clearinghouse.ts";
import { WEI_PER_MICRO } from "../transfers/pockets.ts";
import { isolatedCashChange } from "./margin/isolated.ts";
import type { Market } from "./market.ts";
import { direction, type Position } from "./position.ts";

/** One side of a trade. An order is one. */
export interface Party {
  readonly trader: Position;
  readonly isBuy: boolean;
  readonly oid: number;
  readonly cloid: Hex | null;
  readonly builder: Builder | null;
}

interface Trade {
  readonly notes: TradeNotes;
  readonly px: Px;
  readonly lots: Lots;
  readonly tid: number;
}

/** Moves positions, cash and fees for one trade, and records its two fills, the buyer's first. */
export function settleTrade(
  ctx: BlockContext,
  taker: Party,
  maker: Party,
  lots: Lots,
  px: Px,
  notes: TradeNotes,
): void {
  const { market } = taker.trader;
  const minute = floorDiv(ctx.now, MINUTE);
  if (market.minuteStart.minute !== minute) {
    market.minuteStart = { minute, openInterest: market.openInterest };
  }
  if (notes.dir === undefined) market.stats.recordTrade(ctx.now, lots, px);

  const buyer = taker.isBuy ? taker : maker;
  const seller = taker.isBuy ? maker : taker;
  const trade = { notes, px, lots, tid: tradeId(buyer.oid, seller.oid) };
  settleLeg(ctx, buyer, trade, buyer === taker);
  settleLeg(ctx, seller, trade, seller === taker);
}

/** Passes part of `giver`'s position to `receiver` outside the book. Both legs share one oid. */
export function assignTrade(
  ctx: BlockContext,
  giver: Position,
  receiver: Position,
  lots: Lots,
  px: Px,
  notes: TradeNotes & { readonly dir: string },
): void {
  const shared = { oid: takeOid(ctx), cloid: null, builder: null };
  const taker = { ...shared, trader: receiver, isBuy: giver.lots > 0 };
  settleTrade(ctx, taker, { ...shared, trader: giver, isBuy: !taker.isBuy }, lots, px, notes);
}

function settleLeg(ctx: BlockContext, party: Party, trade: Trade, isTaker: boolean): void {
  const { trader: position, isBuy, builder } = party;
  const { account, market, user } = position;
  const { px, lots, notes } = trade;
  const start = position.lots;
  const change = isBuy ? lots : -lots;
  const fee = notes.dir ? NO_FEE : chargeFee(ctx, { user, isTaker, builder }, lots * px, market);

  const cash = -change * px - fee.total;
  const own = position.isCross ? 0 : isolatedCashChange(position, isBuy, lots, px, fee.total);
  const closedPnl = position.trade(isBuy, lots, px);
  position.moveIsolatedCash(own, cash - own);

  const fill: Fill = {
    coin: market.coin,
    px: formatUnits(px, market.pxDecimals),
    sz: formatUnits(lots, market.szDecimals),
    side: isBuy ? "B" : "A",
    time: ctx.now,
    startPosition: formatUnits(start, market.szDecimals),
    dir: notes.dir ?? direction(start, change),
    closedPnl: formatUsd(closedPnl),
    hash: ctx.events.txHash,
    oid: party.oid,
    crossed: isTaker,
    fee: formatUsd(fee.total),
    builderFee: fee.builder > 0 ? formatUsd(fee.builder) : undefined,
    tid: trade.tid,
    cloid: party.cloid ?? undefined,
    liquidation: notes.liquidation,
    feeToken: market.dex.collateral.name,
    builder: builder?.b,
    twapId: (isTaker ? notes.twapId : undefined) ?? null,
    deployerFee: fee.deployer === 0 ? undefined : formatUsd(fee.deployer),
    priorityGas: isTaker ? notes.priorityGas : undefined,
  };
  ctx.events.fill(account.user, fill, notes.category ?? "Na");
}

/** Pays the fee out to its receivers, and counts the volume. The caller takes it from the payer. */
function chargeFee(ctx: BlockContext, payer: FeePayer, notional: Micros, market: Market): Fee {
  const { dex } = market;
  const fee = quoteFee(ctx, payer, notional, market.tariff);
  collectFee(ctx.state, dex, shareFee(ctx, payer, fee, dex.collateral, WEI_PER_MICRO));
  if (dex.deployment && fee.deployer !== 0) {
    payFee(dex, dex.deployment.feeRecipient ?? dex.deployment.deployer, fee.deployer);
  }
  countVolume(ctx, payer, notional, market);
  return fee;
}
