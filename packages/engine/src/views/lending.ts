import { type Address, formatDouble } from "@hl-replica/protocol";
import { LIQUIDATION_RATIO, marginRatio, reservePx, standingOf } from "../lending/health.ts";
import { type Reserve, type Share, SUPPLIERS_PERCENT } from "../lending/reserve.ts";
import type { ExchangeState } from "../state.ts";

export function reserveState(state: ExchangeState, reserve: Reserve): object {
  const { token, borrowRate, utilization } = reserve;
  return {
    borrowYearlyRate: formatDouble(borrowRate),
    supplyYearlyRate: formatDouble(supplyRate(reserve)),
    balance: token.format(reserve.cash),
    utilization: formatDouble(utilization),
    oraclePx: formatDouble(reservePx(state, reserve)),
    ltv: formatDouble(reserve.terms.ltv),
    totalSupplied: token.format(reserve.supply.total),
    totalBorrowed: token.format(reserve.borrow.total),
  };
}

export function supplyRate({ borrowRate, utilization }: Reserve): number {
  return (borrowRate * utilization * SUPPLIERS_PERCENT) / 100;
}

export function borrowLendUserState(state: ExchangeState, user: Address): object {
  const profile = state.accounts.peek(user);
  const loans = [...(state.lending.loans.get(profile) ?? [])];
  const tokenToState = loans
    .sort(([a], [b]) => a.token.index - b.token.index)
    .map(([{ token }, { borrow, supply }]) => {
      const view = ({ basis, value }: Share): object => ({
        basis: token.format(basis),
        value: token.format(value),
      });
      return [token.index, { borrow: view(borrow), supply: view(supply) }];
    });

  const { debt, borrowPower, liquidationValue } = standingOf(state, profile);
  const ratio = debt > 0 ? marginRatio(state, profile) : 0;
  let health = debt > borrowPower ? "atRisk" : "healthy";
  if (ratio > LIQUIDATION_RATIO) health = ratio < 1 ? "marketLiquidatable" : "backstopLiquidatable";
  return {
    tokenToState,
    health,
    healthFactor: debt > 0 ? formatDouble(liquidationValue / debt) : null,
  };
}
