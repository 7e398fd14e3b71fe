// A stand-in's orders, position and funds at genesis. These belong to genesis version 4 for good.
import { floorDiv, type Lots, type Micros, type Px } from "@hl-replica/protocol";
import type { TradedMarket } from "../orders/traded-market.ts";
import { Market } from "../perps/market.ts";
import * as seed from "../seed/index.ts";
import type { ExchangeState } from "../state.ts";
import { standInOf } from "./address.ts";

/** So that it outlasts a ninefold rise. Its own failure would deleverage those it stands against. */
const COVER = 10;
/** $1.5 billion, which leaves its exposure room to grow. */
const MAX_COLLATERAL: Micros = 1.5e15;

/** As `count` orders of nearly equal size. */
export function restLevel(
  state: ExchangeState,
  market: TradedMarket,
  isBuy: boolean,
  px: Px,
  levelLots: Lots,
  count: number,
): void {
  const { asset } = market;
  const user = standInOf(market);
  for (let at = 0; at < count; at++) {
    const lots = floorDiv(levelLots, count) + (at < levelLots % count ? 1 : 0);
    const oid = state.nextOid;
    seed.putOrder(state, { oid, user, asset, isBuy, px, lots, tif: "Gtc", timestamp: 0 });
  }
}

/** At the mark, so that longs equal shorts. */
export function takeOtherSide(state: ExchangeState, market: Market): void {
  const lots = -seed.netLots(market);
  const entryNtl = Math.abs(lots) * market.markPx;
  seed.putPosition(state, market, standInOf(market), { lots, entryNtl, isCross: true });
}

export function fundStandIn(state: ExchangeState, market: TradedMarket): void {
  const user = standInOf(market);
  if (!(market instanceof Market)) {
    for (const { token, hold } of state.accounts.peek(user).balances()) {
      seed.setBalance(state, user, token, hold, state.spot.usdcValue(token, hold));
    }
    return;
  }
  seed.setLeverage(state, market, user, 1, true);
  const { share, lots } = market.participant(user);
  const collateral = Math.min(COVER * share.gross, MAX_COLLATERAL);
  seed.setCash(state, market.dex, user, collateral - lots * market.markPx);
}
