import {
  type Address,
  formatDouble,
  formatUnits,
  formatUsd,
  MICROS_PER_USD,
  type Micros,
  mulDiv,
} from "@hl-replica/protocol";
import type { PerpAccount } from "../perps/account.ts";
import { liquidationPx } from "../perps/liquidation/liquidation-price.ts";
import type { Market } from "../perps/market.ts";
import { Position } from "../perps/position.ts";
import type { ExchangeState } from "../state.ts";

export function clearinghouseState(
  { perps, time }: ExchangeState,
  user: Address,
  dex = perps,
): object {
  const account = dex.peek(user);
  const { notional, initial, maintenance } = account.totals;
  const positions = account.listPositions().filter(({ lots }) => lots !== 0);
  const whole = marginSummary(account);

  return {
    marginSummary: {
      accountValue: formatUsd(whole.value),
      totalNtlPos: formatUsd(whole.notional),
      totalRawUsd: formatUsd(whole.rawUsd),
      totalMarginUsed: formatUsd(whole.marginUsed),
    },
    crossMarginSummary: {
      accountValue: formatUsd(account.crossValue),
      totalNtlPos: formatUsd(notional),
      totalRawUsd: formatUsd(account.cash),
      totalMarginUsed: formatUsd(initial),
    },
    crossMaintenanceMarginUsed: formatUsd(maintenance),
    withdrawable: formatUsd(account.withdrawable),
    assetPositions: positions.map((position) => ({
      type: "oneWay",
      position: positionView(position),
    })),
    time,
  };
}

/** Of the cross and the isolated positions together. */
export function marginSummary(
  account: PerpAccount,
): Record<"value" | "notional" | "rawUsd" | "marginUsed", Micros> {
  const open = [...account.positions.values()].filter(({ lots }) => lots !== 0);
  const sum = (amountOf: (position: Position) => Micros): Micros =>
    open.reduce((total, position) => total + amountOf(position), 0);
  return {
    value: account.wholeValue,
    notional: sum((position) => position.notional),
    rawUsd: account.cash + sum((position) => position.isolatedCash),
    marginUsed: account.totals.initial + account.totals.isolatedEquity,
  };
}

/** What a user can buy, and sell, in one market. */
export function activeAssetData(user: Address, market: Market): object {
  const account = market.dex.peek(user);
  const position = account.positions.get(market.asset) ?? new Position(account, market);
  const { leverage } = position;
  const margins = [true, false].map((isBuy) => {
    // Closing needs no margin, and sets free what the position had.
    const closing = mulDiv(2 * position.closableLots(isBuy), market.markPx, leverage);
    return Math.max(0, account.available) + closing;
  });
  const sizeFor = (margin: Micros): string =>
    formatUnits(mulDiv(margin, leverage, market.markPx), market.szDecimals);
  return {
    user,
    coin: market.coin,
    leverage: leverageView(position),
    maxTradeSzs: margins.map(sizeFor),
    availableToTrade: margins.map(formatUsd),
    markPx: formatUnits(market.markPx, market.pxDecimals),
  };
}

function positionView(position: Position): object {
  const { market, lots, entryNtl, leverage, notional } = position;
  const unrealizedPnl = lots > 0 ? notional - entryNtl : entryNtl - notional;
  const entryMargin = entryNtl / MICROS_PER_USD / leverage;
  const liquidation = liquidationPx(position);
  return {
    coin: market.coin,
    szi: formatUnits(lots, market.szDecimals),
    leverage: leverageView(position),
    entryPx: formatUnits(position.entryPx, market.pxDecimals),
    positionValue: formatUsd(notional),
    unrealizedPnl: formatUsd(unrealizedPnl),
    returnOnEquity: formatDouble(unrealizedPnl / MICROS_PER_USD / entryMargin),
    liquidationPx: liquidation === null ? null : formatDouble(liquidation),
    marginUsed: formatUsd(position.isCross ? position.share.initial : position.isolatedEquity),
    maxLeverage: position.table.maxLeverage,
    cumFunding: {
      allTime: formatUsd(position.fundingAllTime),
      sinceOpen: formatUsd(position.fundingSinceOpen),
      sinceChange: formatUsd(position.fundingSinceChange),
    },
  };
}

function leverageView({ isCross, leverage: value, isolatedCash }: Position): object {
  return isCross
    ? { type: "cross", value }
    : { type: "isolated", value, rawUsd: formatUsd(isolatedCash) };
}
