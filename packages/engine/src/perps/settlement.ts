import { formatUnits, formatUsd, type Lots, type Px, tradeId } from "@hl-replica/protocol";
import type { BlockContext } from "../block/context.ts";
import type { Order } from "../book/order.ts";
import { invariant } from "../invariant.ts";
import { tradeFee } from "./fees.ts";
import { direction, type Position } from "./position.ts";

interface Trade {
  readonly px: Px;
  readonly lots: Lots;
  readonly tid: number;
}

/** Moves positions, cash and fees for one match, and records its two fills, the buyer's first. */
export function settleTrade(
  ctx: BlockContext,
  taker: Order<Position>,
  maker: Order<Position>,
  lots: Lots,
): void {
  const buyer = taker.isBuy ? taker : maker;
  const seller = taker.isBuy ? maker : taker;
  const trade = { px: maker.px, lots, tid: tradeId(buyer.oid, seller.oid) };
  settleLeg(ctx, buyer, trade, buyer === taker);
  settleLeg(ctx, seller, trade, seller === taker);
}

function settleLeg(
  ctx: BlockContext,
  order: Order<Position>,
  { px, lots, tid }: Trade,
  isTaker: boolean,
): void {
  const position = order.trader;
  const { account, market } = position;
  const start = position.lots;
  const change = order.isBuy ? lots : -lots;
  const fee = tradeFee(ctx, lots * px, isTaker);

  const closedPnl = position.trade(order.isBuy, lots, px);
  account.cash -= change * px + fee;
  invariant(Number.isSafeInteger(account.cash), "cash stays exact");
  account.refresh(position);
  ctx.state.perps.collectedFees += BigInt(fee);

  ctx.events.fills.push([
    account.user,
    {
      coin: market.coin,
      px: formatUnits(px, market.pxDecimals),
      sz: formatUnits(lots, market.szDecimals),
      side: order.isBuy ? "B" : "A",
      time: ctx.now,
      startPosition: formatUnits(start, market.szDecimals),
      dir: direction(start, change),
      closedPnl: formatUsd(closedPnl),
      hash: ctx.events.txHash,
      oid: order.oid,
      crossed: isTaker,
      fee: formatUsd(fee),
      tid,
      cloid: order.cloid ?? undefined,
      feeToken: "USDC",
      twapId: null,
    },
  ]);
}
