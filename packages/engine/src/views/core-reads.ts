// What HyperEVM's precompiles read.
import {
  type CoreReads,
  floorDiv,
  notNegative,
  pow10,
  sumWei,
  ZERO_ADDRESS,
} from "@hl-replica/protocol";
import { reservePx } from "../lending/health.ts";
import type { Reserve } from "../lending/reserve.ts";
import { ASSETS_PER_DEX, FIRST_OUTCOME_ASSET, marketAt } from "../markets.ts";
import type { Market } from "../perps/market.ts";
import { Position } from "../perps/position.ts";
import { QUOTE_DECIMALS } from "../spot/token.ts";
import type { ExchangeState } from "../state.ts";
import { marginSummary } from "./clearinghouse-state.ts";
import { supplyRate } from "./lending.ts";
import { holdOf, totalOf } from "./spot-balances.ts";
import { supplyOf } from "./spot-tokens.ts";

const OUTCOME_STATUS = { unknown: 0, live: 1, settled: 2 };
const NO_QUESTION = 0xffff_ffff;

export function coreReads(state: ExchangeState): CoreReads {
  return { ...perpReads(state), ...spotReads(state), ...earningReads(state) };
}

type Some<Name extends keyof CoreReads> = Pick<CoreReads, Name>;

function perpReads(
  state: ExchangeState,
): Some<
  | "position"
  | "withdrawable"
  | "markPx"
  | "oraclePx"
  | "perpAssetInfo"
  | "accountMarginSummary"
  | "bbo"
  | "l1BlockNumber"
  | "coreUserExists"
> {
  // A HIP-3 perp's index here is its asset id less 100,000.
  const perpAtIndex = (index: number): Market | undefined =>
    state.dexes.all[floorDiv(index, ASSETS_PER_DEX)]?.markets[index % ASSETS_PER_DEX];
  return {
    position(user, index) {
      const market = perpAtIndex(index);
      if (!market) return null;
      const account = market.dex.peek(user);
      const position = account.positions.get(market.asset) ?? new Position(account, market);
      const { lots, entryNtl, isolatedCash, leverage, isCross } = position;
      return [lots, entryNtl, isolatedCash, leverage, !isCross];
    },
    withdrawable: (user) => state.perps.peek(user).withdrawable,
    markPx: (index) => perpAtIndex(index)?.markPx ?? null,
    oraclePx: (index) => perpAtIndex(index)?.oraclePx ?? null,
    perpAssetInfo(index) {
      const market = perpAtIndex(index);
      if (!market) return null;
      const { coin, table, szDecimals, marginMode } = market;
      return [coin, table.id, szDecimals, table.maxLeverage, marginMode !== "normal"];
    },
    accountMarginSummary(index, user) {
      const dex = state.dexes.all[index];
      if (!dex) return null;
      const { value, marginUsed, notional, rawUsd } = marginSummary(dex.peek(user));
      return [value, Math.max(0, marginUsed), notional, rawUsd];
    },
    bbo(asset) {
      const book = marketAt(state, asset)?.book;
      return book ? [book.best(true)?.px ?? 0, book.best(false)?.px ?? 0] : null;
    },
    l1BlockNumber: () => state.height,
    coreUserExists: (user) => state.accounts.users.has(user),
  };
}

function spotReads(
  state: ExchangeState,
): Some<"spotBalance" | "spotPx" | "spotInfo" | "tokenInfo" | "tokenSupply" | "outcomeStatus"> {
  const { spot, outcomes, accounts } = state;
  return {
    spotBalance(user, index) {
      const token = spot.tokens.get(index) ?? outcomes.side(index - FIRST_OUTCOME_ASSET)?.base;
      if (!token) return null;
      const profile = accounts.peek(user);
      const entryNtl = token === spot.usdc ? 0n : profile.peekBalance(token).entryNtl;
      const [total, hold] = [totalOf(state, profile, token), holdOf(profile, token)];
      return [notNegative(total), notNegative(hold), entryNtl];
    },
    spotPx: (index) => spot.pairs.get(index)?.markPx ?? null,
    spotInfo(index) {
      const pair = spot.pairs.get(index);
      return pair ? [pair.coin, [pair.base.index, pair.quote.index]] : null;
    },
    tokenInfo(index) {
      const token = spot.tokens.get(index);
      if (!token) return null;
      const { name, feeShare, deployer, evmContract, terms } = token;
      const pairs = [...spot.pairs].flatMap(([at, { base }]) => (base === token ? at : []));
      const addresses = [deployer ?? ZERO_ADDRESS, evmContract?.address ?? ZERO_ADDRESS] as const;
      const decimals = [
        terms.szDecimals,
        terms.weiDecimals,
        evmContract?.extraDecimals ?? 0,
      ] as const;
      return [name, pairs, feeShare, ...addresses, ...decimals];
    },
    tokenSupply(index) {
      const token = spot.tokens.get(index);
      if (!token) return null;
      const { max, circulating, future, idle } = supplyOf(state, token);
      return [max, token.supply, circulating, future, idle];
    },
    outcomeStatus(id) {
      const outcome = outcomes.byId.get(id);
      if (!outcome) return [OUTCOME_STATUS.unknown, 0, NO_QUESTION];
      const { settlement, question } = outcome;
      const status = settlement ? OUTCOME_STATUS.settled : OUTCOME_STATUS.live;
      return [status, settlement?.px ?? 0, question?.id ?? NO_QUESTION];
    },
  };
}

function earningReads(
  state: ExchangeState,
): Some<
  | "userVaultEquity"
  | "delegations"
  | "delegatorSummary"
  | "borrowLendUserState"
  | "borrowLendReserveState"
> {
  const { vaults, staking, lending, spot, accounts } = state;
  const reserveOf = (index: number): Reserve | undefined => {
    const token = spot.tokens.get(index);
    return token && lending.reserves.get(token);
  };
  return {
    userVaultEquity(user, address) {
      const vault = vaults.byAddress.get(address);
      if (!vault) return null;
      return [vault.worthOf(vault.sharesOf(user)), vault.followers.get(user)?.lockedUntil ?? 0];
    },
    delegations(user) {
      const own = [...staking.peek(user).delegations.values()].filter(({ wei }) => wei > 0n);
      return own.map(({ validator, wei, lockedUntil }) => [validator.address, wei, lockedUntil]);
    },
    delegatorSummary(user) {
      const { delegated, undelegated, unstaking } = staking.peek(user);
      return [delegated, undelegated, sumWei(unstaking, ({ wei }) => wei), unstaking.size];
    },
    borrowLendUserState(user, index) {
      const reserve = reserveOf(index);
      if (!reserve) return null;
      const { borrow, supply } = lending.loans.get(accounts.peek(user))?.get(reserve) ?? {};
      return [
        [notNegative(borrow?.basis ?? 0n), borrow?.value ?? 0n],
        [notNegative(supply?.basis ?? 0n), supply?.value ?? 0n],
      ];
    },
    borrowLendReserveState(index) {
      const reserve = reserveOf(index);
      if (!reserve) return null;
      const { token, borrowRate, cash, utilization, terms, supply, borrow } = reserve;
      const scale = pow10(Math.max(0, QUOTE_DECIMALS - token.terms.szDecimals));
      const px = Math.round(reservePx(state, reserve) * scale);
      const rates = [bps(borrowRate), bps(supplyRate(reserve))] as const;
      return [...rates, cash, bps(utilization), px, bps(terms.ltv), supply.total, borrow.total];
    },
  };
}

function bps(fraction: number): number {
  return Math.round(fraction * 10_000);
}
