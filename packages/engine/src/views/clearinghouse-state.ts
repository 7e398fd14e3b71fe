import {
  type Address,
  formatDouble,
  formatUnits,
  formatUsd,
  MICROS_PER_USD,
} from "@hl-replica/protocol";
import { PerpAccount } from "../perps/account.ts";
import { liquidationPx } from "../perps/liquidation-price.ts";
import type { Position } from "../perps/position.ts";
import type { ExchangeState } from "../state.ts";

export function clearinghouseState({ perps, time }: ExchangeState, user: Address): object {
  const account = perps.accounts.get(user) ?? new PerpAccount(user, perps);
  const { notional, initial, maintenance } = account.totals;
  const summary = {
    accountValue: formatUsd(account.accountValue),
    totalNtlPos: formatUsd(notional),
    totalRawUsd: formatUsd(account.cash),
    totalMarginUsed: formatUsd(initial),
  };
  const assetPositions = [...account.positions.values()]
    .filter((position) => position.lots !== 0)
    .sort((a, b) => a.market.asset - b.market.asset)
    .map((position) => ({ type: "oneWay", position: positionView(position) }));
  return {
    marginSummary: summary,
    crossMarginSummary: summary,
    crossMaintenanceMarginUsed: formatUsd(maintenance),
    withdrawable: formatUsd(account.withdrawable),
    assetPositions,
    time,
  };
}

function positionView(position: Position): object {
  const { market, lots, entryNtl, leverage, share } = position;
  const unrealizedPnl = lots > 0 ? share.notional - entryNtl : entryNtl - share.notional;
  const entryMargin = entryNtl / MICROS_PER_USD / leverage;
  const liquidation = liquidationPx(position);
  return {
    coin: market.coin,
    szi: formatUnits(lots, market.szDecimals),
    leverage: { type: "cross", value: leverage },
    entryPx: formatUnits(position.entryPx, market.pxDecimals),
    positionValue: formatUsd(share.notional),
    unrealizedPnl: formatUsd(unrealizedPnl),
    returnOnEquity: formatDouble(unrealizedPnl / MICROS_PER_USD / entryMargin),
    liquidationPx: liquidation === null ? null : formatDouble(liquidation),
    marginUsed: formatUsd(share.initial),
    maxLeverage: position.table.maxLeverage,
    cumFunding: { allTime: "0.0", sinceOpen: "0.0", sinceChange: "0.0" },
  };
}
