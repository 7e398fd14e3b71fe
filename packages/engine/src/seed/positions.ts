import type { Address, Lots, Micros } from "@hl-replica/protocol";
import { exposure, HARD_LIMIT } from "../perps/margin/exposure.ts";
import type { Market } from "../perps/market.ts";
import type { Position } from "../perps/position.ts";
import { LOTS } from "../perps/rows.ts";
import { restIdleUsers } from "../sleep.ts";
import type { ExchangeState } from "../state.ts";
import { WEI_PER_MICRO } from "../transfers/pockets.ts";
import { isInRange, refuse, TOO_EXPOSED } from "./faults.ts";

/** Above any that a market has allowed. A position keeps its leverage when its market's falls. */
const MAX_HELD_LEVERAGE = 1000;

export interface PositionFacts {
  /** Negative when short. It may be zero, for a flat position that has a leverage or funding. */
  readonly lots: Lots;
  /** What the open lots were bought or sold for. Never negative. */
  readonly entryNtl: Micros;
  /** Without these two, what `setLeverage` gave or else the market's defaults. */
  readonly leverage?: number;
  readonly isCross?: boolean;
  /** An isolated position's `rawUsd`. */
  readonly isolatedCash?: Micros;
  /** If the position holds another table than its market. */
  readonly marginTableId?: number;
  readonly fundingAllTime?: Micros;
  readonly fundingSinceOpen?: Micros;
  readonly fundingSinceChange?: Micros;
}

export function setLeverage(
  state: ExchangeState,
  market: Market,
  user: Address,
  leverage: number,
  isCross: boolean,
): void {
  restIdleUsers(state);
  checkLeverage(market, user, leverage);
  const held = market.findParticipant(user);
  if (held && held.lots !== 0 && held.isCross !== isCross) {
    refuse(factOf(market, user), "it is open, and cannot change between cross and isolated");
  }
  state.accounts.users.add(user);
  const position = market.participant(user);
  position.leverage = leverage;
  position.isCross = isCross;
  position.refresh();
}

/** It moves no cross cash, which `setCash` states. The other side is a fact of its own. */
export function putPosition(
  state: ExchangeState,
  market: Market,
  user: Address,
  facts: PositionFacts,
): Position {
  restIdleUsers(state);
  const { dex } = market;
  const { lots, entryNtl, isolatedCash = 0, marginTableId } = facts;
  const table = marginTableId === undefined ? market.table : dex.formerTable(marginTableId);
  if (!table) refuse(factOf(market, user), `there is no margin table ${marginTableId}`);
  if (facts.leverage !== undefined) checkLeverage(market, user, facts.leverage);
  const fault = positionFault(market, user, facts);
  if (fault) refuse(factOf(market, user), fault);

  state.accounts.users.add(user);
  const position = market.participant(user);
  if (lots !== 0) {
    position.trade(lots > 0, Math.abs(lots), market.markPx);
    position.entryNtl = entryNtl;
    position.table = table;
    dex.idle.delete(position.row);
    dex.changed.add(position.account.row);
  }
  position.leverage = facts.leverage ?? position.leverage;
  position.isCross = facts.isCross ?? position.isCross;
  position.isolatedCash = isolatedCash;
  position.fundingAllTime = facts.fundingAllTime ?? 0;
  position.fundingSinceOpen = facts.fundingSinceOpen ?? 0;
  position.fundingSinceChange = facts.fundingSinceChange ?? 0;
  if (isolatedCash !== 0) dex.collateral.supply += BigInt(isolatedCash) * WEI_PER_MICRO;
  position.refresh();
  return position;
}

/** Longs less shorts, which must be zero by the end. */
export function netLots({ holders, dex }: Market): Lots {
  let net = 0;
  for (const row of holders.rows()) net += dex.rows.positions.float(row, LOTS);
  return net;
}

function positionFault(market: Market, user: Address, facts: PositionFacts): string | null {
  const { lots, entryNtl, isolatedCash = 0 } = facts;
  const { fundingAllTime = 0, fundingSinceOpen = 0, fundingSinceChange = 0 } = facts;
  const account = market.dex.accounts.get(user);
  const held = account?.positions.get(market.asset);
  const isCross = facts.isCross ?? held?.isCross ?? market.marginMode === "normal";
  const funding = [fundingAllTime, fundingSinceOpen, fundingSinceChange];
  if (![lots, entryNtl, isolatedCash, ...funding].every(Number.isSafeInteger) || entryNtl < 0) {
    return "expected whole amounts below 2^53, and a cost that is not negative";
  }
  if (held && held.lots !== 0) return "it is given twice";
  if (lots !== 0 && market.isDelisted) return "the market is delisted";
  if (isolatedCash !== 0 && (isCross || lots === 0)) {
    return "only an open isolated position has cash of its own";
  }
  if (!Number.isSafeInteger(market.openInterest + Math.abs(lots))) {
    return "the open interest would exceed 2^53 lots";
  }
  const gross = Math.abs(lots) * market.markPx + Math.abs(isolatedCash);
  return gross + (account ? exposure(account) : 0) > HARD_LIMIT ? TOO_EXPOSED : null;
}

function checkLeverage(market: Market, user: Address, leverage: number): void {
  if (isInRange(leverage, 1, MAX_HELD_LEVERAGE)) return;
  refuse(factOf(market, user), `${leverage} is no leverage`);
}

function factOf({ coin }: Market, user: Address): string {
  return `the ${coin} position of ${user}`;
}
